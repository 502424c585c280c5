import { SQL_OV_ODBC3 } from "../../../idl/odbc-constants";
import { Fault } from "../../convert/fault";
import { Connection } from "./connection";
import { Descriptor } from "./descriptor";
import { Environment } from "./environment";
import { freeChildren } from "./family";
import { Handle } from "./handle";
import { HandleKind, HandleTable } from "./handle-table";
import { Statement } from "./statement";

/**
 * After a trap this instance stands in for one whose handles the application still holds. It cannot know them, so it takes each
 * for real when it first sees it: a connection is dead, and a statement belongs to a dead one.
 */
export class Recovery {
  /** The lost instance had an environment or a connection, which has not come back yet. */
  static awaitsOwner: bool = false;
  private static wreck: Connection | null = null;
  private static readonly adopted: Set<i32> = new Set<i32>();

  static begin(cause: Fault): void {
    Recovery.wreck = new Connection(SQL_OV_ODBC3, cause);
    Recovery.awaitsOwner = true;
  }

  /** Disconnecting frees a connection's statements, so none is left to come back. */
  static end(): void {
    const wreck = Recovery.wreck;
    if (wreck !== null) freeChildren(wreck);
    Recovery.wreck = null;
  }

  static adopt(id: i32): Handle | null {
    const wreck = Recovery.wreck;
    if (wreck === null || !HandleTable.isLocal(id) || Recovery.adopted.has(id)) return null;
    Recovery.adopted.add(id);
    const kind = HandleTable.kindOf(id);
    if (kind <= HandleKind.Connection) Recovery.awaitsOwner = false;
    let handle: Handle;
    if (kind == HandleKind.Environment) handle = new Environment();
    else if (kind == HandleKind.Connection) handle = new Connection(SQL_OV_ODBC3, wreck.state.crash);
    else if (kind == HandleKind.Statement) handle = new Statement(wreck);
    else handle = new Descriptor(wreck, HandleKind.Descriptor);
    HandleTable.put(handle, id);
    if (kind > HandleKind.Connection) wreck.children.push(handle);
    return handle;
  }
}
