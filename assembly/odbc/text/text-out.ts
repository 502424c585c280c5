import { ByteBuffer } from "as-thrift/assembly";
import { App, AppPointer } from "../../host/app";
import { Handle } from "../handles/handle";
import { Outcome } from "../outcomes/outcome";
import { BAD_LENGTH, TEXT_TRUNCATED } from "../../convert/states";

function encodeText(handle: Handle, text: string, units: i32): ByteBuffer {
  const bytes = new ByteBuffer();
  if (handle.isWideCall) bytes.append(changetype<usize>(text), units * 2);
  else handle.charset.encode(changetype<usize>(text), units, bytes);
  return bytes;
}

/** The longest start of the text that fits, cut between characters. */
function encodeStart(handle: Handle, text: string, roomBytes: i32): ByteBuffer {
  let units = min(text.length, roomBytes);
  while (true) {
    if (units > 0 && (text.charCodeAt(units - 1) & 0xfc00) == 0xd800) units--;
    const bytes = encodeText(handle, text, units);
    if (bytes.size <= roomBytes) return bytes;
    units -= max(1, (bytes.size - roomBytes) >> 2);
  }
}

/** A text result's buffer. Its capacity and length count characters, or bytes where the function also returns numbers. */
export class TextOut {
  private unitBytes: i32 = 1;

  constructor(
    private readonly handle: Handle,
    private readonly address: AppPointer,
    private readonly capacity: i32,
    private readonly length: AppPointer,
    /** The width of the number at `length`. */
    private readonly lengthBytes: i32 = 2,
  ) {}

  inCharacters(): TextOut {
    this.unitBytes = this.handle.isWideCall ? 2 : 1;
    return this;
  }

  /** Writes what fits, and says whether that was all. It leaves the diagnostics alone. */
  put(text: string): bool {
    const terminatorBytes = this.handle.isWideCall ? 2 : 1;
    let bytes = encodeText(this.handle, text, text.length);
    const length = bytes.size / this.unitBytes;
    App.writeInteger(this.length, this.lengthBytes == 2 ? min<i32>(length, i16.MAX_VALUE) : length, this.lengthBytes);
    if (this.address == 0) return true;
    const roomBytes = <i64>this.capacity * this.unitBytes - terminatorBytes;
    if (roomBytes < 0) return false;
    const fits = bytes.size <= roomBytes;
    if (!fits) bytes = encodeStart(this.handle, text, <i32>roomBytes);
    store<u16>(bytes.extend(terminatorBytes), 0);
    App.write(this.address, bytes.start, bytes.size);
    return fits;
  }

  write(text: string): Outcome {
    if (this.capacity < 0 && this.address != 0) return this.handle.fail(BAD_LENGTH, `The buffer's length is ${this.capacity}`);
    return this.put(text)
      ? Outcome.Success
      : this.handle.warn(TEXT_TRUNCATED, "The buffer is too short for the text, which was cut");
  }
}
