import { ByteBuffer, decodeUtf8, isValidUtf16, isValidUtf8 } from "as-thrift/assembly";
import { app_measure } from "../../../build/generated/core/host";
import { SQL_NTS } from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { Charset } from "../../host/charset";
import { noteGarbage } from "../../host/garbage";
import { MAX_NAME_BYTES } from "../../sql/syntax/sql-text";
import { Handle } from "../handles/handle";
import { BAD_CHARACTER, BAD_LENGTH, NULL_POINTER } from "../../convert/states";

export const MAX_TEXT_BYTES = 64 * 1024 * 1024;

function refuseText(handle: Handle, sqlState: string, message: string): ByteBuffer | null {
  handle.fail(sqlState, message);
  return null;
}

function refuseLongText(handle: Handle, what: string, maxBytes: i32): ByteBuffer | null {
  const limit = maxBytes >= 1 << 20 ? `${maxBytes >> 20} MiB` : `${maxBytes >> 10} KiB`;
  return refuseText(handle, BAD_LENGTH, `The length of ${what} is over the limit of ${limit}`);
}

function unitsToUtf8(units: ByteBuffer): ByteBuffer | null {
  if (!isValidUtf16(units.start, units.size >> 1)) return null;
  const text = new ByteBuffer();
  new Charset(true).encode(units.start, units.size >> 1, text);
  return text;
}

function transcode(handle: Handle, raw: ByteBuffer): ByteBuffer | null {
  if (handle.isWideCall) return unitsToUtf8(raw);
  const charset = handle.charset;
  if (charset.isUtf8) return isValidUtf8(raw.start, raw.size) ? raw : null;
  const units = new ByteBuffer();
  return charset.decode(raw.start, raw.size, units) ? unitsToUtf8(units) : null;
}

/** A text argument as UTF-8; `length` counts the call's characters. After null the handle has the error. */
export function readUtf8(
  handle: Handle,
  address: AppPointer,
  length: i32,
  what: string,
  maxBytes: i32 = MAX_TEXT_BYTES,
): ByteBuffer | null {
  if (address == 0) return refuseText(handle, NULL_POINTER, `The pointer to ${what} is null`);
  if (length < 0 && length != SQL_NTS) return refuseText(handle, BAD_LENGTH, `The length of ${what} is ${length}`);
  const unitBytes = handle.isWideCall ? 2 : 1;
  let units = length == SQL_NTS ? app_measure(address, unitBytes, maxBytes + 1) : length;

  if (units > maxBytes) return refuseLongText(handle, what, maxBytes);

  const raw = new ByteBuffer();
  App.read(address, raw.ensure(units * unitBytes), units * unitBytes);
  // Some programs count the terminator, or the whole buffer.
  while (units > 0 && (unitBytes == 2 ? load<u16>(raw.start + (units - 1) * 2) : load<u8>(raw.start + units - 1)) == 0) units--;
  raw.size = units * unitBytes;
  noteGarbage(raw.size * 4);
  const text = transcode(handle, raw);
  if (text !== null) return text.size > maxBytes ? refuseLongText(handle, what, maxBytes) : text;
  const encoding = handle.isWideCall ? "UTF-16" : handle.charset.isUtf8 ? "UTF-8" : "in the system's code page";
  return refuseText(handle, BAD_CHARACTER, `The text of ${what} is not valid ${encoding}`);
}

/** For any text but SQL. */
export function readString(handle: Handle, address: AppPointer, length: i32, what: string): string | null {
  const text = readUtf8(handle, address, length, what, MAX_NAME_BYTES);
  return text === null ? null : decodeUtf8(text.start, text.size);
}

/** For attributes and descriptor fields, whose lengths are in bytes. */
export function readStringOfBytes(handle: Handle, address: AppPointer, bytes: i32, what: string): string | null {
  return readString(handle, address, handle.isWideCall && bytes > 0 ? bytes >> 1 : bytes, what);
}

/** Reads the optional names of one call. A null pointer gives null, and so does an error, which sets `hasFailed`. */
export class NameReader {
  hasFailed: bool = false;

  constructor(private readonly handle: Handle) {}

  read(address: AppPointer, length: i32, what: string): string | null {
    if (address == 0 || this.hasFailed) return null;
    const name = readString(this.handle, address, length, what);
    this.hasFailed = name === null;
    return name;
  }
}
