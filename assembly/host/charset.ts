import { ByteBuffer, isValidUtf8, utf16ToUtf8, utf8ToUtf16 } from "as-thrift/assembly";
import { CODE_PAGE_UTF8, code_page, code_page_decode, code_page_encode } from "../../build/generated/core/host";

export const enum Fidelity {
  Exact,
  /** A character had no equivalent, and a replacement stands for it. */
  Substituted,
}

/** The encoding of the application's narrow text: UTF-8, or the host's code page. */
export class Charset {
  constructor(readonly isUtf8: bool) {}

  static system(): Charset {
    return new Charset(code_page() == CODE_PAGE_UTF8);
  }

  /** Appends UTF-16 units to `out` as narrow text. */
  encode(source: usize, units: i32, out: ByteBuffer): Fidelity {
    if (units == 0) return Fidelity.Exact;
    if (this.isUtf8) {
      const size = utf16ToUtf8(source, units, out.ensure(units * 3));
      out.size += size;
      return Fidelity.Exact;
    }
    const capacity = units * 4;
    const room = out.ensure(capacity);
    const exactSize = code_page_encode(source, units * 2, room, capacity, 0);
    out.size += exactSize >= 0 ? exactSize : max(0, code_page_encode(source, units * 2, room, capacity, 1));
    return exactSize >= 0 ? Fidelity.Exact : Fidelity.Substituted;
  }

  /** Appends narrow text to `out` as UTF-16, or returns false if it is not valid in this encoding. */
  decode(source: usize, size: i32, out: ByteBuffer): bool {
    if (size == 0) return true;
    if (this.isUtf8 && !isValidUtf8(source, size)) return false;
    const room = out.ensure(size * 2);
    const written = this.isUtf8 ? utf8ToUtf16(source, size, room) * 2 : code_page_decode(source, size, room, size * 2);
    if (written < 0) return false;
    out.size += written;
    return true;
  }
}
