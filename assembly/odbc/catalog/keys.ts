import { SQL_FALSE, SQL_INDEX_OTHER, SQL_PC_NOT_PSEUDO, SQL_SCOPE_SESSION, SQL_TABLE_STAT } from "../../../idl/odbc-constants";
import { TypeSettings } from "../../convert/settings";
import { BlockWriter } from "../../iotdb/results/block-writer";
import { Heading, RowsByTable, integerHeading, nameHeadings, smallintHeading, textHeading } from "./catalog-rows";
import { typeAndSizeHeadings, writeTypeAndSize } from "./columns";
import { CatalogContext } from "./context";
import { CatalogColumn, CatalogTable } from "./inventory";

/** The name of every table's key, and of the index that stands for it. */
const KEY_NAME = "PRIMARY";

/** SQLPrimaryKeys. */
export class PrimaryKeyRows extends RowsByTable {
  constructor(settings: TypeSettings) {
    super(
      nameHeadings("TABLE").concat([
        textHeading("COLUMN_NAME").notNull(),
        smallintHeading("KEY_SEQ").notNull(),
        textHeading("PK_NAME"),
      ]),
      settings,
    );
  }

  protected writeTable(row: BlockWriter, table: CatalogTable): void {
    const key = table.key;
    for (let i = 0; i < key.length; i++) {
      row.text(table.catalog).none().text(table.name);
      row
        .text(key[i].name)
        .number(i + 1)
        .text(KEY_NAME);
    }
  }
}

/** SQLStatistics. The server keeps no counts, and the key is the only index. */
export class StatisticsRows extends RowsByTable {
  constructor(settings: TypeSettings) {
    super(
      nameHeadings("TABLE").concat([
        smallintHeading("NON_UNIQUE"),
        textHeading("INDEX_QUALIFIER"),
        textHeading("INDEX_NAME"),
        smallintHeading("TYPE").notNull(),
        smallintHeading("ORDINAL_POSITION", "SEQ_IN_INDEX"),
        textHeading("COLUMN_NAME"),
        textHeading("ASC_OR_DESC", "COLLATION"),
        integerHeading("CARDINALITY"),
        integerHeading("PAGES"),
        textHeading("FILTER_CONDITION"),
      ]),
      settings,
    );
  }

  protected writeTable(row: BlockWriter, table: CatalogTable): void {
    row.text(table.catalog).none().text(table.name);
    row.none().none().none().number(SQL_TABLE_STAT).noneToEnd();
    const key = table.key;
    for (let i = 0; i < key.length; i++) {
      row.text(table.catalog).none().text(table.name);
      row.number(SQL_FALSE).none().text(KEY_NAME).number(SQL_INDEX_OTHER);
      row
        .number(i + 1)
        .text(key[i].name)
        .noneToEnd();
    }
  }
}

export function rowIdHeadings(): Heading[] {
  const names = [smallintHeading("SCOPE"), textHeading("COLUMN_NAME").notNull()];
  return names.concat(typeAndSizeHeadings()).concat([smallintHeading("PSEUDO_COLUMN")]);
}

/** SQLSpecialColumns for SQL_BEST_ROWID. A row's key never changes, so it serves every scope. */
export class RowIdRows extends RowsByTable {
  constructor(
    private readonly context: CatalogContext,
    private readonly admitsNullable: bool,
  ) {
    super(rowIdHeadings(), context.settings);
  }

  protected writeTable(row: BlockWriter, table: CatalogTable): void {
    // These rows name no table, so those of namesakes in several catalogs would read as one key.
    if (this.tables.length > 1) return;
    const key = table.key;
    // The time without the tags would not tell rows apart.
    if (!this.admitsNullable && key.some((column: CatalogColumn): bool => column.isNullable)) return;
    for (let i = 0; i < key.length; i++) {
      row.number(SQL_SCOPE_SESSION).text(key[i].name);
      writeTypeAndSize(row, this.context.describe(key[i]));
      row.number(SQL_PC_NOT_PSEUDO);
    }
  }
}
