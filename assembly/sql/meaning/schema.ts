import { DataType } from "../../iotdb/data-type";

/** Starts the name of a field whose name and place are those that the user gave the time column. */
export const TIME_MARKER_PREFIX = "odbc_time_";

/** Its place among a table's columns, or -1. It does not count beside a column of the name that it records. */
export function timeMarkerAmong(names: string[]): i32 {
  const place = names.findIndex((name: string): bool => name.startsWith(TIME_MARKER_PREFIX));
  const name = place < 0 ? "" : names[place].slice(TIME_MARKER_PREFIX.length);
  return name != "" && names[0] == "time" && names.lastIndexOf(name) <= 0 ? place : -1;
}

export class SchemaColumn {
  readonly isTime: bool;
  readonly isTag: bool;

  constructor(
    readonly name: string,
    readonly type: DataType,
    /** TIME, TAG, ATTRIBUTE or FIELD; in the tree model also VIEW. */
    readonly category: string,
    /** What the server calls it; in the tree model, with the back quotes that a path needs. */
    readonly spelling: string,
  ) {
    this.isTime = category == "TIME";
    this.isTag = category == "TAG";
  }

  get isKey(): bool {
    return this.isTime || this.isTag;
  }
}

/** The server lets no measurement have either name. */
export function isTimeName(name: string): bool {
  const folded = name.length == "time".length || name.length == "timestamp".length ? name.toLowerCase() : "";
  return folded == "time" || folded == "timestamp";
}

/** A table's columns in their order, or a device's time and measurements in the catalog's. */
export class TableSchema {
  readonly columns: SchemaColumn[] = [];
  /** The server described it. If it would not, the statement goes without types and brings the error itself. */
  isKnown: bool = false;
  /** The path of a device that has series, as the server spells it. */
  device: string = "";
  /** Which of the cache's rounds read it. */
  round: i32 = 0;
  /** The field that records the time column's name and place, which is not among `columns`; or "". */
  timeMarker: string = "";
  private readonly byName: Map<string, SchemaColumn> = new Map<string, SchemaColumn>();

  constructor(private readonly isTableModel: bool) {}

  get hasTimeMarker(): bool {
    return this.timeMarker != "";
  }

  get time(): SchemaColumn | null {
    const place = this.columns.findIndex((column: SchemaColumn): bool => column.isTime);
    return place < 0 ? null : this.columns[place];
  }

  add(column: SchemaColumn, alias: string = ""): void {
    this.columns.push(column);
    this.byName.set(column.name, column);
    if (alias != "") this.byName.set(alias, column);
  }

  /** A measurement also goes by its series' alias, and by its label, which is its full path. */
  find(name: string): SchemaColumn | null {
    if (!this.isTableModel && isTimeName(name)) return this.columns.length > 0 ? this.columns[0] : null;
    const key = this.isTableModel ? name.toLowerCase() : name;
    if (this.byName.has(key)) return this.byName.get(key);
    if (this.isTableModel || !name.startsWith(this.device + ".")) return null;
    const node = name.slice(this.device.length + 1);
    for (let i = 1; i < this.columns.length; i++) if (this.columns[i].spelling == node) return this.columns[i];
    return null;
  }

  labelOf(column: SchemaColumn): string {
    return this.isTableModel || column.isTime ? column.name : `${this.device}.${column.spelling}`;
  }
}
