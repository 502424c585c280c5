import { TypeSettings } from "../../convert/settings";
import { BlockWriter } from "../../iotdb/results/block-writer";
import { DataType, isTextType } from "../../iotdb/data-type";
import { Page, ResultColumn, RowSource } from "../../iotdb/results/rows";
import { CatalogContext } from "./context";
import { CatalogTable } from "./inventory";
import { NameFilter } from "./name-filter";

const PAGE_ROWS = 1000;
/** A device's path can be far longer than the usual 128 characters. */
const DECLARED_TEXT_SIZE = 1024;

/** A column of a catalog function's result. */
export class Heading {
  isNullable: bool = true;

  constructor(
    readonly type: DataType,
    readonly label: string,
    readonly odbc2Label: string,
  ) {}

  notNull(): Heading {
    this.isNullable = false;
    return this;
  }
}

export function textHeading(label: string, odbc2Label: string = label): Heading {
  return new Heading(DataType.String, label, odbc2Label);
}

export function smallintHeading(label: string, odbc2Label: string = label): Heading {
  return new Heading(DataType.Int16, label, odbc2Label);
}

export function integerHeading(label: string, odbc2Label: string = label): Heading {
  return new Heading(DataType.Int32, label, odbc2Label);
}

/** The three columns that name a table or a procedure. */
export function nameHeadings(prefix: string): Heading[] {
  return [
    textHeading(prefix + "_CAT", prefix + "_QUALIFIER"),
    textHeading(prefix + "_SCHEM", prefix + "_OWNER"),
    textHeading(prefix + "_NAME").notNull(),
  ];
}

/** A result whose rows the driver writes, a page at a time. */
export abstract class CatalogRows extends RowSource {
  private writer: BlockWriter | null = null;

  constructor(headings: Heading[], settings: TypeSettings) {
    super();
    for (let i = 0; i < headings.length; i++) {
      const heading = headings[i];
      const column = new ResultColumn(settings.odbc2 ? heading.odbc2Label : heading.label, heading.type, i);
      column.isNullable = heading.isNullable;
      if (isTextType(heading.type)) column.size = DECLARED_TEXT_SIZE;
      this.columns.push(column);
    }
    this.writer = new BlockWriter(this.columns);
  }

  /** Writes the rows of the next item, if it has any; false once there are no more items. */
  protected abstract writeNext(row: BlockWriter): bool;

  nextPage(): Page | null {
    const writer = this.writer;
    if (writer === null || this.failure !== null) return null;
    let hasMore = true;
    while (hasMore && writer.rowCount < PAGE_ROWS) hasMore = this.writeNext(writer);
    if (!hasMore) this.close();
    return writer.rowCount > 0 ? writer.takePage() : null;
  }

  close(): void {
    this.writer = null;
  }
}

/** A result that has some rows for each of a list of tables. */
export abstract class RowsByTable extends CatalogRows {
  tables: CatalogTable[] = [];
  private position: i32 = 0;

  /** Lists the tables, with their columns. */
  search(context: CatalogContext, catalog: string | null, schema: string | null, table: NameFilter): RowSource {
    const inventory = context.openInventory();
    this.tables = context.findTables(inventory, catalog, false, schema, table, true);
    this.failure = inventory.failure;
    return this;
  }

  protected abstract writeTable(row: BlockWriter, table: CatalogTable): void;

  protected writeNext(row: BlockWriter): bool {
    if (this.position == this.tables.length) return false;
    this.writeTable(row, this.tables[this.position++]);
    return true;
  }
}
