import { Binder } from "../meaning/binder";
import { Block, Output } from "../meaning/scope";
import { Node } from "../syntax/node";
import { inTreeResultType } from "./tree-result-types";
import { mergeWithSource, outputIndexOf } from "./merging";
import { Plan } from "./plan";
import { StageBuilder } from "./stages";

/** The queries that the driver finishes, each reading the next as its derived table. */
export class Chain {
  /** From the outermost in. */
  private readonly blocks: Block[] = [];
  /** What the innermost must give, once `buildOuterStages` has run. */
  wanted: Node[] = [];

  /** It merges what it can, also with the queries below `last`. */
  constructor(
    private readonly binder: Binder,
    private readonly plan: Plan,
    first: Block,
    last: Block,
  ) {
    const all: Block[] = [first];
    while (all[all.length - 1] !== last) all.push(all[all.length - 1].source!);
    while (mergeWithSource(binder, last));
    this.blocks.push(last);
    for (let i = all.length - 2; i >= 0; i--) {
      if (mergeWithSource(binder, all[i])) this.blocks[0] = all[i];
      else this.blocks.unshift(all[i]);
    }
  }

  get innermost(): Block {
    return this.blocks[this.blocks.length - 1];
  }

  get all(): Block[] {
    return this.blocks;
  }

  /** The result has every column of the innermost table, so it must show those that the cache does not know yet. */
  get showsAllColumns(): bool {
    return this.blocks.every((block: Block): bool => block.hasStar);
  }

  buildOuterStages(): void {
    const outputs = this.blocks[0].outputs;
    for (let i = 0; i < outputs.length; i++) this.plan.labels.push(outputs[i].label);
    this.wanted = outputs.map<Node>((output: Output): Node => output.value);
    for (let i = 0; i < outputs.length && !this.binder.sql.isTableModel; i++) this.wanted[i] = inTreeResultType(this.wanted[i]);
    for (let i = 0; i < this.blocks.length; i++) {
      const block = this.blocks[i];
      if (block.hasUnknownOutputs || block.query.isServersOwn)
        this.binder.fail(
          block.query,
          "42000",
          "The driver has to finish this query, and only the server knows a part of it; move that into a derived table",
        );
      if (i == this.blocks.length - 1) return;
      const builder = new StageBuilder(this.binder, block);
      this.plan.stages.unshift(builder.build(this.wanted));
      this.wanted = [];
      const inputs = builder.inputs.nodes;
      for (let j = 0; j < inputs.length; j++)
        this.wanted.push(this.blocks[i + 1].outputs[outputIndexOf(this.binder, inputs[j])].value);
    }
  }
}
