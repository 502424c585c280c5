import { clock_epoch_ms, clock_monotonic_ms } from "../../../build/generated/core/host";

const SESSION_MARK_BITS = 40;
const QUERY_MARK_BITS = 16;

/** Bits as blanks and tabs, which both dialects ignore and SHOW QUERIES keeps. */
function spell(bits: u64, count: i32): string {
  const text = changetype<string>(__new(count << 1, idof<string>()));
  for (let i = 0; i < count; i++) store<u16>(changetype<usize>(text) + (i << 1), (bits >> i) & 1 ? 0x09 : 0x20);
  return text;
}

/** Tells one session's statements from every other client's. */
export function newSessionMark(sessionId: i64, port: i32): string {
  const GOLDEN: u64 = 0x9e3779b97f4a7c15;
  const mixed = (((<u64>clock_epoch_ms() * GOLDEN) ^ (<u64>clock_monotonic_ms())) * GOLDEN + <u64>port) * GOLDEN;
  // Sessions of one server differ in their ids for certain; those of different servers, by the clocks.
  return spell((mixed >> (64 - SESSION_MARK_BITS)) ^ (<u64>sessionId), SESSION_MARK_BITS);
}

export function newQueryMark(sessionMark: string, count: i32): string {
  return spell(count, QUERY_MARK_BITS) + sessionMark;
}
