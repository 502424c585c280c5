import { decodeUtf8 } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { isAscii } from "../../convert/out/to-text";
import { Cell } from "../../iotdb/results/column";
import { Scalar } from "./scalars";
import { ComputeFaults, Workspace } from "./workspace";

// Lengths and positions count UTF-16 units, as the server's do.

const BLANK_CELL = memory.data<u8>([0, 0, 0, 1, 0x20]);
const EMPTY_CELL = memory.data(24);
const MAX_COUNT: i64 = 1 << 40;

function byteOf(cell: usize, at: i32): i32 {
  return load<u8>(Cell.bytes(cell) + at);
}

function characterSize(cell: usize, at: i32): i32 {
  let end = at + 1;
  while (end < Cell.size(cell) && (byteOf(cell, end) & 0xc0) == 0x80) end++;
  return end - at;
}

function countUnits(cell: usize, size: i32): i32 {
  let units = 0;
  for (let at = 0; at < size; at++) units += i32((byteOf(cell, at) & 0xc0) != 0x80) + i32(byteOf(cell, at) >= 0xf0);
  return units;
}

/** Where the character starts that has this many units before it. */
function offsetOf(cell: usize, units: i64): i32 {
  let at = 0;
  for (; units > 0 && at < Cell.size(cell); at += characterSize(cell, at)) units -= byteOf(cell, at) >= 0xf0 ? 2 : 1;
  return at;
}

function slice(space: Workspace, cell: usize, start: i32, end: i32): i64 {
  return start == 0 && end == Cell.size(cell) ? <i64>cell : space.textOfBytes(Cell.bytes(cell) + start, max(0, end - start));
}

function sitsAt(cell: usize, at: i32, bytes: usize, size: i32): bool {
  return at + size <= Cell.size(cell) && memory.compare(Cell.bytes(cell) + at, bytes, size) == 0;
}

function find(cell: usize, wanted: usize, from: i32): i32 {
  const size = Cell.size(wanted);
  for (let at = from; at + size <= Cell.size(cell); at++) if (sitsAt(cell, at, Cell.bytes(wanted), size)) return at;
  return -1;
}

export function joinTexts(space: Workspace, a: usize, b: usize): i64 {
  const cell = space.newText(<i64>Cell.size(a) + Cell.size(b));
  if (cell == 0) return 0;
  memory.copy(Cell.bytes(cell), Cell.bytes(a), Cell.size(a));
  memory.copy(Cell.bytes(cell) + Cell.size(a), Cell.bytes(b), Cell.size(b));
  return cell;
}

export function emptyText(): usize {
  return EMPTY_CELL;
}

function substring(space: Workspace, cell: usize, position: i64, length: i64): i64 {
  if (length < 0) return space.fail(ComputeFaults.badSubstring);
  const first = max(-MAX_COUNT, min(position, MAX_COUNT)) - 1;
  return slice(space, cell, offsetOf(cell, first), offsetOf(cell, first + min(length, 2 * MAX_COUNT)));
}

function isAmong(characters: usize, cell: usize, at: i32): bool {
  const size = characterSize(cell, at);
  for (let i = 0; i < Cell.size(characters); i++) if (sitsAt(characters, i, Cell.bytes(cell) + at, size)) return true;
  return false;
}

function trim(space: Workspace, scalar: Scalar, cell: usize, characters: usize): i64 {
  let start = 0;
  let end = scalar == Scalar.TrimStart ? Cell.size(cell) : 0;
  if (scalar != Scalar.TrimEnd)
    while (start < Cell.size(cell) && isAmong(characters, cell, start)) start += characterSize(cell, start);
  for (let at = max(start, end); at < Cell.size(cell); at += characterSize(cell, at))
    if (!isAmong(characters, cell, at)) end = at + characterSize(cell, at);
  return slice(space, cell, start, end);
}

function changeCase(space: Workspace, cell: usize, toUpper: bool): i64 {
  const size = Cell.size(cell);
  if (!isAscii(Cell.bytes(cell), size)) {
    const text = decodeUtf8(Cell.bytes(cell), size);
    return space.textOf(toUpper ? text.toUpperCase() : text.toLowerCase());
  }
  const result = space.newText(size);
  for (let at = 0; at < size && result != 0; at++) {
    const byte = byteOf(cell, at);
    store<u8>(Cell.bytes(result) + at, <u32>(byte - (toUpper ? 0x61 : 0x41)) < 26 ? byte ^ 0x20 : byte);
  }
  return result;
}

function repeat(space: Workspace, cell: usize, count: i64): i64 {
  const size = Cell.size(cell);
  const result = space.newText(max<i64>(0, min<i64>(count, i32.MAX_VALUE)) * size);
  for (let at = 0; result != 0 && at < Cell.size(result); at += size)
    memory.copy(Cell.bytes(result) + at, Cell.bytes(cell), size);
  return result;
}

function replace(space: Workspace, cell: usize, old: usize, replacement: usize): i64 {
  const oldSize = Cell.size(old);
  const newSize = Cell.size(replacement);
  let count: i64 = 0;
  for (let at = oldSize == 0 ? -1 : find(cell, old, 0); at >= 0; at = find(cell, old, at + oldSize)) count++;
  const result = count == 0 ? cell : space.newText(count * (newSize - oldSize) + Cell.size(cell));
  if (count == 0 || result == 0) return result;
  for (let from = 0, out = Cell.bytes(result); count >= 0; count--) {
    const at = count == 0 ? Cell.size(cell) : find(cell, old, from);
    memory.copy(out, Cell.bytes(cell) + from, at - from);
    if (count == 0) break;
    memory.copy(out + at - from, Cell.bytes(replacement), newSize);
    out += at - from + newSize;
    from = at + oldSize;
  }
  return result;
}

function locate(wanted: usize, cell: usize, position: i64): i64 {
  if (position < 1 || position > countUnits(cell, Cell.size(cell)) + 1) return 0;
  const at = find(cell, wanted, offsetOf(cell, position - 1));
  return at < 0 ? 0 : countUnits(cell, at) + 1;
}

function insert(space: Workspace, cell: usize, position: i64, length: i64, inserted: usize): i64 {
  if (length < 0) return space.fail(ComputeFaults.badSubstring);
  const first = max<i64>(1, min(position, MAX_COUNT)) - 1;
  const head = <usize>slice(space, cell, 0, offsetOf(cell, first));
  const tail = <usize>slice(space, cell, offsetOf(cell, first + min(length, MAX_COUNT)), Cell.size(cell));
  const front = space.isNull ? 0 : joinTexts(space, head, inserted);
  return space.isNull ? 0 : joinTexts(space, <usize>front, tail);
}

function firstCodePoint(cell: usize): i64 {
  const size = Cell.size(cell) == 0 ? 0 : min(characterSize(cell, 0), 4);
  let code = size == 0 ? 0 : size == 1 ? byteOf(cell, 0) : byteOf(cell, 0) & (0x7f >> size);
  for (let at = 1; at < size; at++) code = (code << 6) | (byteOf(cell, at) & 0x3f);
  return code;
}

/** For the functions from Ascii to TrimEnd that take no NULL, with `count` arguments. */
export function computeText(space: Workspace, scalar: Scalar, count: i32, a: i64, b: i64, c: i64, d: i64): i64 {
  const text = <usize>a;
  // prettier-ignore
  switch (scalar) {
    case Scalar.Ascii: return firstCodePoint(text);
    case Scalar.Char: return <u64>a > 0x10ffff ? space.none() : space.textOf(String.fromCodePoint(<i32>a));
    case Scalar.Insert: return insert(space, text, b, c, <usize>d);
    case Scalar.Left: return substring(space, text, 1, b);
    case Scalar.Length: return countUnits(text, Cell.size(text));
    case Scalar.OctetLength: return Cell.size(text);
    case Scalar.BitLength: return <i64>Cell.size(text) * 8;
    case Scalar.Locate: return locate(text, <usize>b, count > 2 ? c : 1);
    case Scalar.Lower: return changeCase(space, text, false);
    case Scalar.Upper: return changeCase(space, text, true);
    case Scalar.Repeat: return repeat(space, text, b);
    case Scalar.Replace: return replace(space, text, <usize>b, count > 2 ? <usize>c : EMPTY_CELL);
    case Scalar.Right: return substring(space, text, <i64>countUnits(text, Cell.size(text)) - min(b, MAX_COUNT) + 1, b);
    case Scalar.Space: return repeat(space, BLANK_CELL, a);
    case Scalar.Substring: return substring(space, text, b, count > 2 ? c : i64.MAX_VALUE);
    case Scalar.TrimmedLength: {
      let size = Cell.size(text);
      while (size > 0 && byteOf(text, size - 1) == Ascii.Space) size--;
      return countUnits(text, size);
    }
    default: return trim(space, scalar, text, count > 1 ? <usize>b : BLANK_CELL);
  }
}

/** `escape` is 0 if there is none. It goes back only to the last `%`, so the time is at most the product of the sizes. */
export function isLike(space: Workspace, text: usize, pattern: usize, escape: usize): bool {
  const escapeSize = escape == 0 ? 0 : Cell.size(escape);
  if (escape != 0 && (escapeSize == 0 || characterSize(escape, 0) != escapeSize))
    return space.fail(ComputeFaults.longEscape) != 0;
  let resumeAt = -1;
  let resumeFrom = 0;
  for (let at = 0, from = 0; at < Cell.size(text) || from < Cell.size(pattern);) {
    const isEscaped = escape != 0 && sitsAt(pattern, from, Cell.bytes(escape), escapeSize);
    if (isEscaped) from += escapeSize;
    const byte = from < Cell.size(pattern) ? byteOf(pattern, from) : -1;
    const isWildcard = byte == Ascii.Percent || byte == Ascii.Underscore;
    if (isEscaped && !isWildcard && !sitsAt(pattern, from, Cell.bytes(escape), escapeSize))
      return space.fail(ComputeFaults.badEscape) != 0;
    if (byte == Ascii.Percent && !isEscaped) {
      resumeFrom = ++from;
      resumeAt = at;
    } else if (byte == Ascii.Underscore && !isEscaped && at < Cell.size(text)) {
      at += characterSize(text, at);
      from++;
    } else if (byte >= 0 && sitsAt(text, at, Cell.bytes(pattern) + from, characterSize(pattern, from))) {
      at += characterSize(pattern, from);
      from += characterSize(pattern, from);
    } else {
      if (resumeAt < 0 || resumeAt == Cell.size(text)) return false;
      at = resumeAt += characterSize(text, resumeAt);
      from = resumeFrom;
    }
  }
  return true;
}
