import { SQL_NO_NULLS, SQL_NULLABLE } from "../../../idl/odbc-constants";
import { TypeSettings } from "../../convert/settings";
import { describeType } from "../../convert/types";
import { fixedSizeOf } from "../../iotdb/data-type";
import { RowSource } from "../../iotdb/rows";
import { BlockWriter } from "./block-writer";
import { CatalogRows, Heading, integerHeading, smallintHeading, textHeading } from "./catalog-rows";
import { CatalogContext } from "./context";
import { CatalogTable } from "./inventory";
import { NameFilter } from "./name-filter";
import { writeVerboseType } from "./type-list";

/** SQLColumns. */
export function listColumns(
  context: CatalogContext,
  catalog: string | null,
  schema: string | null,
  table: string | null,
  column: string | null,
): RowSource {
  const rows = new ColumnRows(context.settings, context.pattern(column));
  if (!context.admitsSchema(schema)) return rows;
  const inventory = context.openInventory();
  rows.tables = inventory.tables(context.catalog(catalog, false), context.pattern(table), true);
  rows.failure = inventory.failure;
  return rows;
}

function columnHeadings(): Heading[] {
  return [
    textHeading("TABLE_CAT", "TABLE_QUALIFIER"),
    textHeading("TABLE_SCHEM", "TABLE_OWNER"),
    textHeading("TABLE_NAME").notNull(),
    textHeading("COLUMN_NAME").notNull(),
    smallintHeading("DATA_TYPE").notNull(),
    textHeading("TYPE_NAME").notNull(),
    integerHeading("COLUMN_SIZE", "PRECISION"),
    integerHeading("BUFFER_LENGTH", "LENGTH"),
    smallintHeading("DECIMAL_DIGITS", "SCALE"),
    smallintHeading("NUM_PREC_RADIX", "RADIX"),
    smallintHeading("NULLABLE").notNull(),
    textHeading("REMARKS"),
    textHeading("COLUMN_DEF"),
    smallintHeading("SQL_DATA_TYPE").notNull(),
    smallintHeading("SQL_DATETIME_SUB"),
    integerHeading("CHAR_OCTET_LENGTH"),
    integerHeading("ORDINAL_POSITION").notNull(),
    textHeading("IS_NULLABLE"),
  ];
}

class ColumnRows extends CatalogRows {
  tables: CatalogTable[] = [];
  private position: i32 = 0;

  constructor(
    private readonly settings: TypeSettings,
    private readonly filter: NameFilter,
  ) {
    super(columnHeadings(), settings);
  }

  protected writeNext(row: BlockWriter): bool {
    if (this.position == this.tables.length) return false;
    const table = this.tables[this.position++];
    for (let i = 0; i < table.columns.length; i++) {
      const column = table.columns[i];
      if (!this.filter.matches(column.name)) continue;
      const type = describeType(column.type, this.settings);
      row.text(table.catalog).none().text(table.name).text(column.name);
      row.number(type.sqlType).text(type.name).number(type.size).number(type.octetLength);
      row.optionalNumber(type.digits).optionalNumber(type.radix);
      row
        .number(column.isNullable ? SQL_NULLABLE : SQL_NO_NULLS)
        .optionalText(column.remarks)
        .none();
      writeVerboseType(row, type);
      row.optionalNumber(fixedSizeOf(column.type) == 0 ? type.octetLength : -1);
      row.number(i + 1).text(column.isNullable ? "YES" : "NO");
    }
    return true;
  }
}
