import { AppPointer } from "../host/app";
import { RowSource } from "../iotdb/rows";
import { listColumns } from "./catalog/columns";
import { CatalogContext } from "./catalog/context";
import { listTables } from "./catalog/tables";
import { listTypes } from "./catalog/type-list";
import { Outcome } from "./outcome";
import { Statement } from "./statement";
import { NameReader } from "./text-in";

/** Null after an error. */
function beginCatalogCall(statement: Statement, names: NameReader): CatalogContext | null {
  if (names.hasFailed || !statement.mayRun()) return null;
  statement.forgetSql();
  const session = statement.reachServer();
  if (session === null) return null;
  const connection = statement.connection;
  return new CatalogContext(
    session,
    statement.patience,
    connection.settings,
    connection.currentCatalog,
    statement.options.metadataId,
  );
}

function openCatalogResult(statement: Statement, source: RowSource): Outcome {
  return statement.open(source, source.columns, statement.rowLimit);
}

export function sqlGetTypeInfo(statement: Statement, sqlType: i32): Outcome {
  if (!statement.mayRun()) return Outcome.Error;
  statement.forgetSql();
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
  const names = new NameReader(statement);
  const catalog = names.read(catalogText, catalogLength, "the catalog's name");
  const schema = names.read(schemaText, schemaLength, "the schema's name");
  const table = names.read(tableText, tableLength, "the table's name");
  const types = names.read(typesText, typesLength, "the table types");
  const context = beginCatalogCall(statement, names);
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
  const names = new NameReader(statement);
  const catalog = names.read(catalogText, catalogLength, "the catalog's name");
  const schema = names.read(schemaText, schemaLength, "the schema's name");
  const table = names.read(tableText, tableLength, "the table's name");
  const column = names.read(columnText, columnLength, "the column's name");
  const context = beginCatalogCall(statement, names);
  return context === null ? Outcome.Error : openCatalogResult(statement, listColumns(context, catalog, schema, table, column));
}
