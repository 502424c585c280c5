import { DataType } from "../../iotdb/data-type";
import { TIME_LABEL } from "../../iotdb/results/rows";
import { SqlContext } from "../meaning/context";
import { SchemaColumn, TableSchema, isTimeName } from "../meaning/schema";
import { InsertLayout } from "../syntax/insert-layout";
import { Node } from "../syntax/node";
import { TableSpelling, tableOf } from "../syntax/parsers/parser";
import { SqlText } from "../syntax/sql-text";

/** The table of an INSERT with VALUES, and the column for each place in a row. */
export class InsertTarget {
  readonly table: Node;
  schema: TableSchema | null = null;
  /** Null for one that the server does not have yet. */
  readonly columns: Array<SchemaColumn | null> = [];
  private readonly layout: InsertLayout;

  constructor(private readonly sql: SqlText) {
    this.layout = sql.insert!;
    this.table = tableOf(sql.insert!.table, sql.isTableModel);
  }

  /** A statement on a path keeps the meaning that the server gives its literals. */
  get isOnPath(): bool {
    return !this.sql.isTableModel && this.table.op != TableSpelling.Name;
  }

  /** Its time column is called `time`, and the statement does not list it. */
  get lacksTime(): bool {
    const schema = this.schema;
    const time: SchemaColumn | null = schema === null ? null : schema.find("time");
    return time !== null && time.isTime && !this.columns.includes(time);
  }

  columnAt(place: i32): SchemaColumn | null {
    return <u32>place < <u32>this.columns.length ? this.columns[place] : null;
  }

  /** False if the server could not be asked. */
  load(context: SqlContext): bool {
    const needsSchema = !this.isOnPath || this.sql.markerCount > 0;
    if (needsSchema && !context.loadSchemas([this.table])) return false;
    const schema = needsSchema ? context.schemaOf(this.table) : null;
    const names = this.layout.columns;
    this.schema = schema;
    this.columns.length = 0;
    for (let i = 0; i < names.length; i++)
      this.columns.push(schema !== null ? schema.find(names[i]) : this.timeIfNamed(names[i]));
    if (names.length == 0 && schema !== null && !this.isOnPath)
      for (let i = 0; i < schema.columns.length; i++) this.columns.push(schema.columns[i]);
    return true;
  }

  private timeIfNamed(name: string): SchemaColumn | null {
    const isTime = this.sql.isTableModel ? name.toLowerCase() == "time" : isTimeName(name);
    return isTime ? new SchemaColumn(TIME_LABEL, DataType.Timestamp, "TIME", TIME_LABEL) : null;
  }
}
