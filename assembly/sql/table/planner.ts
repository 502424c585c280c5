import { Fault } from "../../convert/fault";
import { Cell } from "../../iotdb/results/column";
import { isTextType } from "../../iotdb/data-type";
import { TableModelGetsRight } from "../../iotdb/releases";
import { Binder } from "../meaning/binder";
import { suitsAnyColumn } from "../meaning/conditions";
import { Block } from "../meaning/scope";
import { Chain } from "../plan/chain";
import { Plan, ScanColumn } from "../plan/plan";
import { StageBuilder, isComputable } from "../plan/stages";
import { ClauseKind, Flag, Kind, Node, Query } from "../syntax/node";
import { Aggregation } from "../values/scalars";
import { isIntegerType } from "../values/types";
import { TableAbilities, isPlainFilter } from "./abilities";
import { TableWriter } from "./query-writer";

/** A constant that the server can be left to compare: it gets that right or refuses, and a refusal is unlikely. */
function isUnremarkable(value: Node, column: Node): bool {
  if (column.name.toLowerCase() == "time")
    return value.isConstant && !value.isNull && !isTextType(value.type) && !value.has(Flag.Repeated);
  if (!suitsAnyColumn(value)) return false;
  if (isIntegerType(value.type)) return <u64>value.bits > 1;
  return !isTextType(value.type) || Cell.size(<usize>value.bits) == 0 || load<u8>(Cell.bytes(<usize>value.bits)) > 0x39;
}

/** Whether any rule could depend on the type of a column. If none does, the catalog is not asked. */
export function needsTypes(node: Node): bool {
  const kind = node.kind;
  const args = node.args;
  if (kind == Kind.Compare || kind == Kind.Like) return !args[0].isColumn || args.length > 2 || !isUnremarkable(args[1], args[0]);
  if (kind == Kind.Item && args[0].isConstant) return false;
  if (kind == Kind.Call) return node.name != "COUNT" || node.has(Flag.Distinct) || args.length != 1 || args[0].args.length > 0;
  if (kind == Kind.Query && ((<Query>node).isDistinct || (<Query>node).clause(ClauseKind.With) !== null)) return true;
  if (kind == Kind.Clause && (node.op == ClauseKind.GroupBy || node.op == ClauseKind.Having || node.op == ClauseKind.OrderBy))
    return true;
  const isPlain = kind >= Kind.Hidden || kind == Kind.Column || kind == Kind.Star || kind == Kind.And || kind == Kind.IsNull;
  return !isPlain || args.some((part: Node): bool => needsTypes(part));
}

/** Plans a table-model query: all of it for the server, or else the part below what the driver has to finish. */
export class TablePlanner {
  private readonly abilities: TableAbilities;

  constructor(
    private readonly binder: Binder,
    private readonly plan: Plan,
    private readonly writer: TableWriter,
  ) {
    this.abilities = new TableAbilities(binder);
  }

  /** The innermost query that the server cannot compute, of those that are each other's derived tables. */
  lastToFinish(top: Block): Block | null {
    if (this.binder.context.finishesAll) return top.innermost;
    let last: Block | null = null;
    for (let block: Block | null = top; block !== null; block = block.source)
      if (this.abilities.obstacleInBlock(block) !== null) last = block;
    return last;
  }

  /** What the driver cannot finish either, in a join or a subquery, is refused if the server would answer it wrongly. */
  refuseObstacles(finished: Block[]): void {
    const blocks = this.binder.blocks;
    for (let i = 0; i < blocks.length; i++) {
      const obstacle: Node | null = finished.includes(blocks[i]) ? null : this.abilities.obstacleInBlock(blocks[i]);
      if (obstacle !== null && !blocks[i].isMerged) this.binder.refuseOnThisRelease(obstacle);
    }
  }

  warnOfLostRows(): void {
    const blocks = this.binder.blocks;
    let i = 0;
    while (i < blocks.length && !this.abilities.mayLoseJoinedRows(blocks[i])) i++;
    if (i == blocks.length) return;
    const release = `IoTDB ${this.binder.context.session.server.version}`;
    const risk = "can leave out rows of a subquery's comparison, or of a join with no equality, once there are thousands";
    this.plan.warnings.push(new Fault("01000", `${release} ${risk}; ${TableModelGetsRight.largeCrossJoins.since} does not`));
  }

  finish(top: Block, last: Block): void {
    const chain = new Chain(this.binder, this.plan, top, last);
    const block = chain.innermost;
    this.refuseObstacles(chain.all);
    chain.buildOuterStages();
    const pushed: Node[] = [];
    const kept: Node[] = [];
    for (let i = 0; i < block.filters.length; i++) {
      const filter = block.filters[i];
      const isDistrusted =
        this.binder.context.finishesAll && block.relations.length == 1 && isComputable(filter) && !isPlainFilter(filter);
      (isDistrusted || this.abilities.obstacleInFilter(filter) !== null ? kept : pushed).push(filter);
    }
    block.filters = kept;

    const builder = new StageBuilder(this.binder, block);
    const hasStar = chain.showsAllColumns;
    builder.mayAskServer = true;
    for (let i = 0; i < block.relations.length && hasStar; i++) {
      const fields = block.relations[i].fields;
      for (let j = 0; j < fields.length; j++) builder.inputs.append(fields[j].node);
    }
    const starWidth = builder.inputs.nodes.length;
    const stage = builder.build(chain.wanted);
    const inputs = builder.inputs.nodes;
    this.plan.stages.unshift(stage);
    this.plan.isScanWhole = hasStar;
    for (let i = 0; i < inputs.length; i++) this.plan.scan.push(new ScanColumn("", inputs[i].type));
    if (this.binder.fault !== null) return;
    const ignoresRepeats =
      stage.isGrouped && stage.aggregates.every((node: Node): bool => node.has(Flag.Distinct) || node.op >= Aggregation.Minimum);
    block.filters = pushed;
    this.writer.writeScan(
      block,
      inputs.slice(starWidth),
      pushed,
      hasStar,
      ignoresRepeats && inputs.length > 0 && !hasStar && !this.binder.context.finishesAll,
    );
  }
}
