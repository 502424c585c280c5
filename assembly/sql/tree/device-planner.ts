import { DataType } from "../../iotdb/data-type";
import { TIME_LABEL } from "../../iotdb/results/rows";
import { Binder } from "../meaning/binder";
import { Block, Field, NO_LIMIT, Relation } from "../meaning/scope";
import { Chain } from "../plan/chain";
import { Gathering, Plan, ScanColumn } from "../plan/plan";
import { Slots, StageBuilder } from "../plan/stages";
import { truthConstant } from "../syntax/constants";
import { Comparison, Flag, Kind, Node } from "../syntax/node";
import { quoteName } from "../syntax/quoting";
import { Aggregation, Scalar } from "../values/scalars";
import { isMomentType, isNumberType } from "../values/types";
import { TREE_AGGREGATES } from "./expression-writer";
import { DeviceFilters, Subject, rejectsEmptyRows } from "./filters";
import { TreeWriter } from "./query-writer";

/** The server gives only rows in which a measurement that the query names has a value. This names them all, and is always true. */
const ALL_ROWS = "(* IS NULL) IS NOT NULL";

function collect(node: Node, kind: Kind, found: Slots): void {
  if (node.kind == kind) found.slotOf(node);
  else for (let i = 0; i < node.args.length; i++) collect(node.args[i], kind, found);
}

/** Whether it can make something of a NULL. */
function seesNulls(node: Node): bool {
  const kind = node.kind;
  if (kind == Kind.IsNull || kind == Kind.Case || (kind == Kind.Call && (node.op == Scalar.Coalesce || node.op == Scalar.Concat)))
    return true;
  return node.args.some((part: Node): bool => seesNulls(part));
}

/** Only such a listing may leave out the rows in which all the measurements that it names are NULL. */
function isPlainListing(block: Block): bool {
  if (block.isGrouped || block.isDistinct) return false;
  return !block.results.concat(block.filters).some((node: Node): bool => seesNulls(node));
}

/** A filter without a bare or negated measurement, on which the server fails. */
function spelledOut(node: Node): Node {
  if (node.kind == Kind.And || node.kind == Kind.Or)
    return node.withArgs(node.args.map<Node>((part: Node): Node => spelledOut(part)));
  if (node.kind != Kind.Column && node.kind != Kind.Not) return node.isConstant ? node : node.withArgs(node.args);
  return new Node(Kind.Compare, [node.isColumn ? node : node.args[0], truthConstant(node.isColumn)], Comparison.Equal).at(node);
}

/** Plans standard SQL on a device: the server picks rows and columns and aggregates where it can, and the driver does the rest. */
export class DevicePlanner {
  private readonly block: Block;
  private readonly device: Relation;
  private readonly pushed: Node[] = [];
  private rejectsEmptyRows: bool = false;

  constructor(
    private readonly binder: Binder,
    private readonly plan: Plan,
    private readonly writer: TreeWriter,
    private readonly chain: Chain,
  ) {
    this.block = chain.innermost;
    this.device = chain.innermost.relations[0];
  }

  run(): void {
    const block = this.block;
    const isPlain = this.chain.all.every((each: Block): bool => isPlainListing(each)) && !this.binder.testsForNull;
    this.writer.device = this.device;
    this.chain.buildOuterStages();
    this.pushFilters();
    const aggregates = new Slots();
    const results = block.results;
    for (let i = 0; i < results.length; i++) collect(results[i], Kind.Aggregate, aggregates);
    const isOneGroup = block.isGrouped && block.groupKeys.length == 0;
    let areAllServers = isOneGroup && block.filters.length == 0;
    let ignoresEmptyRows = isOneGroup;
    for (let i = 0; i < aggregates.nodes.length; i++) {
      const aggregate = aggregates.nodes[i];
      if (!this.isServersAggregate(aggregate)) areAllServers = false;
      if (aggregate.args.length == 0 || !aggregate.args[0].isColumn || this.binder.isTimeColumn(aggregate.args[0]))
        ignoresEmptyRows = false;
    }
    if (areAllServers) this.planAggregates();
    else this.planRows(!isPlain && !ignoresEmptyRows && !this.rejectsEmptyRows);
  }

  private pushFilters(): void {
    const filters = new DeviceFilters(this.binder);
    const written = this.block.filters;
    const kept: Node[] = [];
    for (let i = 0; i < written.length; i++) {
      const subject = filters.subjectOf(written[i]);
      const pushed = subject != Subject.None ? written[i] : filters.timeRangeOf(written[i]);
      if (pushed !== null) this.pushed.push(spelledOut(pushed));
      if (subject == Subject.None) kept.push(written[i]);
      if (subject == Subject.Values && rejectsEmptyRows(written[i])) this.rejectsEmptyRows = true;
    }
    this.block.filters = kept;
  }

  /** The measurements that the plan depends on. They are all fetched, since only the reply shows that they have not changed. */
  private get witnesses(): Field[] {
    const columns = new Slots();
    const fields: Field[] = [];
    for (let i = 0; i < this.pushed.length; i++) collect(this.pushed[i], Kind.Column, columns);
    for (let i = 0; i < this.device.fields.length; i++)
      if (this.device.fields[i].reliances > 0) columns.slotOf(this.device.fields[i].node);
    for (let i = 0; i < columns.nodes.length; i++)
      if (!this.binder.isTimeColumn(columns.nodes[i])) fields.push(this.binder.fieldOf(columns.nodes[i])!);
    return fields;
  }

  private writeSource(writer: TreeWriter, needsAllRows: bool): void {
    writer.put(` FROM ${this.binder.context.serverNameOf(this.device.table!)}`);
    writer.writeFilters(this.pushed, " WHERE ");
    if (needsAllRows) writer.put(`${this.pushed.length == 0 ? " WHERE " : " AND "}${ALL_ROWS}`);
  }

  /** The rows come in the order of their times. */
  private takeTimeOrder(): Node | null {
    const block = this.block;
    if (block.sortKeys.length == 0 || block.isGrouped || block.isDistinct) return null;
    const key = block.sortKeys[0];
    const value = key.args[0];
    if (!this.binder.isTimeColumn(value.referent)) return null;
    block.sortKeys = [];
    return key;
  }

  private planRows(needsAllRows: bool): void {
    const block = this.block;
    const writer = this.writer;
    const fields = this.device.fields;
    const order = this.takeTimeOrder();
    const limit = block.limit;
    const offset = block.offset;
    const pushesLimit = block.filters.length == 0 && block.sortKeys.length == 0 && !block.isGrouped && !block.isDistinct;
    if (pushesLimit && limit != 0) block.limit = NO_LIMIT;
    if (pushesLimit) block.offset = 0;

    const builder = new StageBuilder(this.binder, block);
    const inputs = builder.inputs;
    const hasStar = this.chain.showsAllColumns;
    for (let i = 0; i < fields.length && hasStar; i++) inputs.append(fields[i].node);
    this.plan.stages.unshift(builder.build(this.chain.wanted));
    const witnesses = this.witnesses;
    for (let i = 0; i < witnesses.length; i++) inputs.slotOf(witnesses[i].node);
    // A derived table may name more than the result needs.
    for (let i = 1; i < fields.length; i++)
      if (fields[i].isNamed && inputs.find(fields[i].node) < 0 && !this.rejectsEmptyRows && !this.block.isGrouped)
        needsAllRows = true;
    const namesNone = inputs.nodes.length == i32(inputs.find(fields[0].node) >= 0);
    if (namesNone) inputs.append(fields[1].node);

    let separator = "SELECT ";
    for (let i = 0; i < inputs.nodes.length; i++) {
      const field = this.binder.fieldOf(inputs.nodes[i])!;
      this.plan.scan.push(new ScanColumn(field.column!.isTime ? TIME_LABEL : field.serversLabel, field.type));
      if (hasStar || field.column!.isTime) continue;
      writer.put(separator);
      writer.putName(field.name);
      separator = ", ";
    }
    this.plan.isScanWhole = hasStar;
    if (hasStar) writer.put("SELECT *");
    this.writeSource(writer, (needsAllRows || namesNone) && !hasStar);
    if (order !== null && order.has(Flag.Descending)) writer.put(" ORDER BY time DESC");
    if (pushesLimit) writer.writeLimit(limit, offset);
  }

  private isServersAggregate(aggregate: Node): bool {
    if (aggregate.args.length == 0) return true;
    const operand = aggregate.args[0];
    if (!operand.isColumn || aggregate.has(Flag.Distinct)) return false;
    if (aggregate.op == Aggregation.Count || this.binder.isTimeColumn(operand)) return true;
    return isNumberType(operand.type) || isMomentType(operand.type) || operand.type == DataType.String;
  }

  private planAggregates(): void {
    const builder = new StageBuilder(this.binder, this.block);
    builder.areAggregatesInputs = true;
    this.plan.stages.unshift(builder.build(this.chain.wanted));
    const scan = this.plan.scan;
    const items: string[] = [];
    const timeItems: string[] = [];
    const witnesses = this.witnesses;
    let countsRows = false;
    for (let i = 0; i < builder.inputs.nodes.length; i++) {
      const aggregate = builder.inputs.nodes[i];
      const field: Field | null = aggregate.args.length == 0 ? null : this.binder.fieldOf(aggregate.args[0]);
      if (field === null || (field.column!.isTime && aggregate.op == Aggregation.Count)) {
        scan.push(new ScanColumn("", DataType.Int64, Gathering.RowCount));
        countsRows = true;
      } else if (field.column!.isTime) {
        // The server has the first and the last time only of each measurement.
        const isFirst = aggregate.op == Aggregation.Minimum;
        scan.push(
          new ScanColumn(isFirst ? "min_time(" : "max_time(", aggregate.type, isFirst ? Gathering.Least : Gathering.Greatest),
        );
        timeItems.push(isFirst ? "min_time(*)" : "max_time(*)");
      } else {
        items.push(this.call(TREE_AGGREGATES[aggregate.op], field, aggregate.type));
      }
    }
    for (let i = 0; i < witnesses.length; i++) {
      // An aggregate's own column shows enough of its measurement.
      if (!this.isOnlyAggregated(witnesses[i], builder.inputs.nodes))
        items.push(this.call("last_value", witnesses[i], witnesses[i].type));
    }
    const list = items.concat(timeItems);
    const countWriter = list.length > 0 ? new TreeWriter(this.binder) : this.writer;
    countWriter.device = this.device;
    if (list.length > 0) this.writeAggregates(this.writer, list.join(", "));
    if (countsRows || list.length == 0) this.writeAggregates(countWriter, "count_time(*)");
    if (countsRows && list.length > 0) this.plan.countText = countWriter.out;
    if (list.length > 0) return;
    for (let i = 0; i < max(scan.length, 1); i++) scan[i] = new ScanColumn("count_time(*)", DataType.Int64);
  }

  private isOnlyAggregated(field: Field, aggregates: Node[]): bool {
    let uses = 0;
    for (let i = 0; i < aggregates.length; i++)
      uses += i32(aggregates[i].op != Aggregation.Count && this.binder.fieldOf(aggregates[i].args[0]) === field);
    return this.pushed.length == 0 && uses >= field.reliances;
  }

  private call(name: string, field: Field, type: DataType): string {
    this.plan.scan.push(new ScanColumn(`${name}(${field.serversLabel})`, type));
    return `${name}(${quoteName(field.name, false)})`;
  }

  private writeAggregates(writer: TreeWriter, list: string): void {
    writer.put(`SELECT ${list}`);
    this.writeSource(writer, false);
  }
}
