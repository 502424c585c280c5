import { Fault, isRefusal } from "../../convert/fault";
import { Value } from "../../convert/in/value";
import { TypeSettings } from "../../convert/settings";
import { DataType, dataTypeName } from "../../iotdb/data-type";
import { fitColumn, loadConstant } from "../insert/values";
import { laterTwinOf } from "../meaning/key-lookup";
import { SchemaColumn } from "../meaning/schema";
import { RowEdit } from "../plan/row-edit";
import { Node } from "../syntax/node";
import { quoteName } from "../syntax/quoting";
import { isBytesType } from "../values/types";
import { ComposedSql } from "../write/composed-sql";
import { keyComparison } from "./deletion-filters";

/** Why a constant cannot be stored in a column, or a warning; null if it fits. */
export function misfitOf(node: Node, column: SchemaColumn, settings: TypeSettings): Fault | null {
  const value = new Value(settings);
  const first = loadConstant(node, column.type, value);
  const fault = isRefusal(first) ? first : fitColumn(value, column);
  return fault === null
    ? null
    : new Fault(fault.sqlState, `The value (${column.name}, ${dataTypeName(column.type)}): ${fault.message}`);
}

/** One request of an edit: an INSERT that the planner writes, or a DELETE as the server reads it. */
export class RowWrite {
  constructor(
    readonly insertion: ComposedSql | null,
    readonly deletion: string,
    /** For the message if a later one fails. */
    readonly effect: string,
  ) {}
}

/** IoTDB can only add values to a row and delete it. This makes an UPDATE or DELETE of the row that was found out of those. */
export class RowWrites {
  fault: Fault | null = null;
  readonly writes: RowWrite[] = [];
  /** Finds a row that has the new key already. */
  rival: ComposedSql | null = null;
  /** Brings the row back, if it was deleted and cannot be written again. */
  repair: RowWrite | null = null;
  private readonly columns: SchemaColumn[];

  constructor(
    private readonly edit: RowEdit,
    private readonly settings: TypeSettings,
  ) {
    this.columns = edit.readColumns;
  }

  delete(row: Node[], effect: string): void {
    const edit = this.edit;
    const parts: string[] = [];
    for (let i = 0; i < this.columns.length; i++)
      if (this.columns[i].isKey)
        parts.push(edit.isTableModel ? keyComparison(this.columns[i], " = ", row[i]) : `time = ${row[i].bits}`);
    this.writes.push(
      new RowWrite(null, `DELETE FROM ${edit.table}${edit.isTableModel ? "" : ".*"} WHERE ${parts.join(" AND ")}`, effect),
    );
  }

  /** `found` has the row's columns, and after them the values that were computed from it. */
  update(found: Node[]): void {
    const columns = this.columns;
    const row = this.assign(found);
    const changed: bool[] = [];
    const cleared: string[] = [];
    let moves = false;
    let hasValue = false;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      changed.push(row[i] !== found[i] && !row[i].isNull);
      if (row[i] !== found[i] && column.isKey) moves = true;
      else if (row[i] !== found[i] && row[i].isNull) cleared.push(`${this.edit.table}.${quoteName(column.name, false)}`);
      if (!column.isKey && !row[i].isNull) hasValue = true;
    }
    this.checkAttributes(found, row);
    if (!hasValue && !this.edit.isTableModel)
      this.refuse("A device has no row whose measurements are all NULL; write DELETE to remove it");
    if (moves) this.move(found, row);
    else if (cleared.length > 0 && this.edit.isTableModel) this.rewrite(found, row);
    else {
      if (changed.includes(true)) this.writes.push(this.insertion(row, changed, "the values that are not NULL were written"));
      const deletion = `DELETE FROM ${cleared.join(", ")} WHERE time = ${row[0].bits}`;
      if (cleared.length > 0) this.writes.push(new RowWrite(null, deletion, ""));
    }
  }

  private refuse(message: string): void {
    if (this.fault === null) this.fault = new Fault("42000", message);
  }

  /** The new row. A column that keeps its value keeps its node. */
  private assign(found: Node[]): Node[] {
    const row = found.slice(0, this.columns.length);
    const assignments = this.edit.assignments;
    for (let i = 0, computed = row.length; i < assignments.length; i++) {
      const column = assignments[i].column;
      const value = assignments[i].value !== null ? assignments[i].value! : found[computed++];
      const place = this.columns.indexOf(column);
      const misfit = misfitOf(value, column, this.settings);
      if (isRefusal(misfit) && this.fault === null) this.fault = misfit;
      if (!this.isSame(value, row[place])) row[place] = value;
    }
    return row;
  }

  /** A tool writes back the date and time that it read, which in the repeated hour names the earlier instant. */
  private isSame(value: Node, old: Node): bool {
    if (value.isNull || old.isNull) return value.isNull == old.isNull;
    if (isBytesType(value.type)) return isBytesType(old.type) && value.withArgs([]).typed(old.type).equals(old);
    const isTicks = old.type == DataType.Timestamp && (value.type == DataType.Int32 || value.type == DataType.Int64);
    if (value.type != old.type && !isTicks) return false;
    const twin = laterTwinOf(value, this.settings);
    return value.bits == old.bits || (twin !== null && twin.bits == old.bits);
  }

  /** An attribute belongs to all rows with the same tags. */
  private checkAttributes(old: Node[], row: Node[]): void {
    let changesTags = false;
    for (let i = 0; i < row.length; i++) if (this.columns[i].isTag && row[i] !== old[i]) changesTags = true;
    for (let i = 0; i < row.length; i++) {
      const name = this.columns[i].name;
      if (this.columns[i].category != "ATTRIBUTE") continue;
      if (row[i] !== old[i])
        this.refuse(`The attribute ${name} belongs to all rows with these tags; set it in an UPDATE whose WHERE names only tags`);
      if (changesTags && !old[i].isNull)
        this.refuse(`With other tags the row would lose its attribute ${name}; INSERT the new row, and DELETE this one`);
    }
  }

  private move(old: Node[], row: Node[]): void {
    const rival = new ComposedSql(this.edit.isTableModel);
    let word = " WHERE ";
    rival.put(`SELECT ${quoteName(this.edit.schema.time!.name, this.edit.isTableModel)} FROM ${this.edit.tableForm}`);
    for (let i = 0; i < row.length; i++) {
      if (!this.columns[i].isKey) continue;
      rival.put(`${word}${quoteName(this.columns[i].name, this.edit.isTableModel)} = `);
      rival.putValue(row[i]);
      word = " AND ";
    }
    this.rival = rival;
    this.writes.push(this.wholeInsertion(row, "the row was written under its new key, and is still there under the old one"));
    this.delete(old, "");
  }

  /** Only deleting the row makes a field NULL. */
  private rewrite(old: Node[], row: Node[]): void {
    this.delete(old, "the row was deleted");
    this.writes.push(this.wholeInsertion(row, ""));
    this.repair = this.wholeInsertion(old, "");
  }

  private wholeInsertion(row: Node[], effect: string): RowWrite {
    const isWritten: bool[] = [];
    for (let i = 0; i < this.columns.length; i++) {
      const column = this.columns[i];
      isWritten.push(column.category == "FIELD" && !row[i].isNull);
      if (isWritten[i] && column.type == DataType.Unknown)
        this.refuse(`The row would have to be written again, and the driver cannot write ${column.name}`);
    }
    return this.insertion(row, isWritten, effect);
  }

  private insertion(row: Node[], isWritten: bool[], effect: string): RowWrite {
    const sql = new ComposedSql(this.edit.isTableModel);
    const columns: SchemaColumn[] = [];
    const values: Node[] = [];
    for (let i = 0; i < this.columns.length; i++) {
      if (!isWritten[i] && !this.columns[i].isKey) continue;
      columns.push(this.columns[i]);
      values.push(row[i]);
    }
    sql.put(`INSERT INTO ${this.edit.tableForm} (`);
    sql.putNames(columns);
    for (let i = 0; i < values.length; i++) {
      sql.put(i == 0 ? ") VALUES (" : ", ");
      sql.putValue(values[i]);
    }
    sql.put(")");
    return new RowWrite(sql, "", effect);
  }
}
