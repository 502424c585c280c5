import { DataType, isTextType } from "../../iotdb/data-type";
import { TableModelGetsRight } from "../../iotdb/releases";
import { Binder } from "../meaning/binder";
import { Block } from "../meaning/scope";
import { Flag, Kind, Node } from "../syntax/node";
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
    for (let i = 0; i < nodes.length; i++) {
      const obstacle = this.obstacleIn(nodes[i]);
      if (obstacle !== null) return obstacle;
    }
    return null;
  }

  private isObstacle(node: Node): bool {
    const context = this.binder.context;
    if (node.kind == Kind.Aggregate) return node.has(Flag.Distinct) && !context.knows(TableModelGetsRight.distinctAggregates);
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
