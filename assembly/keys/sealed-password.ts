import { ByteBuffer, decodeUtf8 } from "as-thrift/assembly";
import { secret_seal, secret_unseal } from "../../build/generated/core/host";
import { toUtf8 } from "../host/answer";

/**
 * The value of a data source that holds its password, encrypted.
 * docs/reference/data-sources.md fixes the format for every later release.
 */
export const SEALED_PASSWORD_KEY = "PWD_DPAPI";
const VERSION_1 = "1:";
const HEX_DIGITS = "0123456789abcdef";
/** Several times what DPAPI adds. */
const SEAL_OVERHEAD_BYTES = 4096;

/** Null if the host cannot. */
export function sealPassword(password: string, isSystem: bool): string | null {
  const plain = toUtf8(`${password}\0`);
  const sealed = new ByteBuffer();
  const size = secret_seal(
    i32(isSystem),
    plain.start,
    plain.size,
    sealed.ensure(plain.size + SEAL_OVERHEAD_BYTES),
    sealed.capacity,
  );
  if (size < 0 || size > sealed.capacity) return null;
  const digits = new Array<string>(size);
  for (let i = 0; i < size; i++)
    digits[i] = load<u8>(sealed.start + i)
      .toString(16)
      .padStart(2, "0");
  return VERSION_1 + digits.join("");
}

/** Null if it is damaged, of a later version, or sealed for another user or machine. */
export function unsealPassword(text: string): string | null {
  if (!text.startsWith(VERSION_1)) return null;
  const digits = text.substring(VERSION_1.length).toLowerCase();
  if (digits == "" || digits.length % 2 != 0) return null;
  const sealed = new ByteBuffer();
  for (let i = 0; i < digits.length; i += 2) {
    const byte = (HEX_DIGITS.indexOf(digits.charAt(i)) << 4) | HEX_DIGITS.indexOf(digits.charAt(i + 1));
    if (byte < 0) return null;
    store<u8>(sealed.extend(1), byte);
  }
  const plain = new ByteBuffer();
  const size = secret_unseal(sealed.start, sealed.size, plain.ensure(sealed.size), plain.capacity);
  const isWhole = size > 0 && size <= plain.capacity && load<u8>(plain.start + size - 1) == 0;
  return isWhole ? decodeUtf8(plain.start, size - 1) : null;
}
