import { toUtf8 } from "../../host/answer";
import { Appetite } from "../../iotdb/session/bare-session";
import { DataType, dataTypeNamed } from "../../iotdb/data-type";
import { Failure } from "../../iotdb/failure";
import { Patience } from "../../iotdb/patience";
import { Query } from "../../iotdb/session/query";
import { RowReader } from "../../iotdb/session/row-reader";
import { TIME_LABEL } from "../../iotdb/results/rows";
import { Session } from "../../iotdb/session/session";
import { compareNames, lastSeparatorOf, nodeName } from "../syntax/path";
import { SchemaColumn, TIME_MARKER_PREFIX, TableSchema, timeMarkerAmong } from "./schema";

const MAX_KEPT_COLUMNS = 100_000;
/** Requests that are sent before their replies are read must fit the sockets' buffers. */
const MAX_QUESTIONS_AT_ONCE = 32;

/**
 * The columns of the tables that statements name. An entry has no age: whoever relies on one has the server or its reply confirm
 * it, and plans again if that fails.
 */
export class SchemaCache {
  /** Why the last `load` returned false. */
  failure: Failure | null = null;
  /** Counts executions, so that an entry can tell whether the present one read it. */
  round: i32 = 0;
  /** Counts changes, so that what is derived from an entry can be kept. */
  revision: i32 = 0;
  private readonly tables: Map<string, TableSchema> = new Map<string, TableSchema>();
  private keptColumns: i32 = 0;

  clear(): void {
    this.tables.clear();
    this.keptColumns = 0;
    this.revision++;
  }

  /** By a name as the server reads it. */
  find(table: string): TableSchema | null {
    return this.tables.has(table) ? this.tables.get(table) : null;
  }

  /** Reads those that it lacks, all in one trip; with `wantsFresh` also those of earlier rounds. */
  load(session: Session, patience: Patience, names: string[], wantsFresh: bool): bool {
    if (this.keptColumns > MAX_KEPT_COLUMNS) this.clear();
    const asked: string[] = [];
    const questions: Query[] = [];
    this.failure = null;
    for (let i = 0; i < names.length && this.failure === null; i++) {
      const known = this.find(names[i]);
      // What was missing may be there now, and no reply would show that.
      const isDue = known === null || (known.round != this.round && (wantsFresh || known.columns.length < 2));
      if (isDue && !asked.includes(names[i])) {
        asked.push(names[i]);
        questions.push(this.ask(session, patience, names[i]));
      }
      if (asked.length < MAX_QUESTIONS_AT_ONCE && i < names.length - 1) continue;
      while (asked.length > 0) this.keep(session, asked.shift(), questions.shift());
    }
    return this.failure === null;
  }

  /** Only sends the question. `keep` takes its answer. */
  ask(session: Session, patience: Patience, table: string): Query {
    return session.submit(
      toUtf8(session.options.isTableModel ? `DESC ${table}` : `SHOW TIMESERIES ${table}.*`),
      patience,
      Appetite.AllRows,
    );
  }

  keep(session: Session, table: string, question: Query): void {
    const list = new RowReader(session.collect(question));
    const schema = session.options.isTableModel ? readTable(list) : readDevice(list);
    const failure = list.failure;
    if (failure !== null && (failure.isImpatience || !session.isOpen)) {
      if (this.failure === null) this.failure = failure;
      return;
    }
    const kept = failure === null ? schema : new TableSchema(session.options.isTableModel);
    kept.isKnown = failure === null;
    kept.round = this.round;
    this.keptColumns += kept.columns.length + 1;
    this.tables.set(table, kept);
    this.revision++;
  }
}

function readTable(list: RowReader): TableSchema {
  const schema = new TableSchema(true);
  const nameAt = list.require("columnname");
  const typeAt = list.require("datatype");
  const categoryAt = list.find("category");
  const columns: SchemaColumn[] = [];
  while (list.next()) {
    const name = list.text(nameAt);
    columns.push(new SchemaColumn(name, dataTypeNamed(list.text(typeAt)), list.text(categoryAt), name));
  }
  const marker = timeMarkerAmong(columns.map<string>((column: SchemaColumn): string => column.name));
  if (marker >= 0) schema.timeMarker = columns[marker].name;
  for (let i = i32(marker >= 0); i < columns.length; i++) {
    if (i != marker) schema.add(columns[i]);
    else
      schema.add(
        new SchemaColumn(schema.timeMarker.slice(TIME_MARKER_PREFIX.length), DataType.Timestamp, "TIME", "time"),
        "time",
      );
  }
  return schema;
}

function readDevice(list: RowReader): TableSchema {
  const schema = new TableSchema(false);
  const pathAt = list.require("timeseries");
  const typeAt = list.require("datatype");
  const aliasAt = list.find("alias");
  const viewAt = list.find("viewtype");
  while (list.next()) {
    const path = list.text(pathAt);
    const separator = lastSeparatorOf(path);
    const node = path.slice(separator + 1);
    const category = list.text(viewAt) == "VIEW" ? "VIEW" : "FIELD";
    schema.device = path.slice(0, separator);
    schema.add(new SchemaColumn(nodeName(node), dataTypeNamed(list.text(typeAt)), category, node), list.text(aliasAt));
  }
  schema.columns.sort((a: SchemaColumn, b: SchemaColumn): i32 => compareNames(a.spelling, b.spelling));
  schema.columns.unshift(new SchemaColumn(TIME_LABEL, DataType.Timestamp, "TIME", TIME_LABEL));
  return schema;
}
