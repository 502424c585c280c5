import { ByteBuffer, decodeUtf8 } from "as-thrift/assembly";
import { WAIT_FOREVER } from "../../../build/generated/core/host";
import { Fault } from "../../convert/fault";
import { App, COPY_LIST } from "../../host/app";
import { collectIfDue } from "../../host/garbage";
import { Log, LogLevel } from "../../host/log";
import { CHORE_PERIOD_MS, Chores } from "../../iotdb/chores";
import { Patience } from "../../iotdb/patience";
import { cancelPolling } from "./cancel";
import { snapshotDescriptor } from "../descriptors/copy";
import { AHEAD_TABLE } from "../handles/cursor/ahead-table";
import { ReadAhead } from "../handles/cursor/read-ahead";
import { Descriptor } from "../handles/descriptor";
import { findHandle } from "../handles/entry";
import { Environment } from "../handles/environment";
import { HandleKind, HandleTable } from "../handles/handle-table";
import { INBOX } from "../handles/inbox";
import { Outcome } from "../outcomes/outcome";
import { Recovery } from "../handles/recovery";
import { LINK_FAILED, OUT_OF_MEMORY } from "../../convert/states";

const snapshot = new ByteBuffer();

export function core_start(instanceId: i32, pointerBytes: i32, lengthBytes: i32): usize {
  HandleTable.instanceId = instanceId;
  App.pointerBytes = pointerBytes;
  App.lengthBytes = lengthBytes;
  Patience.onInterrupt = core_interrupt;
  return COPY_LIST;
}

export function core_note_host(): void {
  Log.hostNote = decodeUtf8(INBOX.start, INBOX.size);
  INBOX.clear();
}

export function core_read_ahead(): usize {
  ReadAhead.isWanted = true;
  return AHEAD_TABLE;
}

export function core_interrupt(id: i32): void {
  const handle = HandleTable.occupantOf(id);
  if (handle !== null && handle.id == id) cancelPolling(handle);
}

export function core_do_chores(): i32 {
  collectIfDue();
  Chores.step(WAIT_FOREVER);
  return Chores.areDue ? CHORE_PERIOD_MS : WAIT_FOREVER;
}

export function core_is_idle(): i32 {
  return i32(!Recovery.awaitsOwner && HandleTable.count(HandleKind.Environment) + HandleTable.count(HandleKind.Connection) == 0);
}

/** What another instance needs to know of a handle. */
export function core_snapshot(id: i32): usize {
  const handle = findHandle(id);
  if (handle === null) return 0;
  snapshot.clear();
  snapshot.extend(4);
  store<i32>(snapshot.extend(4), id);
  if (handle instanceof Environment) store<i32>(snapshot.extend(4), (<Environment>handle).odbcVersion);
  else if (handle instanceof Descriptor) snapshotDescriptor(<Descriptor>handle, snapshot);
  store<i32>(snapshot.start, snapshot.size - 4);
  return snapshot.start;
}

export function core_inbox(size: i32): usize {
  INBOX.clear();
  return INBOX.extend(size);
}

export function core_pages_wanted(): i32 {
  return memory.size() + (ByteBuffer.requestedBytes >> 16);
}

export function core_recover(id: i32, pagesWanted: i32, limitPages: i32): i32 {
  // The allocator leaves no word of why it trapped, but memory this full shows it.
  const wasFull = pagesWanted >= limitPages - (limitPages >> 2);
  const limit = limitPages == 16_384 ? "1 GiB" : `${limitPages >> 4} MiB`;
  const account = decodeUtf8(INBOX.start, INBOX.size).split("\0");
  const trap = account.length > 0 ? account[0] : "";
  const logPath = account.length > 1 ? account[1] : "";
  const cause = wasFull
    ? new Fault(
        OUT_OF_MEMORY,
        `The connection reached its limit of ${limit} of memory and was closed. Disconnect and connect again`,
      )
    : new Fault(LINK_FAILED, `An internal error in the driver closed the connection. Disconnect and connect again. (${trap})`);
  const log = new Log(logPath == "" ? LogLevel.Off : LogLevel.Error, logPath, `connection ${HandleTable.instanceId}`);
  log.write(LogLevel.Error, `${cause.sqlState} (0) ${cause.message}`);
  Recovery.begin(cause);
  const handle = findHandle(id);
  return handle === null ? Outcome.Error : handle.finishCall(handle.reportFault(cause));
}
