import { Binder } from "../meaning/binder";
import { isTimeName } from "../meaning/schema";
import { Block, Relation } from "../meaning/scope";
import { Chain } from "../plan/chain";
import { planWithoutTable } from "../plan/no-table";
import { Origins } from "../plan/origins";
import { Plan, ScanColumn } from "../plan/plan";
import { StageBuilder } from "../plan/stages";
import { ClauseKind, Flag, Kind, Node, Query } from "../syntax/node";
import { TableSpelling } from "../syntax/parsers/parser";
import { StatementKind } from "../syntax/sql-text";
import { DevicePlanner } from "./device-planner";
import { DeviceFilters } from "./filters";
import { derivedTableOf, deviceInTableForm, hasServersSyntax, isOnPaths } from "./forms";
import { labelExpressions } from "./labels";
import { TreeWriter } from "./query-writer";

/** These look like columns, and are none. */
const SERVERS_WORDS: StaticArray<string> = ["NAN", "KEEP"];

/** Plans a tree-model query: on paths or in IoTDB's own syntax the server answers it, and standard SQL the driver finishes. */
export class TreePlanner {
  constructor(
    private readonly binder: Binder,
    private readonly plan: Plan,
    private readonly writer: TreeWriter,
  ) {}

  run(top: Query, tables: Node[]): void {
    let innermost = top;
    while (derivedTableOf(innermost) !== null) innermost = derivedTableOf(innermost)!;
    const hasWith = this.hasWith(top);
    const device: Node | null = hasWith ? null : deviceInTableForm(innermost);
    const isOnOwnPaths = !hasWith && isOnPaths(innermost);
    this.binder.usesSchemas = !isOnOwnPaths || this.binder.sql.markerCount > 0;
    if (device !== null && this.binder.context.serverNameOf(device.args[0]) == "")
      this.binder.fault = this.binder.context.badDeviceFault(device.args[0]);
    if (this.binder.fault !== null || (this.binder.usesSchemas && !this.binder.context.loadSchemas(tables))) return;
    if (device !== null && !this.exists(device.args[0])) return;
    const isServers = isOnOwnPaths || (device !== null && !this.isStandard(innermost, device));
    if (!isServers) this.finishStandard(top);
    else if (innermost === top) this.planServersOwn(top, device);
    else this.planRoundServersOwn(top, innermost, device);
  }

  private hasWith(top: Query): bool {
    for (let query: Query | null = top; query !== null; query = derivedTableOf(query))
      if (query.clause(ClauseKind.With) !== null) return true;
    return false;
  }

  private exists(table: Node): bool {
    const schema = this.binder.context.schemaOf(table);
    if (schema === null || schema.columns.length > 1) return true;
    this.binder.fail(table, "42S02", `There is no device ${this.binder.context.deviceOf(table)}`);
    return false;
  }

  /** A name such as `motor.speed` is a series below the device, which only the server can find. */
  private isStandard(query: Query, device: Node): bool {
    const table = device.args[0];
    const schema = this.binder.context.schemaOf(table);
    if (schema === null || hasServersSyntax(query)) return false;
    const items = query.partsOf(ClauseKind.Items);
    for (let i = 0; i < items.length; i++) {
      const qualifier = items[i].args[0].kind <= Kind.Star ? items[i].args[0].qualifier.toLowerCase() : "";
      if (
        qualifier != "" &&
        qualifier != device.name.toLowerCase() &&
        !`.${schema.device.toLowerCase().replaceAll("`", "")}`.endsWith(`.${qualifier.replaceAll("`", "")}`)
      )
        return false;
    }
    return true;
  }

  private finishStandard(query: Query): void {
    const binder = this.binder;
    const top = binder.bindQuery(query, null);
    if (binder.fault !== null) return;
    const last = top.innermost;
    const table = last.relations.length > 0 ? last.relations[0].table : null;
    if (table !== null && binder.context.serverNameOf(table) == "") binder.fault = binder.context.badDeviceFault(table);
    if (binder.fault !== null || (table !== null && !this.exists(table))) return;
    labelExpressions(binder, top);
    binder.passReliancesDown();
    if (!binder.sql.isExplain) this.plan.origins = new Origins(binder, top);
    if (last.relations.length == 0) return planWithoutTable(binder, this.plan, top, last);
    if (last.relations[0].schema === null)
      binder.fail(last.query, "42000", "The driver needs a device in table form here, whose measurements the server lists");
    if (binder.fault === null) new DevicePlanner(binder, this.plan, this.writer, new Chain(binder, this.plan, top, last)).run();
  }

  private bindServersOwn(query: Query, device: Node | null): Block {
    const binder = this.binder;
    const block = binder.enterTables(query, query.partsOf(ClauseKind.From));
    if (device !== null) this.writer.device = block.relations[0];
    for (let i = 0; i < query.args.length; i++) if (query.args[i].op != ClauseKind.From) binder.bindLoosely(query.args[i]);
    binder.bindLimits(block);
    if (device !== null && block.relations[0].schema !== null) {
      this.requireColumns(query.partsOf(ClauseKind.Items), block.relations[0]);
      this.requireColumns(query.partsOf(ClauseKind.Where), block.relations[0]);
    }
    return block;
  }

  private requireColumns(nodes: Node[], device: Relation): void {
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      const mayBeValue = node.has(Flag.DoubleQuoted) || SERVERS_WORDS.includes(node.name.toUpperCase());
      if (node.isColumn && node.bits < 0 && device.isCalled(node.qualifier) && !mayBeValue)
        this.binder.fail(node, "42S22", `There is no column ${this.binder.quote(node)}`);
      if (node.kind != Kind.Opaque) this.requireColumns(node.args, device);
    }
  }

  private planServersOwn(query: Query, device: Node | null): void {
    const block = this.bindServersOwn(query, device);
    const sql = this.binder.sql;
    if (this.binder.fault !== null) return;
    if (device !== null && query.isDistinct)
      this.binder.fail(
        query,
        "42000",
        "DISTINCT cannot stand beside IoTDB's own clauses and functions; move those into a derived table",
      );
    this.writer.write(query);
    const layout = this.writer.layout;
    if (layout.valueCount == 0 && sql.kind != StatementKind.Query)
      this.binder.fail(query, "42000", "SELECT ... INTO needs a measurement to write, beside the time");
    if (sql.kind != StatementKind.Query && block.limit == 0)
      this.binder.fail(query, "42000", "SELECT ... INTO cannot have a limit of 0");
    if (sql.isExplain || sql.kind != StatementKind.Query) return;
    // These give other columns than the select list's.
    if (!query.isServersOwn && query.clause(ClauseKind.GroupBy) === null) layout.namedCount = layout.valueCount;
    this.plan.layout = layout;
    const schema = device !== null ? block.relations[0].schema : null;
    if (schema !== null && this.binder.context.settings.labelsByName) layout.unlabelledPrefix = `${schema.device}.`;
    this.plan.expectsNoRows = block.limit == 0;
  }

  /** The inner query is sent first, since its columns are known only from the reply. */
  private planRoundServersOwn(top: Query, inner: Query, device: Node | null): void {
    const binder = this.binder;
    const columns = binder.context.replyColumns;
    if (columns === null) {
      this.writer.addedFilters = this.timeFiltersFor(top, inner);
      this.planServersOwn(inner, device);
      this.plan.awaitsColumns = true;
      return;
    }
    binder.knowAnswer(inner, columns);
    const first = binder.bindQuery(top, null);
    if (binder.fault !== null) return;
    const last = first.innermost;
    labelExpressions(binder, first);
    const chain = new Chain(binder, this.plan, first, last);
    const builder = new StageBuilder(binder, chain.innermost);
    const fields = chain.innermost.relations[0].fields;
    chain.buildOuterStages();
    for (let i = 0; i < fields.length; i++) {
      builder.inputs.append(fields[i].node);
      this.plan.scan.push(new ScanColumn("", fields[i].type));
    }
    this.plan.stages.unshift(builder.build(chain.wanted));
  }

  /** The time range of the query round a plain listing, which need not be read whole then. */
  private timeFiltersFor(top: Query, inner: Query): Node[] {
    let outer = top;
    while (derivedTableOf(outer) !== inner) outer = derivedTableOf(outer)!;
    const items = inner.partsOf(ClauseKind.Items);
    const isPlain =
      !inner.isServersOwn && inner.limit === null && inner.offset === null && inner.clause(ClauseKind.GroupBy) === null;
    const where = outer.partsOf(ClauseKind.Where);
    if (!isPlain || where.length == 0 || outer.partsOf(ClauseKind.From)[0].args.length > 1) return [];
    for (let i = 0; i < items.length; i++) if (items[i].contains(Kind.Call) || isTimeName(items[i].name)) return [];
    // A stand-in for the derived table, of which only the time is known.
    const relation = new Node(Kind.Relation, [new Node(Kind.Table, [], TableSpelling.Pattern)]);
    relation.name = outer.partsOf(ClauseKind.From)[0].name;
    this.binder.enterTables(outer, [relation]);
    const filters = new DeviceFilters(this.binder);
    const conditions = this.binder.filtersOf(this.binder.bind(where[0]));
    const ranges: Node[] = [];
    for (let i = 0; i < conditions.length; i++) {
      const range = filters.timeRangeOf(conditions[i]);
      if (range !== null) ranges.push(withoutQualifiers(range));
    }
    return ranges;
  }
}

function withoutQualifiers(node: Node): Node {
  if (node.isConstant) return node;
  const twin = node.withArgs(node.args.map<Node>((part: Node): Node => withoutQualifiers(part)));
  twin.qualifier = "";
  return twin;
}
