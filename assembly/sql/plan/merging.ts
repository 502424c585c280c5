import { Binder } from "../meaning/binder";
import { Block, NO_LIMIT, Output } from "../meaning/scope";
import { Kind, Node } from "../syntax/node";
import { isComputable } from "./stages";

/** An expression is computed once for each use after a merge, and merges repeat. */
const MAX_MERGED_WEIGHT = 64;

/** Which of its derived table's outputs a column is. */
export function outputIndexOf(binder: Binder, column: Node): i32 {
  const field = binder.fieldOf(column)!;
  return field.id - field.relation.fields[0].id;
}

function substitute(binder: Binder, node: Node, inner: Block): Node {
  if (node.isColumn) {
    const field = binder.fieldOf(node);
    return field !== null && field.relation.derived === inner ? inner.outputs[outputIndexOf(binder, node)].value : node;
  }
  if (node.args.length == 0 || node.kind == Kind.Query) return node;
  if (node.kind == Kind.Reference) return substitute(binder, node.args[0], inner);
  return binder.refold(node.withArgsInText(substituteAll(binder, node.args, inner)));
}

function substituteAll(binder: Binder, nodes: Node[], inner: Block): Node[] {
  const results = new Array<Node>(nodes.length);
  for (let i = 0; i < nodes.length; i++) results[i] = substitute(binder, nodes[i], inner);
  return results;
}

function mayMerge(outer: Block, inner: Block): bool {
  if (
    inner.isGrouped ||
    inner.isDistinct ||
    inner.limit != NO_LIMIT ||
    inner.offset > 0 ||
    inner.query.isServersOwn ||
    inner.hasUnknownOutputs
  )
    return false;
  if (outer.filters.some((filter: Node): bool => filter.contains(Kind.Subquery))) return false;
  return inner.results.every((node: Node): bool => node.weight <= MAX_MERGED_WEIGHT && isComputable(node));
}

/** Makes one block of a query and its derived table, if that only picks, computes and filters. Says whether it did. */
export function mergeWithSource(binder: Binder, outer: Block): bool {
  const inner = outer.source;
  if (inner === null || !mayMerge(outer, inner)) return false;
  for (let i = 0; i < outer.outputs.length; i++) {
    const output = outer.outputs[i];
    outer.outputs[i] = new Output(substitute(binder, output.value, inner), output.name, output.label);
  }
  const filters = substituteAll(binder, outer.filters, inner);
  outer.filters = inner.filters.slice();
  for (let i = 0; i < filters.length; i++) {
    const parts = binder.filtersOf(filters[i]);
    for (let j = 0; j < parts.length; j++) outer.filters.push(parts[j]);
  }
  outer.groupKeys = substituteAll(binder, outer.groupKeys, inner);
  if (outer.having !== null) outer.having = substitute(binder, outer.having!, inner);
  const keepsOrder = outer.sortKeys.length == 0 && !outer.isGrouped && !outer.isDistinct;
  outer.sortKeys = keepsOrder ? inner.sortKeys : substituteAll(binder, outer.sortKeys, inner);
  outer.hasStar = outer.hasStar && inner.hasStar;
  outer.relations = inner.relations;
  outer.from = inner.from;
  inner.isMerged = true;
  return true;
}
