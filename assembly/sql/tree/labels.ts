import { Binder } from "../meaning/binder";
import { Block, Output } from "../meaning/scope";
import { Flag, Kind, Node } from "../syntax/node";
import { COMPARISON_SIGNS } from "../write/writer";
import { TREE_AGGREGATES } from "./expression-writer";

const MAX_SPELT_WEIGHT = 32;

function operandLabel(binder: Binder, node: Node): string {
  const label = labelOf(binder, node);
  return node.kind == Kind.Arithmetic || node.kind == Kind.Compare ? `(${label})` : label;
}

function labelOf(binder: Binder, node: Node): string {
  const field = binder.fieldOf(node);
  const args = node.args;
  if (field !== null) return field.label;
  if (node.weight > MAX_SPELT_WEIGHT) return binder.quote(node);
  if (node.kind == Kind.Cast && node.start == args[0].start && node.end == args[0].end) return labelOf(binder, args[0]);
  if (node.kind == Kind.Aggregate && !node.has(Flag.Distinct))
    return args.length == 0 ? "count_time(*)" : `${TREE_AGGREGATES[node.op]}(${labelOf(binder, args[0])})`;
  if (!node.has(Flag.AsWritten)) return binder.quote(node);
  if (node.kind == Kind.Call && args.length == 1) return `${node.name.toLowerCase()}(${labelOf(binder, args[0])})`;
  if (node.kind != Kind.Arithmetic && node.kind != Kind.Compare) return binder.quote(node);
  const sign = node.kind == Kind.Compare ? COMPARISON_SIGNS[node.op] : ` ${String.fromCharCode(node.op)} `;
  return operandLabel(binder, args[0]) + sign + operandLabel(binder, args[1]);
}

/** Gives the expressions without an alias the labels that the tree model would, with the full paths of their measurements. */
export function labelExpressions(binder: Binder, block: Block): void {
  const inner = block.source;
  if (inner !== null) labelExpressions(binder, inner);
  for (let i = 0; inner !== null && i < inner.outputs.length; i++) {
    const field = block.relations[0].fields[i];
    if (field.label == "") field.label = inner.outputs[i].label;
  }
  for (let i = 0; i < block.outputs.length; i++) {
    const output = block.outputs[i];
    if (output.label == "") block.outputs[i] = new Output(output.value, output.name, labelOf(binder, output.value));
  }
}
