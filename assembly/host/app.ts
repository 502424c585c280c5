import { COPY_ENTRY_BYTES, COPY_LIST_HEADER_BYTES, app_flush, app_read } from "../../build/generated/core/host";

/** An address in the application. The core never follows one itself. */
export type AppPointer = u64;

const MAX_COPY_ENTRIES = 4096;
/** The most that one call of `stage` or `makeRoom` may ask for. */
export const STAGING_BYTES = 256 * 1024;
/** Lets a converter store a whole vector at the end of its piece. */
const STAGING_SLACK_BYTES = 32;

export const COPY_LIST = memory.data(COPY_LIST_HEADER_BYTES + MAX_COPY_ENTRIES * COPY_ENTRY_BYTES, 8);
const STAGING = memory.data(STAGING_BYTES + STAGING_SLACK_BYTES, 16);
const SCALAR = memory.data(8, 8);

/**
 * The application's memory. Writes are staged and listed, and the host carries them out after the call, so they cost no
 * crossing. The scalar writers ignore a null pointer, as ODBC lets callers decline most outputs.
 */
export class App {
  static pointerBytes: i32 = 8;
  /** The width of SQLLEN and SQLULEN. */
  static lengthBytes: i32 = 8;
  private static stagedBytes: i32 = 0;
  /** While writes stay in the core: the entries and staged bytes before these are still the application's. */
  private static ownFrom: i32 = -1;
  private static keptBytes: i32 = 0;

  /** The host has emptied the list since the last call. */
  @inline static beginCall(): void {
    App.stagedBytes = 0;
  }

  static flush(): void {
    if (App.ownFrom >= 0) App.copyWithinCore();
    else if (load<i32>(COPY_LIST) != 0) app_flush();
    App.stagedBytes = App.ownFrom >= 0 ? App.keptBytes : 0;
  }

  /** Until `endOwnWrites`, addresses are the core's own. That lets a converter fill a buffer of the core. */
  static beginOwnWrites(): void {
    if (load<i32>(COPY_LIST) > MAX_COPY_ENTRIES / 2 || App.stagedBytes > STAGING_BYTES / 8) App.flush();
    App.ownFrom = load<i32>(COPY_LIST);
    App.keptBytes = App.stagedBytes;
  }

  static endOwnWrites(): void {
    App.flush();
    App.ownFrom = -1;
  }

  private static copyWithinCore(): void {
    for (let i = App.ownFrom; i < load<i32>(COPY_LIST); i++) {
      const entry = COPY_LIST + <usize>(COPY_LIST_HEADER_BYTES + i * COPY_ENTRY_BYTES);
      const size = <usize>load<u32>(entry, 12);
      const count = <usize>load<u32>(entry, 16);
      const stride = <usize>load<u32>(entry, 20);
      let to = <usize>load<u64>(entry);
      let source = <usize>load<u32>(entry, 8);
      if (count == 1 || size == stride) memory.copy(to, source, size * count);
      else for (const end = source + size * count; source < end; source += size, to += stride) memory.copy(to, source, size);
    }
    store<i32>(COPY_LIST, App.ownFrom);
  }

  /** Guarantees that this much can be staged with no flush, so that several pieces can be filled side by side. */
  @inline static makeRoom(entries: i32, bytes: i32): void {
    if (load<i32>(COPY_LIST) + entries > MAX_COPY_ENTRIES || App.stagedBytes + bytes > STAGING_BYTES) App.flush();
  }

  /** Where the next staged piece will start, for a writer that learns its size as it goes. Call makeRoom first. */
  @inline static nextStaged(): usize {
    return STAGING + <usize>App.stagedBytes;
  }

  /** Returns packed room for `count` pieces that go `stride` apart. Fill it before staging more, unless makeRoom covered that. */
  @inline static stageRun(to: AppPointer, size: i32, count: i32, stride: i32): usize {
    App.makeRoom(1, size * count);
    const source = App.nextStaged();
    App.stagedBytes += size * count;
    App.list(to, source, size, count, stride);
    return source;
  }

  @inline static stage(to: AppPointer, size: i32): usize {
    return App.stageRun(to, size, 1, 0);
  }

  @inline private static list(to: AppPointer, source: usize, size: i32, count: i32, stride: i32): void {
    const index = load<i32>(COPY_LIST);
    App.setEntry(index, to, source, size, count, stride);
    store<i32>(COPY_LIST, index + 1);
  }

  @inline private static setEntry(index: i32, to: AppPointer, source: usize, size: i32, count: i32, stride: i32): void {
    const entry = COPY_LIST + <usize>(COPY_LIST_HEADER_BYTES + index * COPY_ENTRY_BYTES);
    store<u64>(entry, to);
    store<u32>(entry, source, 8);
    store<i32>(entry, size, 12);
    store<i32>(entry, count, 16);
    store<i32>(entry, stride, 20);
  }

  /** Room for a value of up to 32 bytes, in a call that writes nothing else. Fixed addresses spare the bounds checks. */
  @inline static soleValue(): usize {
    return STAGING + 16;
  }

  @inline static writeSoleValue(to: AppPointer, size: i32, indicator: AppPointer, length: i32): void {
    store<i64>(STAGING, length);
    App.setEntry(0, to, App.soleValue(), size, 1, 0);
    App.setEntry(1, indicator, STAGING, App.lengthBytes, 1, 0);
    store<i32>(COPY_LIST, 2);
  }

  /** Writes any number of bytes. The source may change as soon as this returns. */
  static write(to: AppPointer, source: usize, size: i32): void {
    if (size <= 0) return;
    if (size <= 4096) {
      memory.copy(App.stage(to, size), source, size);
      return;
    }
    App.makeRoom(1, 0);
    App.list(to, source, size, 1, 0);
    App.flush();
  }

  /** Writes the low `size` bytes of a number. */
  @inline static writeInteger(to: AppPointer, value: i64, size: i32): void {
    if (to != 0) store<i64>(App.stage(to, size), value);
  }

  static writeI16(to: AppPointer, value: i32): void {
    App.writeInteger(to, value, 2);
  }

  static writeI32(to: AppPointer, value: i32): void {
    App.writeInteger(to, value, 4);
  }

  @inline static writeLength(to: AppPointer, value: i64): void {
    App.writeInteger(to, value, App.lengthBytes);
  }

  static readRun(from: AppPointer, out: usize, size: i32, count: i32, stride: i32): void {
    if (size > 0 && count > 0) app_read(from, out, size, count, stride);
  }

  static read(from: AppPointer, out: usize, size: i32): void {
    App.readRun(from, out, size, 1, 0);
  }

  /** Reads a signed number of `size` bytes. */
  static readInteger(from: AppPointer, size: i32): i64 {
    app_read(from, SCALAR, size, 1, 0);
    const unusedBits = <i64>(64 - size * 8);
    return (load<i64>(SCALAR) << unusedBits) >> unusedBits;
  }

  static readLength(from: AppPointer): i64 {
    return App.readInteger(from, App.lengthBytes);
  }
}
