import { encodeNumber, rewriteSections, type SectionReader } from "../../host/node/wasm-sections.ts";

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

function merge(section: SectionReader): Segment[] {
  const segments: Segment[] = [];
  for (let count = section.number(); count > 0; count--) {
    const [mode, opcode, start, end] = [0, 0, 0, 0].map(() => section.number());
    if (mode !== ACTIVE || opcode !== I32_CONST || end !== END)
      throw new Error("A data segment of the core is not at a constant address");
    const bytes = section.sized();
    let last = segments.at(-1);
    if (!last || start < last.end || start - last.end > MAX_GAP_BYTES) segments.push((last = { start, end: start, parts: [] }));
    last.parts.push(new Uint8Array(start - last.end), bytes);
    last.end = start + bytes.length;
  }
  return segments;
}

function encodeSegment({ start, end, parts }: Segment): Uint8Array[] {
  return [Uint8Array.of(ACTIVE, I32_CONST, ...encodeNumber(start), END, ...encodeNumber(end - start)), ...parts];
}

/** The compiler gives every string a data segment, and each of those thousands costs every new connection a call. */
export function mergeDataSegments(module: Uint8Array): Buffer {
  return rewriteSections(module, (id, section) => {
    // Only code that names a segment needs their count, and the core has none.
    if (id !== DATA_SECTION) return id === DATA_COUNT_SECTION ? undefined : section.bytes;
    const segments = merge(section);
    return Buffer.concat([Buffer.from(encodeNumber(segments.length)), ...segments.flatMap(encodeSegment)]);
  });
}
