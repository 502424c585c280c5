/** The package's API. docs/reference/node.md describes it. */
export { connect, type ConnectOptions, type Connection, type QueryOptions, type QueryResult } from "./api/connection.ts";
export { OdbcError } from "./api/errors.ts";
export type { Columns, InsertRow } from "./api/insert.ts";
export type { Keys } from "./api/keys.ts";
export type { Column, ColumnSet, Row, Value, Values } from "./api/results.ts";
export type { ColumnListing, TableName } from "./api/catalog.ts";
export type { ColumnInfo, Diagnostic, Parameter, Sandbox, Step } from "./worker/messages.ts";
