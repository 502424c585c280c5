import { TIME_LABEL } from "../../iotdb/results/rows";
import { DescribedColumn } from "../handles/cursor/described-column";
import { CatalogTable } from "./inventory";

/** SQL Server's column attribute. .NET asks every driver for it when it wants a result's key. */
export const SQL_CA_SS_COLUMN_KEY = 1212;
/** If .NET finds no key, it tries again with the table's name as the query quoted it, or did not. */
const TRIES = 2;

/**
 * .NET finds a result's key by asking its columns for SQL_CA_SS_COLUMN_KEY, then SQLPrimaryKeys, and if that lists nothing,
 * SQLStatistics. It takes a key's columns for unique even if the result lacks the others, and then merges or refuses rows.
 * Part of a key is no key, so those two calls list nothing for such a result.
 */
export class KeyInquiry {
  private static connectionId: i32 = 0;
  private static columns: DescribedColumn[] = [];
  private static triesLeft: i32 = 0;
  private static hasWithheld: bool = false;

  static begin(connectionId: i32, columns: DescribedColumn[]): void {
    KeyInquiry.connectionId = connectionId;
    KeyInquiry.columns = columns;
    KeyInquiry.triesLeft = TRIES * countTables(columns);
    KeyInquiry.hasWithheld = false;
  }

  /** Of the tables that SQLPrimaryKeys has found, those whose key it lists. */
  static forPrimaryKeys(connectionId: i32, tables: CatalogTable[]): CatalogTable[] {
    if (connectionId != KeyInquiry.connectionId) return tables;
    const isOpen = KeyInquiry.triesLeft > 0;
    KeyInquiry.hasWithheld = isOpen && tables.some((table: CatalogTable): bool => !holdsKeyOf(table, KeyInquiry.columns));
    const listed: CatalogTable[] = KeyInquiry.hasWithheld ? [] : tables;
    KeyInquiry.triesLeft = isOpen && listed.length == 0 ? KeyInquiry.triesLeft - 1 : 0;
    return listed;
  }

  static forStatistics(connectionId: i32, tables: CatalogTable[]): CatalogTable[] {
    if (connectionId != KeyInquiry.connectionId || !KeyInquiry.hasWithheld) return tables;
    KeyInquiry.hasWithheld = false;
    return [];
  }
}

/** .NET tries each base table in turn, and takes the empty name of an expression's for one. */
function countTables(columns: DescribedColumn[]): i32 {
  const names = new Set<string>();
  for (let i = 0; i < columns.length; i++) names.add(columns[i].origin === null ? "" : columns[i].origin!.table.name);
  return names.size;
}

/** The server's own result for a path has a row for each time, unless it has a column for the device. */
function isAlignedByTime(columns: DescribedColumn[]): bool {
  for (let i = 0; i < columns.length; i++)
    if (columns[i].origin !== null || (i == 0 ? columns[i].baseName != TIME_LABEL : columns[i].label == "Device")) return false;
  return columns.length > 0;
}

/** A join repeats a table's rows, so there even its whole key is none of the result. */
function holdsKeyOf(table: CatalogTable, columns: DescribedColumn[]): bool {
  const names: string[] = isAlignedByTime(columns) ? [TIME_LABEL] : [];
  for (let i = 0; i < columns.length; i++) {
    const origin = columns[i].origin;
    if (origin !== null && origin.table.isAlone) names.push(origin.name);
  }
  const key = table.key;
  for (let i = 0; i < key.length; i++) if (!names.includes(key[i].name)) return false;
  return true;
}
