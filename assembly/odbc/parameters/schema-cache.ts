import { clock_monotonic_ms } from "../../../build/generated/core/host";
import { DataType, dataTypeNamed } from "../../iotdb/data-type";
import { Failure } from "../../iotdb/failure";
import { Patience } from "../../iotdb/patience";
import { RowReader } from "../../iotdb/row-reader";
import { TIME_LABEL } from "../../iotdb/rows";
import { Appetite, Session } from "../../iotdb/session";
import { lastSeparatorOf, nodeName } from "../../sql/tree-path";
import { InsertProof } from "./insert-proof";

/** Long enough to serve a burst of statements, and short enough for another client's change to show soon. */
const KEPT_MS = 2000;
const MAX_KEPT_TABLES = 256;

export class SchemaColumn {
  constructor(
    readonly name: string,
    readonly type: DataType,
    /** TIME, TAG, ATTRIBUTE or FIELD. */
    readonly category: string,
    /** In the tree model, with the back quotes that a path needs. */
    readonly spelling: string,
  ) {}
}

/** A table's columns in their order, or a device's time and measurements. */
export class TableSchema {
  readonly columns: SchemaColumn[] = [];
  /** The path of a device that has series, as the server spells it. */
  device: string = "";
  proof: InsertProof | null = null;
  private readonly byName: Map<string, SchemaColumn> = new Map<string, SchemaColumn>();

  constructor(
    readonly readAtMs: i64,
    private readonly isTableModel: bool,
  ) {}

  add(column: SchemaColumn): void {
    this.columns.push(column);
    this.byName.set(column.name, column);
  }

  find(name: string): SchemaColumn | null {
    const folded = name.toLowerCase();
    if (!this.isTableModel && (folded == "time" || folded == "timestamp")) return this.columns[0];
    const key = this.isTableModel ? folded : name;
    return this.byName.has(key) ? this.byName.get(key) : null;
  }
}

/** The types of the columns that parameters stand for. The server describes no statement, so the driver asks for its tables. */
export class SchemaCache {
  /** Why the last `get` returned null. */
  failure: Failure | null = null;
  private readonly tables: Map<string, TableSchema> = new Map<string, TableSchema>();

  clear(): void {
    this.tables.clear();
  }

  /** A table that the server refuses to describe has no columns here: the statement itself will bring the error. */
  get(session: Session, patience: Patience, table: string): TableSchema | null {
    const nowMs = clock_monotonic_ms();
    if (this.tables.has(table) && nowMs - this.tables.get(table).readAtMs < KEPT_MS) return this.tables.get(table);
    const isTableModel = session.options.isTableModel;
    const schema = new TableSchema(nowMs, isTableModel);
    const list = new RowReader(
      session.executeText(isTableModel ? `DESC ${table}` : `SHOW TIMESERIES ${table}.*`, patience, Appetite.AllRows),
    );
    const nameAt = list.require(isTableModel ? "columnname" : "timeseries");
    const typeAt = list.require("datatype");
    const categoryAt = list.find(isTableModel ? "category" : "viewtype");
    if (!isTableModel) schema.add(new SchemaColumn(TIME_LABEL, DataType.Timestamp, "TIME", TIME_LABEL));
    while (list.next()) {
      const text = list.text(nameAt);
      const type = dataTypeNamed(list.text(typeAt));
      if (isTableModel) {
        schema.add(new SchemaColumn(text, type, list.text(categoryAt), text));
        continue;
      }
      const separator = lastSeparatorOf(text);
      const node = text.slice(separator + 1);
      schema.device = text.slice(0, separator);
      schema.add(new SchemaColumn(nodeName(node), type, list.text(categoryAt) == "VIEW" ? "VIEW" : "FIELD", node));
    }
    const failure = list.failure;
    this.failure = failure;
    if (failure !== null) return failure.isImpatience || !session.isOpen ? null : schema;
    if (this.tables.size == MAX_KEPT_TABLES) this.clear();
    this.tables.set(table, schema);
    return schema;
  }
}
