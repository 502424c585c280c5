export class KeyValue {
  constructor(
    /** Empty for a piece that has no `=`. */
    readonly key: string,
    readonly value: string,
    readonly isBraced: bool = false,
  ) {}
}

const SEMICOLON = 0x3b;
const EQUALS = 0x3d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** Splits `key=value;key={value}`. In braces anything goes, and `}}` is one brace. */
export class ConnectionString {
  readonly pairs: KeyValue[] = [];
  error: string | null = null;
  private position: i32 = 0;

  constructor(private readonly text: string) {
    for (; this.position < text.length && this.error === null; this.position++) this.readPair();
  }

  private get next(): i32 {
    return this.text.charCodeAt(this.position);
  }

  private takeUntil(stop: i32): string {
    const start = this.position;
    while (this.position < this.text.length && this.next != stop && this.next != SEMICOLON) this.position++;
    return this.text.substring(start, this.position).trim();
  }

  private readPair(): void {
    const key = this.takeUntil(EQUALS);
    if (this.next != EQUALS) {
      if (key != "") this.pairs.push(new KeyValue("", key));
      return;
    }
    this.position++;
    while (this.next == 0x20 || this.next == 0x09) this.position++;
    const isBraced = this.next == OPEN_BRACE;
    this.pairs.push(new KeyValue(key, isBraced ? this.takeBraced(key) : this.takeUntil(SEMICOLON), isBraced));
  }

  private takeBraced(key: string): string {
    const start = ++this.position;
    for (; this.position < this.text.length; this.position++) {
      if (this.next != CLOSE_BRACE) continue;
      this.position++;
      if (this.next == CLOSE_BRACE) continue;
      const value = this.text.substring(start, this.position - 1).replaceAll("}}", "}");
      if (this.takeUntil(SEMICOLON) != "")
        this.error = `The value of the key ${key} goes on after its closing brace; write } as }}`;
      return value;
    }
    this.error = `The value of the key ${key} opens a brace and never closes it`;
    return "";
  }
}

export function formatPair(key: string, value: string): string {
  const isPlain = value == value.trim() && !value.includes(";") && !value.includes("{") && !value.includes("}");
  return isPlain && key != "DRIVER" ? `${key}=${value};` : `${key}={${value.replaceAll("}", "}}")}};`;
}
