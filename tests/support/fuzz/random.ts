/** Xorshift, so that a run can be repeated. IOTDB_ODBC_SEED picks another run. */
export class Random {
  private state: number;

  constructor(stream: number) {
    this.state = Math.imul(stream + 1000 * Number(process.env.IOTDB_ODBC_SEED ?? 1), 0x9e3779b1) || 1;
  }

  below(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  /** From one to `most` of them. */
  several<T>(most: number, make: () => T): T[] {
    return Array.from({ length: 1 + this.below(most) }, make);
  }

  /** Drops, repeats or replaces a run of pieces, or puts in a stranger. */
  mutate<T>(pieces: readonly T[], strangers: readonly T[]): T[] {
    const at = this.below(pieces.length + 1);
    const run = pieces.slice(at, at + 1 + this.below(3));
    const middle = this.pick([[], [...run, ...run], [this.pick(strangers)], [this.pick(strangers), ...run]]);
    return [...pieces.slice(0, at), ...middle, ...pieces.slice(at + run.length)];
  }

  /** Text for a narrow or a wide call, now and then not valid in its encoding. */
  encode(text: string, isWide: boolean): Buffer {
    const bytes = Buffer.from(text, isWide ? "utf16le" : "utf8");
    if (bytes.length === 0 || !this.oneIn(30)) return bytes;
    if (isWide) bytes.writeUInt16LE(this.pick([0xd800, 0xdbff, 0xdc00, 0xffff, 0]), 2 * this.below(text.length));
    else bytes[this.below(bytes.length)] = this.pick([0x80, 0xc0, 0xe2, 0xed, 0xf4, 0xff, 0]);
    return bytes;
  }
}
