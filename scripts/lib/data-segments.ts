const DATA_SECTION = 11;
const DATA_COUNT_SECTION = 12;
const [ACTIVE, I32_CONST, END] = [0x00, 0x41, 0x0b];
/** A longer run of zeros is left out, so that its pages stay untouched. */
const MAX_GAP_BYTES = 1024;

interface Segment {
  start: number;
  end: number;
  parts: Uint8Array[];
}

class Reader {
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

  expect(byte: number): void {
    if (this.bytes[this.at++] !== byte) throw new Error("A data segment of the core is not at a constant address");
  }
}

/** LEB128 with a bit to spare, which reads the same signed and unsigned. */
function encode(value: number): number[] {
  return value < 64 ? [value] : [(value & 127) | 128, ...encode(value >> 7)];
}

function merge(section: Reader): Segment[] {
  const segments: Segment[] = [];
  for (let count = section.number(); count > 0; count--) {
    section.expect(ACTIVE);
    section.expect(I32_CONST);
    const start = section.number();
    section.expect(END);
    const bytes = section.sized();
    let last = segments.at(-1);
    if (!last || start < last.end || start - last.end > MAX_GAP_BYTES) segments.push((last = { start, end: start, parts: [] }));
    last.parts.push(new Uint8Array(start - last.end), bytes);
    last.end = start + bytes.length;
  }
  return segments;
}

/** The compiler gives every string a data segment, and each of those thousands costs every new connection a call. */
export function mergeDataSegments(module: Uint8Array): Buffer {
  const reader = new Reader(module);
  const out: Uint8Array[] = [module.subarray(0, (reader.at = 8))];
  while (reader.at < module.length) {
    const id = reader.number();
    let body = reader.sized();
    // Only code that names a segment needs their count, and the core has none.
    if (id === DATA_COUNT_SECTION) continue;
    if (id === DATA_SECTION) {
      const segments = merge(new Reader(body));
      const encoded = segments.flatMap(({ start, end, parts }) => [
        Buffer.of(ACTIVE, I32_CONST, ...encode(start), END, ...encode(end - start)),
        ...parts,
      ]);
      body = Buffer.concat([Buffer.from(encode(segments.length)), ...encoded]);
    }
    out.push(Buffer.of(id, ...encode(body.length)), body);
  }
  return Buffer.concat(out);
}
