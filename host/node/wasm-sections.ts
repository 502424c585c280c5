/** Just enough of WebAssembly's binary format to replace a section. */

const HEADER_BYTES = 8;

export class SectionReader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  number(): number {
    let value = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) value += ((byte = this.bytes[this.at++]) & 127) * scale;
    return value;
  }

  sized(): Uint8Array {
    const size = this.number();
    return this.bytes.subarray(this.at, (this.at += size));
  }
}

/** LEB128 with a bit to spare, which reads the same signed and unsigned. */
export function encodeNumber(value: number): number[] {
  return value < 64 ? [value] : [(value & 127) | 128, ...encodeNumber(value >> 7)];
}

/** A section for which `rewrite` gives nothing is left out. */
export function rewriteSections(
  module: Uint8Array,
  rewrite: (id: number, section: SectionReader) => Uint8Array | undefined,
): Buffer<ArrayBuffer> {
  const reader = new SectionReader(module);
  const parts = [module.subarray(0, (reader.at = HEADER_BYTES))];
  while (reader.at < module.length) {
    const id = reader.number();
    const body = rewrite(id, new SectionReader(reader.sized()));
    if (body) parts.push(Uint8Array.of(id, ...encodeNumber(body.length)), body);
  }
  return Buffer.concat(parts);
}
