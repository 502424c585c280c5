import { Ascii } from "../../convert/text/ascii";
import { foldAsciiCase } from "../../convert/text/ascii-reader";
import { DataType } from "../../iotdb/data-type";
import { ColumnCategory, Tablet, TabletColumn } from "../../iotdb/session/tablet";
import { SchemaColumn } from "../../sql/meaning/schema";
import { InsertLayout } from "../../sql/syntax/insert-layout";
import { ROOT_NODE } from "../../sql/syntax/path";
import { ParameterRows } from "./parameter-rows";

/** The server reads a tablet's names as parts of a path, and has written to another table for a name with a dot. */
function isPlainName(name: string): bool {
  for (let i = 0; i < name.length; i++) {
    const unit = name.charCodeAt(i);
    const isLetter = <u32>(foldAsciiCase(unit) - Ascii.LowerA) < 26 || (unit >= 0x4e00 && unit <= 0x9fa5);
    if (!isLetter && unit != Ascii.Underscore && (i == 0 || <u32>(unit - Ascii.Zero) > 9)) return false;
  }
  return name != "" && name != ROOT_NODE && name != "time" && name != "timestamp";
}

/** A tablet has no database of its own, and goes to the session's. "" if the table is not there or its name is not plain. */
function tableNameOf(rows: ParameterRows, layout: InsertLayout): string {
  const name = layout.table;
  const isInCurrent = name.parts.length == 1 || name.qualifier.toLowerCase() == rows.statement.connection.currentCatalog;
  const table = name.last.toLowerCase();
  return isInCurrent && isPlainName(table) ? table : "";
}

function categoryOf(column: SchemaColumn): ColumnCategory {
  if (column.category == "FIELD") return ColumnCategory.Field;
  return column.category == "ATTRIBUTE" ? ColumnCategory.Attribute : ColumnCategory.Tag;
}

const KNOWN_CATEGORIES: string[] = ["TAG", "FIELD", "ATTRIBUTE"];

/**
 * A tablet with a column for each parameter but the time, or null if it might do other than the SQL would. A tablet creates a
 * table or column that is missing, where SQL fails or guesses a type, so all must be there already.
 */
export function tabletFor(rows: ParameterRows): Tablet | null {
  const layout = rows.sql.insert!;
  const schema = rows.schema;
  const isTableModel = rows.sql.isTableModel;
  if (!layout.isPlain || schema === null) return null;
  if (rows.parameters.length != (layout.columns.length > 0 ? layout.columns.length : schema.columns.length)) return null;
  const target = isTableModel ? tableNameOf(rows, layout) : schema.device;
  if (target == "") return null;

  const tablet = new Tablet(target, isTableModel, layout.isAligned);
  const seen = new Set<string>();
  for (let i = 0; i < rows.parameters.length; i++) {
    const column = rows.parameters[i].column;
    if (column === null || column.type == DataType.Unknown || seen.has(column.name)) return null;
    seen.add(column.name);
    if (rows.parameters[i].isTime) continue;
    if (!KNOWN_CATEGORIES.includes(column.category) || (isTableModel && !isPlainName(column.name))) return null;
    tablet.columns.push(new TabletColumn(column.spelling, column.type, categoryOf(column)));
  }
  return tablet.columns.some((column: TabletColumn): bool => column.category == ColumnCategory.Field) ? tablet : null;
}
