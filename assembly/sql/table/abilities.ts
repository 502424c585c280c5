import { DataType, isTextType } from "../../iotdb/data-type";
import { TableModelGetsRight } from "../../iotdb/releases";
import { Binder } from "../meaning/binder";
import { Block } from "../meaning/scope";
import { isComputable } from "../plan/stages";
import { ClauseKind, Comparison, Flag, Kind, Node } from "../syntax/node";
import { Scalar } from "../values/scalars";
import { templateOf } from "./templates";

/** Finds the parts of a query that no rewriting makes the table model compute rightly. */
export class TableAbilities {
  constructor(private readonly binder: Binder) {}

  /** The first such part of an expression, or null. */
  obstacleIn(node: Node): Node | null {
    if (node.kind == Kind.Query) return null;
    if (this.isObstacle(node)) return node;
    for (let i = 0; i < node.args.length; i++) {
      const obstacle = this.obstacleIn(node.args[i]);
      if (obstacle !== null) return obstacle;
    }
    return null;
  }

  obstacleInFilter(filter: Node): Node | null {
    const computed: Node | null = this.binder.context.knows(TableModelGetsRight.computedFilters)
      ? null
      : this.computedColumnIn(filter);
    return computed !== null ? computed : this.obstacleIn(filter);
  }

  /** In its own clauses. */
  obstacleInBlock(block: Block): Node | null {
    for (let i = 0; i < block.filters.length; i++) {
      const obstacle = this.obstacleInFilter(block.filters[i]);
      if (obstacle !== null) return obstacle;
    }
    const nodes = block.results.concat(block.groupKeys);
    let isBeyondRules = (block.isGrouped && this.mayAddEmptyRow(block)) || this.maySplitGroups(block);
    for (let i = 0; i < block.sortKeys.length && block.isDistinct; i++)
      if (this.misplacesNulls(block.sortKeys[i])) isBeyondRules = true;
    if (isBeyondRules && nodes.every((node: Node): bool => isComputable(node))) return block.query;
    for (let i = 0; i < nodes.length; i++) {
      const obstacle = this.obstacleIn(nodes[i]);
      if (obstacle !== null) return obstacle;
    }
    return null;
  }

  /** A partition that a filter empties adds a group of NULLs with no rows. The groups that fill a gap have none either. */
  mayAddEmptyGroup(block: Block): bool {
    if (this.binder.context.knows(TableModelGetsRight.emptyGroups) || block.groupKeys.length == 0) return false;
    return isFiltered(block) && !block.groupKeys.some((key: Node): bool => key.type == DataType.Unknown && !key.isColumn);
  }

  /** The same fault, for a DISTINCT. As a GROUP BY it can have a HAVING. */
  groupsForDistinct(block: Block): bool {
    if (!this.mayAddEmptyRow(block) || block.isGrouped || block.hasUnknownOutputs) return false;
    return !block.results.some((node: Node): bool => node.type == DataType.Unknown || node.contains(Kind.Subquery));
  }

  /** A sort by a tag or an attribute is left to the scan, which puts the NULLs where an ascending sort has them, and then turns round. */
  misplacesNulls(key: Node): bool {
    const field = this.binder.sourceOf(key.args[0].referent);
    const isOfDevice = field !== null && field.column !== null && field.type == DataType.String;
    const isPlain = !key.has(Flag.Descending) && !key.has(Flag.NullsFirst);
    return isOfDevice && !isPlain && !this.binder.context.knows(TableModelGetsRight.nullTagOrder);
  }

  mayLoseJoinedRows(block: Block): bool {
    if (this.binder.context.knows(TableModelGetsRight.largeCrossJoins)) return false;
    if (block.results.concat(block.filters).some((node: Node): bool => node.contains(Kind.Subquery))) return true;
    if (block.relations.length < 2 || block.from!.op != ClauseKind.From || block.query.mergesColumns) return false;
    return equalitiesIn(block.filters) + equalitiesIn(block.from!.args) < block.relations.length - 1;
  }

  private maySplitGroups(block: Block): bool {
    if ((!block.isDistinct && block.groupKeys.length == 0) || this.binder.context.knows(TableModelGetsRight.joinedGroups))
      return false;
    while (block.source !== null && !block.source!.isGrouped) block = block.source!;
    return block.relations.length > 1 && block.from!.op == ClauseKind.From;
  }

  private mayAddEmptyRow(block: Block): bool {
    return block.isDistinct && !this.binder.context.knows(TableModelGetsRight.emptyGroups) && isFiltered(block);
  }

  private isObstacle(node: Node): bool {
    const context = this.binder.context;
    // In groups, the word is still ignored before a constant.
    if (node.kind == Kind.Aggregate)
      return node.has(Flag.Distinct) && (node.args[0].isConstant || !context.knows(TableModelGetsRight.distinctAggregates));
    if (node.kind == Kind.Call) {
      const isListed =
        node.op == Scalar.ServersOwn || node.op == Scalar.Coalesce || node.op == Scalar.Concat || node.op == Scalar.Join;
      return !isListed && !(node.has(Flag.AsWritten) && hasUntypedPart(node)) && templateOf(node) == "";
    }
    // The server reads a text with the offset that its zone has today.
    return (
      node.kind == Kind.Cast && node.type == DataType.Timestamp && isTextType(node.args[0].type) && !context.settings.zone.isFixed
    );
  }

  private computedColumnIn(node: Node): Node | null {
    const field = this.binder.sourceOf(node);
    const origin: Node | null = field === null ? null : field.origin;
    if (origin !== null && origin.kind != Kind.Aggregate && origin.type != DataType.Unknown) return node;
    for (let i = 0; i < node.args.length && node.kind != Kind.Query; i++) {
      const column = this.computedColumnIn(node.args[i]);
      if (column !== null) return column;
    }
    return null;
  }
}

export function hasUntypedPart(node: Node): bool {
  return node.args.some((part: Node): bool => part.type == DataType.Unknown);
}

/** Those of two columns that every row must meet. */
function equalitiesIn(nodes: Node[]): i32 {
  let count = 0;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    if (node.kind == Kind.And || node.kind == Kind.Clause) count += equalitiesIn(node.args);
    else if (node.kind == Kind.Compare && node.op == Comparison.Equal && !node.args[1].isConstant) count++;
  }
  return count;
}

function isFiltered(block: Block): bool {
  for (let inner: Block | null = block; inner !== null; inner = inner.source)
    if (inner.filters.length > 0 || inner.having !== null || inner.offset > 0 || inner.limit == 0 || inner.relations.length > 1)
      return true;
  return false;
}

/** A column against constants, which the server takes into its scan. */
export function isPlainFilter(node: Node): bool {
  if (node.kind == Kind.Compare || node.kind == Kind.In)
    return node.args[0].isColumn && node.args[1].isConstant && node.args[0].type != DataType.Boolean;
  return node.kind == Kind.Or && node.args.every((part: Node): bool => isPlainFilter(part));
}
