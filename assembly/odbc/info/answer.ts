/** Takes the rows of facts one by one, and keeps the one that was asked for. */
export class InfoAnswer {
  textValue: string | null = null;
  numberValue: u32 = 0;
  /** 0 unless the answer is a number. */
  numberBytes: i32 = 0;

  constructor(private readonly wanted: i32) {}

  get isKnown(): bool {
    return this.textValue !== null || this.numberBytes != 0;
  }

  text(type: i32, value: string): void {
    if (type == this.wanted) this.textValue = value;
  }

  flag(type: i32, value: bool): void {
    this.text(type, value ? "Y" : "N");
  }

  u16(type: i32, value: i32): void {
    this.number(type, value, 2);
  }

  u32(type: i32, value: i32): void {
    this.number(type, value, 4);
  }

  masks(types: StaticArray<i32>, value: i32): void {
    for (let i = 0; i < types.length; i++) this.u32(types[i], value);
  }

  /** Masks with no bit set. */
  none(types: StaticArray<i32>): void {
    this.masks(types, 0);
  }

  private number(type: i32, value: i32, size: i32): void {
    if (type != this.wanted) return;
    this.numberValue = value;
    this.numberBytes = size;
  }
}
