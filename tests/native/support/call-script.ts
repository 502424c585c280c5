/** Writes the input of clients/replay.c. */
import * as odbc from "../../support/odbc-constants.ts";

export type Word = string | number;

export const SLOTS = { environment: 0, connection: 1, statements: [2, 3], descriptors: [4, 5, 6, 7], spare: 8 };

export const handle = (slot: number): string => `h${slot}`;
export const room = (size: number): string => `T${size}`;
export const lastingRoom = (size: number): string => `L${size}`;
export const bytes = (content: Buffer): string => `t${content.toString("hex")}`;
export const lastingBytes = (content: Buffer): string => `l${content.toString("hex")}`;
export const text = (content: string): Word[] => [bytes(Buffer.from(content)), Buffer.byteLength(content)];
export const call = (name: string, ...words: Word[]): string => [name, ...words].join(" ");

/** Connects, and fills the slots. The descriptors are the first statement's own, in the order of their attributes. */
export function opening(request: string): string[] {
  const { environment, connection, statements, descriptors } = SLOTS;
  return [
    call("SQLAllocHandle", odbc.SQL_HANDLE_ENV, 0, `p${environment}`),
    call("SQLSetEnvAttr", handle(environment), odbc.SQL_ATTR_ODBC_VERSION, odbc.SQL_OV_ODBC3, 0),
    call("SQLAllocHandle", odbc.SQL_HANDLE_DBC, handle(environment), `p${connection}`),
    call("SQLDriverConnect", handle(connection), 0, ...text(request), 0, 0, 0, odbc.SQL_DRIVER_NOPROMPT),
    ...statements.map((slot) => call("SQLAllocHandle", odbc.SQL_HANDLE_STMT, handle(connection), `p${slot}`)),
    ...descriptors.map((slot, i) =>
      call("SQLGetStmtAttr", handle(statements[0]), odbc.SQL_ATTR_APP_ROW_DESC + i, `p${slot}`, 0, 0),
    ),
  ];
}

export function ending(): string[] {
  const { environment, connection, statements } = SLOTS;
  return [
    ...statements.map((slot) => call("SQLCancel", handle(slot))),
    call("SQLDisconnect", handle(connection)),
    call("SQLFreeHandle", odbc.SQL_HANDLE_DBC, handle(connection)),
    call("SQLFreeHandle", odbc.SQL_HANDLE_ENV, handle(environment)),
    "end",
  ];
}
