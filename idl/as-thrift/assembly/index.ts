export { ByteBuffer } from "./byte-buffer";
export { Reader } from "./reader";
export { appendUtf8, decodeUtf8, isValidUtf16, isValidUtf8, utf16ToUtf8, utf8ToUtf16 } from "./utf8";
export { View } from "./view";
export { WireType } from "./wire";
export { Writer } from "./writer";
