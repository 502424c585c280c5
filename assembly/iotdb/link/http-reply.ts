export const SPEAKS_HTTP = "The port speaks HTTP, not IoTDB's RPC protocol";
const HTTP_START: u32 = 0x48545450;
const DOCTYPE_START: u32 = 0x3c21444f;
const HTML_START: u32 = 0x3c68746d;

/** Takes a reply's first four bytes. To a request that is not HTTP, some servers send their error page with no header. */
export function startsHttpReply(start: u32): bool {
  return start == HTTP_START || start == DOCTYPE_START || start == HTML_START;
}
