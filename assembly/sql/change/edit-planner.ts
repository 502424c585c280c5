import { isRefusal } from "../../convert/fault";
import { TableModelGetsRight } from "../../iotdb/releases";
import { Binder } from "../meaning/binder";
import { TableSchema } from "../meaning/schema";
import { Relation } from "../meaning/scope";
import { Plan } from "../plan/plan";
import { Assignment, RowEdit } from "../plan/row-edit";
import { integerConstant } from "../syntax/constants";
import { DottedName } from "../syntax/dotted-name";
import { Flag, Kind, Node, Query } from "../syntax/node";
import { Parser, TableSpelling } from "../syntax/parsers/parser";
import { Ascii } from "../../convert/text/ascii";
import { Splicer } from "../write/splicer";
import { DeletionFilters, keyComparison, whereInRange } from "./deletion-filters";
import { EditSyntax } from "./edit-syntax";
import { misfitOf } from "./row-writes";

const WHOLE_KEY = "a WHERE that gives the time and every tag a value";

/** UPDATE and DELETE: by a row's whole key the driver does them, and otherwise the server, as far as it can. */
export class EditPlanner extends Splicer {
  private readonly syntax: EditSyntax = new EditSyntax();

  constructor(
    private readonly binder: Binder,
    private readonly parser: Parser,
    private readonly plan: Plan,
  ) {
    super(binder.sql);
  }

  /** False if the statement is to go as it is written. */
  run(): bool {
    const syntax = this.syntax;
    const context = this.binder.context;
    const isEdit = syntax.read(this.parser);
    if (this.parser.fault !== null) return true;
    const isOnPath = !this.sql.isTableModel && syntax.relation.args.length > 0 && syntax.table.op != TableSpelling.Name;
    if (isOnPath && syntax.isDelete && syntax.relation.name == "") this.notePaths();
    if (!isEdit || this.plan.deletedPaths.length > 0) return false;
    if (context.serverNameOf(syntax.table) == "") this.fault = context.badDeviceFault(syntax.table);
    // No reply would show that the key has gained a tag.
    context.wantsFreshSchemas = true;
    if (this.fault !== null || !context.loadSchemas([syntax.table])) return true;
    const schema = context.schemaOf(syntax.table);
    if (schema === null || schema.time === null) return false;
    if (!this.sql.isTableModel && schema.columns.length < 2)
      return this.refuse(syntax.table, `There is no device ${context.deviceOf(syntax.table)}`, "42S02");
    const isPlanned = this.planOnTable(schema);
    if (isPlanned) this.plan.needsFlush = context.flushFor(syntax.table, TableModelGetsRight.recentDeletions);
    return isPlanned;
  }

  private refuse(site: Node, message: string, sqlState: string = "42000"): bool {
    this.binder.fail(site, sqlState, message);
    return true;
  }

  private notePaths(): void {
    const scanner = this.sql.scan(this.syntax.table.start);
    const path = new DottedName();
    do this.plan.deletedPaths.push(scanner.slice(path.read(scanner, true).start, path.end));
    while (scanner.takeSymbol(Ascii.Comma) && scanner.is("ROOT"));
  }

  private planOnTable(schema: TableSchema): bool {
    const syntax = this.syntax;
    const binder = this.binder;
    const condition = syntax.condition;
    const relation = binder.enterTables(new Query(), [syntax.relation]).relations[0];
    const isByKey = condition !== null && binder.findsOneTime(condition);
    if (!isByKey && !syntax.isDelete) return this.checkServersUpdate(relation);
    if (isByKey) this.planByKey(schema, condition!);
    const filters: Node[] = condition === null ? [] : binder.filtersOf(binder.bindWhere(condition));
    if (binder.fault !== null || !syntax.isDelete) return true;
    if (filters.length == 1 && filters[0].isConstant) {
      this.plan.edit = null;
      return true;
    }
    // By key too, for a user who may delete but not read.
    const isWritten = this.sql.isTableModel ? this.deleteFromTable(schema, filters) : this.deleteFromDevice(filters);
    if (isWritten || isByKey || binder.context.keepsMarkers) return isWritten || isByKey;
    if (!this.sql.isTableModel)
      return this.refuse(
        condition!,
        "IoTDB deletes a device's rows by their time alone; other conditions need Time = a value beside them",
      );
    // A later release may read more.
    if (!schema.hasTimeMarker) return false;
    return this.refuse(condition!, `IoTDB deletes by the time and by tags that equal a text; other conditions need ${WHOLE_KEY}`);
  }

  private checkServersUpdate(relation: Relation): bool {
    const columns = this.syntax.columns;
    for (let i = 0; i < columns.length; i++) {
      const field = relation.find(columns[i].name);
      if (field === null) return this.refuse(columns[i], `There is no column ${this.binder.quote(columns[i])}`, "42S22");
      if (field.column!.category != "ATTRIBUTE")
        return this.refuse(columns[i], `IoTDB changes ${field.name} one row at a time, so the UPDATE needs ${WHOLE_KEY}`);
    }
    return false;
  }

  private deleteFromTable(schema: TableSchema, filters: Node[]): bool {
    // Without a WHERE, some releases keep rows that are all NULL.
    const all = keyComparison(schema.time!, " <= ", integerConstant(i64.MAX_VALUE));
    const where = filters.length == 0 ? all : new DeletionFilters(this.binder).spell(new Node(Kind.And, filters));
    if (where !== null) this.put(`DELETE FROM ${this.binder.context.serverNameOf(this.syntax.table)} WHERE ${where}`);
    return where !== null;
  }

  private deleteFromDevice(filters: Node[]): bool {
    const ranges = new DeletionFilters(this.binder).rangesOf(new Node(Kind.And, filters));
    const opening = `DELETE FROM ${this.binder.context.serverNameOf(this.syntax.table)}.*`;
    for (let i = 0; ranges !== null && i < ranges.length; i += 2) {
      const text = opening + whereInRange(ranges[i], ranges[i + 1]);
      if (i == 0) this.put(text);
      else this.plan.furtherWrites.push(text);
    }
    return ranges !== null;
  }

  private planByKey(schema: TableSchema, condition: Node): void {
    const syntax = this.syntax;
    const context = this.binder.context;
    const edit = new RowEdit(context.serverNameOf(syntax.table), schema, syntax.isDelete, this.sql.isTableModel);
    const lookup = edit.lookup;
    lookup.put("SELECT ");
    lookup.putNames(edit.readColumns);
    for (let i = 0; i < syntax.columns.length; i++) this.assign(edit, syntax.columns[i], syntax.values[i]);
    lookup.put(" FROM ");
    lookup.copy(this.sql, syntax.relation, context.values);
    // An alias makes a path a table.
    if (syntax.table.op == TableSpelling.Path && syntax.relation.name == "") lookup.put(" device_row");
    lookup.put(" WHERE (");
    lookup.copy(this.sql, condition, context.values);
    lookup.put(")");
    this.plan.edit = edit;
  }

  private assign(edit: RowEdit, written: Node, expression: Node): void {
    const binder = this.binder;
    const field = binder.fieldOf(binder.bind(written));
    if (field === null) return;
    const column = field.column!;
    for (let i = 0; i < edit.assignments.length; i++)
      if (edit.assignments[i].column === column) this.refuse(written, `The statement sets ${column.name} twice`);
    const place = new Node(Kind.Opaque).at(expression);
    let value = binder.bind(expression);
    // These are compared with the row's own, and so need its types.
    if (column.category != "FIELD" || value.has(Flag.Sample)) value = binder.meet(value, column.type, written);
    if (value.contains(Kind.Aggregate)) this.refuse(expression, "An aggregate cannot stand in SET");
    edit.assignments.push(new Assignment(column, value.isConstant ? value.with(Flag.Now, false) : null));
    if (!value.isConstant) {
      edit.lookup.put(", ");
      edit.lookup.copy(this.sql, place, binder.context.values);
    }
    const misfit = value.isConstant && !value.has(Flag.Sample) ? misfitOf(value, column, binder.context.settings) : null;
    if (isRefusal(misfit)) this.refuse(expression, misfit!.message, misfit!.sqlState);
  }
}
