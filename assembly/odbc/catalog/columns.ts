import { SQL_NO_NULLS, SQL_NULLABLE } from "../../../idl/odbc-constants";
import { TypeInfo } from "../../convert/types";
import { BlockWriter } from "../../iotdb/results/block-writer";
import { fixedSizeOf } from "../../iotdb/data-type";
import { RowSource } from "../../iotdb/results/rows";
import { Heading, RowsByTable, integerHeading, nameHeadings, smallintHeading, textHeading } from "./catalog-rows";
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
  return new ColumnRows(context, context.pattern(column)).search(context, catalog, schema, context.pattern(table));
}

/** DATA_TYPE to DECIMAL_DIGITS, which several results share. */
export function typeAndSizeHeadings(): Heading[] {
  return [
    smallintHeading("DATA_TYPE").notNull(),
    textHeading("TYPE_NAME").notNull(),
    integerHeading("COLUMN_SIZE", "PRECISION"),
    integerHeading("BUFFER_LENGTH", "LENGTH"),
    smallintHeading("DECIMAL_DIGITS", "SCALE"),
  ];
}

export function writeTypeAndSize(row: BlockWriter, type: TypeInfo): void {
  row.number(type.sqlType).text(type.name).number(type.size).number(type.octetLength).optionalNumber(type.digits);
}

/** What follows the names, for a column of a table or of a procedure. */
export function columnFactHeadings(): Heading[] {
  return typeAndSizeHeadings().concat([
    smallintHeading("NUM_PREC_RADIX", "RADIX"),
    smallintHeading("NULLABLE").notNull(),
    textHeading("REMARKS"),
    textHeading("COLUMN_DEF"),
    smallintHeading("SQL_DATA_TYPE").notNull(),
    smallintHeading("SQL_DATETIME_SUB"),
    integerHeading("CHAR_OCTET_LENGTH"),
    integerHeading("ORDINAL_POSITION").notNull(),
    textHeading("IS_NULLABLE"),
  ]);
}

class ColumnRows extends RowsByTable {
  constructor(
    private readonly context: CatalogContext,
    private readonly filter: NameFilter,
  ) {
    super(
      nameHeadings("TABLE")
        .concat([textHeading("COLUMN_NAME").notNull()])
        .concat(columnFactHeadings()),
      context.settings,
    );
  }

  protected writeTable(row: BlockWriter, table: CatalogTable): void {
    for (let i = 0; i < table.columns.length; i++) {
      const column = table.columns[i];
      if (!this.filter.matches(column.name)) continue;
      const type = this.context.describe(column);
      row.text(table.catalog).none().text(table.name).text(column.name);
      writeTypeAndSize(row, type);
      row.optionalNumber(type.radix);
      row
        .number(column.isNullable ? SQL_NULLABLE : SQL_NO_NULLS)
        .optionalText(column.remarks)
        .none();
      writeVerboseType(row, type);
      row.optionalNumber(fixedSizeOf(column.type) == 0 ? type.octetLength : -1);
      row.number(i + 1).text(column.isNullable ? "YES" : "NO");
    }
  }
}
