import {
  SQL_ALL_TYPES,
  SQL_BEST_ROWID,
  SQL_ENSURE,
  SQL_INDEX_ALL,
  SQL_INDEX_UNIQUE,
  SQL_NO_NULLS,
  SQL_NULLABLE,
  SQL_QUICK,
  SQL_ROWVER,
  SQL_SCOPE_CURROW,
  SQL_SCOPE_SESSION,
} from "../../../idl/odbc-constants";
import { AppPointer } from "../../host/app";
import { RowSource } from "../../iotdb/results/rows";
import { CatalogArguments } from "./arguments";
import { Heading } from "./catalog-rows";
import { listColumns } from "./columns";
import { CatalogContext } from "./context";
import {
  EmptyRows,
  columnPrivilegeHeadings,
  foreignKeyHeadings,
  procedureColumnHeadings,
  procedureHeadings,
  tablePrivilegeHeadings,
} from "./empty-lists";
import { KeyInquiry } from "./key-inquiry";
import { PrimaryKeyRows, RowIdRows, StatisticsRows, rowIdHeadings } from "./keys";
import { listTables } from "./tables";
import { isOdbcSqlType, listTypes } from "./type-list";
import { forgetSql } from "../execute/execute";
import { Outcome } from "../outcomes/outcome";
import { Statement } from "../handles/statement";
import {
  BAD_ACCURACY,
  BAD_COLUMN_KIND,
  BAD_NULLABILITY,
  BAD_SCOPE,
  BAD_SQL_TYPE,
  BAD_UNIQUENESS,
  NULL_POINTER,
} from "../../convert/states";

/** Null after an error. */
function beginCatalogCall(statement: Statement, given: CatalogArguments): CatalogContext | null {
  if (!beginLocalCall(statement, given)) return null;
  const session = statement.reachServer();
  if (session === null) return null;
  const connection = statement.connection;
  return new CatalogContext(
    session,
    statement.patience,
    connection.settings,
    connection.currentCatalog,
    statement.options.metadataId,
    connection.program,
  );
}

/** For a result that needs no server. False after an error. */
function beginLocalCall(statement: Statement, given: CatalogArguments): bool {
  if (given.hasFailed || !statement.mayRun()) return false;
  return forgetSql(statement);
}

function openCatalogResult(statement: Statement, source: RowSource): Outcome {
  return statement.open(source, source.columns, statement.rowLimit);
}

function openEmptyResult(statement: Statement, given: CatalogArguments, headings: Heading[]): Outcome {
  if (!beginLocalCall(statement, given)) return Outcome.Error;
  return openCatalogResult(statement, new EmptyRows(headings, statement.connection.settings));
}

export function sqlGetTypeInfo(statement: Statement, sqlType: i32): Outcome {
  const given = new CatalogArguments(statement);
  given.check(sqlType == SQL_ALL_TYPES || isOdbcSqlType(sqlType), BAD_SQL_TYPE, `${sqlType} is not an SQL data type`);
  if (!beginLocalCall(statement, given)) return Outcome.Error;
  return openCatalogResult(statement, listTypes(statement.connection.settings, sqlType));
}

// prettier-ignore
export function sqlTables(
  statement: Statement,
  catalogText: AppPointer, catalogLength: i32,
  schemaText: AppPointer, schemaLength: i32,
  tableText: AppPointer, tableLength: i32,
  typesText: AppPointer, typesLength: i32,
): Outcome {
  const given = new CatalogArguments(statement);
  const catalog = given.optional(catalogText, catalogLength, "catalog");
  const schema = given.optional(schemaText, schemaLength, "schema");
  const table = given.optional(tableText, tableLength, "table");
  const types = given.read(typesText, typesLength, "the table types");
  const context = beginCatalogCall(statement, given);
  return context === null ? Outcome.Error : openCatalogResult(statement, listTables(context, catalog, schema, table, types));
}

// prettier-ignore
export function sqlColumns(
  statement: Statement,
  catalogText: AppPointer, catalogLength: i32,
  schemaText: AppPointer, schemaLength: i32,
  tableText: AppPointer, tableLength: i32,
  columnText: AppPointer, columnLength: i32,
): Outcome {
  const given = new CatalogArguments(statement);
  const catalog = given.optional(catalogText, catalogLength, "catalog");
  const schema = given.optional(schemaText, schemaLength, "schema");
  const table = given.optional(tableText, tableLength, "table");
  const column = given.optional(columnText, columnLength, "column");
  const context = beginCatalogCall(statement, given);
  return context === null ? Outcome.Error : openCatalogResult(statement, listColumns(context, catalog, schema, table, column));
}

// prettier-ignore
export function sqlPrimaryKeys(
  statement: Statement,
  catalogText: AppPointer, catalogLength: i32,
  schemaText: AppPointer, schemaLength: i32,
  tableText: AppPointer, tableLength: i32,
): Outcome {
  const given = new CatalogArguments(statement);
  const catalog = given.optional(catalogText, catalogLength, "catalog");
  const schema = given.optional(schemaText, schemaLength, "schema");
  const table = given.table(tableText, tableLength);
  const context = beginCatalogCall(statement, given);
  if (context === null) return Outcome.Error;
  const rows = new PrimaryKeyRows(context.settings);
  rows.search(context, catalog, schema, context.name(table));
  rows.tables = KeyInquiry.forPrimaryKeys(statement.connection.id, rows.tables);
  return openCatalogResult(statement, rows);
}

// prettier-ignore
export function sqlStatistics(
  statement: Statement,
  catalogText: AppPointer, catalogLength: i32,
  schemaText: AppPointer, schemaLength: i32,
  tableText: AppPointer, tableLength: i32,
  unique: i32, accuracy: i32,
): Outcome {
  const given = new CatalogArguments(statement);
  const catalog = given.optional(catalogText, catalogLength, "catalog");
  const schema = given.optional(schemaText, schemaLength, "schema");
  const table = given.table(tableText, tableLength);
  given.check(unique == SQL_INDEX_UNIQUE || unique == SQL_INDEX_ALL, BAD_UNIQUENESS, `${unique} is not a choice of indexes`);
  given.check(accuracy == SQL_QUICK || accuracy == SQL_ENSURE, BAD_ACCURACY, `${accuracy} is not an accuracy of statistics`);
  const context = beginCatalogCall(statement, given);
  if (context === null) return Outcome.Error;
  const rows = new StatisticsRows(context.settings);
  rows.search(context, catalog, schema, context.name(table));
  rows.tables = KeyInquiry.forStatistics(statement.connection.id, rows.tables);
  return openCatalogResult(statement, rows);
}

// prettier-ignore
export function sqlSpecialColumns(
  statement: Statement,
  kind: i32,
  catalogText: AppPointer, catalogLength: i32,
  schemaText: AppPointer, schemaLength: i32,
  tableText: AppPointer, tableLength: i32,
  scope: i32, nullable: i32,
): Outcome {
  const given = new CatalogArguments(statement);
  given.check(kind == SQL_BEST_ROWID || kind == SQL_ROWVER, BAD_COLUMN_KIND, `${kind} is not a kind of special column`);
  const catalog = given.optional(catalogText, catalogLength, "catalog");
  const schema = given.optional(schemaText, schemaLength, "schema");
  const table = given.table(tableText, tableLength);
  given.check(scope >= SQL_SCOPE_CURROW && scope <= SQL_SCOPE_SESSION, BAD_SCOPE, `${scope} is not a scope`);
  given.check(nullable == SQL_NO_NULLS || nullable == SQL_NULLABLE, BAD_NULLABILITY, `${nullable} is not a nullability`);
  if (kind == SQL_ROWVER) return openEmptyResult(statement, given, rowIdHeadings());
  const context = beginCatalogCall(statement, given);
  if (context === null) return Outcome.Error;
  const rows = new RowIdRows(context, nullable == SQL_NULLABLE);
  return openCatalogResult(statement, rows.search(context, catalog, schema, context.name(table)));
}

// prettier-ignore
export function sqlForeignKeys(
  statement: Statement,
  keyCatalogText: AppPointer, keyCatalogLength: i32,
  keySchemaText: AppPointer, keySchemaLength: i32,
  keyTableText: AppPointer, keyTableLength: i32,
  catalogText: AppPointer, catalogLength: i32,
  schemaText: AppPointer, schemaLength: i32,
  tableText: AppPointer, tableLength: i32,
): Outcome {
  const given = new CatalogArguments(statement);
  given.check(keyTableText != 0 || tableText != 0, NULL_POINTER, "The pointers to both tables' names are null");
  given.optional(keyCatalogText, keyCatalogLength, "catalog");
  given.optional(keySchemaText, keySchemaLength, "schema");
  given.optional(keyTableText, keyTableLength, "table");
  given.optional(catalogText, catalogLength, "catalog");
  given.optional(schemaText, schemaLength, "schema");
  given.optional(tableText, tableLength, "table");
  return openEmptyResult(statement, given, foreignKeyHeadings());
}

// prettier-ignore
export function sqlProcedures(
  statement: Statement,
  catalogText: AppPointer, catalogLength: i32,
  schemaText: AppPointer, schemaLength: i32,
  procedureText: AppPointer, procedureLength: i32,
): Outcome {
  const given = new CatalogArguments(statement);
  given.optional(catalogText, catalogLength, "catalog");
  given.optional(schemaText, schemaLength, "schema");
  given.optional(procedureText, procedureLength, "procedure");
  return openEmptyResult(statement, given, procedureHeadings());
}

// prettier-ignore
export function sqlProcedureColumns(
  statement: Statement,
  catalogText: AppPointer, catalogLength: i32,
  schemaText: AppPointer, schemaLength: i32,
  procedureText: AppPointer, procedureLength: i32,
  columnText: AppPointer, columnLength: i32,
): Outcome {
  const given = new CatalogArguments(statement);
  given.optional(catalogText, catalogLength, "catalog");
  given.optional(schemaText, schemaLength, "schema");
  given.optional(procedureText, procedureLength, "procedure");
  given.optional(columnText, columnLength, "column");
  return openEmptyResult(statement, given, procedureColumnHeadings());
}

// prettier-ignore
export function sqlTablePrivileges(
  statement: Statement,
  catalogText: AppPointer, catalogLength: i32,
  schemaText: AppPointer, schemaLength: i32,
  tableText: AppPointer, tableLength: i32,
): Outcome {
  const given = new CatalogArguments(statement);
  given.optional(catalogText, catalogLength, "catalog");
  given.optional(schemaText, schemaLength, "schema");
  given.optional(tableText, tableLength, "table");
  return openEmptyResult(statement, given, tablePrivilegeHeadings());
}

// prettier-ignore
export function sqlColumnPrivileges(
  statement: Statement,
  catalogText: AppPointer, catalogLength: i32,
  schemaText: AppPointer, schemaLength: i32,
  tableText: AppPointer, tableLength: i32,
  columnText: AppPointer, columnLength: i32,
): Outcome {
  const given = new CatalogArguments(statement);
  given.optional(catalogText, catalogLength, "catalog");
  given.optional(schemaText, schemaLength, "schema");
  given.table(tableText, tableLength);
  given.optional(columnText, columnLength, "column");
  return openEmptyResult(statement, given, columnPrivilegeHeadings());
}
