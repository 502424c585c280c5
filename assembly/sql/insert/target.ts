import { DataType } from "../../iotdb/data-type";
import { TIME_LABEL } from "../../iotdb/results/rows";
import { SqlContext } from "../meaning/context";
import { SchemaColumn, TableSchema, isTimeName } from "../meaning/schema";
import { InsertLayout, readInsertTarget } from "../syntax/insert-layout";
import { Node } from "../syntax/node";
import { Scanner } from "../syntax/scanner";
import { TableSpelling, tableOf } from "../syntax/parsers/parser";
import { spellColumn } from "../syntax/quoting";
import { SqlText } from "../syntax/sql-text";
import { Splicer } from "../write/splicer";

/** The table of an INSERT, and the column for each place in a row. */
export class InsertTarget {
  readonly table: Node;
  schema: TableSchema | null = null;
  /** Null for one that the server does not have yet. */
  readonly columns: Array<SchemaColumn | null> = [];

  constructor(
    private readonly sql: SqlText,
    private readonly layout: InsertLayout = sql.insert!,
  ) {
    this.table = tableOf(layout.table, sql.isTableModel);
  }

  /** A statement on a path keeps the meaning that the server gives its literals. */
  get isOnPath(): bool {
    return !this.sql.isTableModel && this.table.op != TableSpelling.Name;
  }

  /** The time column of a table, if the statement leaves it out. */
  get omittedTime(): SchemaColumn | null {
    const time: SchemaColumn | null = this.schema === null ? null : this.schema!.time;
    return this.sql.isTableModel && time !== null && !this.columns.includes(time) ? time : null;
  }

  get listsField(): bool {
    return this.columns.some((column: SchemaColumn | null): bool => column === null || column.category == "FIELD");
  }

  /**
   * A field to add to the list, or "". Naming a marker makes the server refuse the statement if the table was made anew without
   * one, and some releases take no row that lists no field.
   */
  get spareField(): string {
    const schema = this.schema;
    if (schema === null || schema.hasTimeMarker) return schema === null ? "" : schema.timeMarker;
    const first = this.listsField ? -1 : schema.columns.findIndex((column: SchemaColumn): bool => column.category == "FIELD");
    return first < 0 ? "" : schema.columns[first].name;
  }

  /** A table's columns as the server calls them, in their own order or that of `places`. */
  spellColumns(places: i32[] | null = null): string {
    const names: string[] = [];
    for (let i = 0; i < this.columns.length; i++) {
      const place = places === null ? i : places[i];
      names.push(spellColumn(this.columns[place] === null ? this.layout.columns[place] : this.columns[place]!.spelling));
    }
    return names.join(", ");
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

/** The text before the query of an INSERT with SELECT. */
export function writeInsertOpening(writer: Splicer, context: SqlContext, queryStart: i32): void {
  const sql = writer.sql;
  const scanner = new Scanner(sql.text, true).open(sql.start, queryStart);
  const layout: InsertLayout | null = scanner.next() ? readInsertTarget(scanner) : null;
  const target: InsertTarget | null = layout === null ? null : new InsertTarget(sql, layout);
  if (target === null || !target.load(context) || target.schema === null || !target.schema!.hasTimeMarker)
    return writer.copy(sql.start, queryStart);
  writer.put(`INSERT INTO ${context.serverNameOf(target.table)} (${target.spellColumns()}) `);
}
