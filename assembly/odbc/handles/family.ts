import { Connection } from "./connection";
import { Descriptor } from "./descriptor";
import { Handle } from "./handle";
import { HandleTable } from "./handle-table";
import { Statement } from "./statement";

/** Null for an environment. */
export function connectionOf(handle: Handle): Connection | null {
  if (handle instanceof Statement) return (<Statement>handle).connection;
  if (handle instanceof Descriptor) return (<Descriptor>handle).connection;
  return handle instanceof Connection ? <Connection>handle : null;
}

/** For a statement or a descriptor of the connection. */
export function freeChild(connection: Connection, child: Handle): void {
  const children = connection.children;
  children.splice(children.lastIndexOf(child), 1);
  HandleTable.remove(child);
  if (child instanceof Statement) return (<Statement>child).closeCursor();
  for (let i = 0; i < children.length; i++) {
    const user = children[i];
    if (user instanceof Statement) (<Statement>user).forgetDescriptor(<Descriptor>child);
  }
}

export function freeChildren(connection: Connection): void {
  const children = connection.children;
  while (children.length > 0) freeChild(connection, children[children.length - 1]);
}
