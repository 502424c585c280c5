import { SQL_HANDLE_ENV } from "../../../idl/odbc-constants";
import { App } from "../../host/app";
import { collectIfDue } from "../../host/garbage";
import { Cursor } from "./cursor/cursor";
import { Descriptor } from "./descriptor";
import { Handle } from "./handle";
import { HandleKind, HandleTable } from "./handle-table";
import { Recovery } from "./recovery";
import { Statement } from "./statement";

/** Whatever the id names in this instance, or null. */
export function findHandle(id: i32): Handle | null {
  const kind = HandleTable.kindOf(id);
  const slotId = kind > HandleKind.Descriptor ? HandleTable.withKind(id, HandleKind.Statement) : id;
  let handle = HandleTable.occupantOf(id);
  if (handle === null) handle = Recovery.adopt(slotId);
  if (handle === null || handle.id != slotId) return null;
  return kind > HandleKind.Descriptor ? changetype<Statement>(handle).ownDescriptor(kind) : handle;
}

export function findDescriptor(id: i32): Descriptor | null {
  return HandleTable.kindOf(id) >= HandleKind.Descriptor ? changetype<Descriptor | null>(findHandle(id)) : null;
}

/** Starts a call that leaves the handle's diagnostics as they are. */
export function visitHandle(handleType: i32, id: i32, isWide: bool): Handle | null {
  App.beginCall();
  if (Cursor.offered !== null) Cursor.takeBack();
  inline.always(collectIfDue());
  if (min(HandleTable.kindOf(id), HandleKind.Descriptor) != handleType - SQL_HANDLE_ENV) return null;
  let handle = HandleTable.occupantOf(id);
  if (handle === null || handle.id != id) handle = findHandle(id);
  if (handle !== null) handle.isWideCall = isWide;
  return handle;
}

export function enterHandle(handleType: i32, id: i32, isWide: bool): Handle | null {
  const handle = inline.always(visitHandle(handleType, id, isWide));
  if (handle !== null && !handle.diagnostics.isEmpty) handle.diagnostics.clear();
  return handle;
}
