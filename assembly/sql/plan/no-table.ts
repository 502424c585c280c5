import { Binder } from "../meaning/binder";
import { Block } from "../meaning/scope";
import { Kind, Node } from "../syntax/node";
import { Chain } from "./chain";
import { Plan } from "./plan";
import { StageBuilder, isComputable } from "./stages";

/** Plans a query on no table for the driver alone. One with a name or function that it does not know is left for the server. */
export function planWithoutTable(binder: Binder, plan: Plan, top: Block, last: Block): void {
  const nodes = last.results.concat(last.filters);
  const name = binder.unknownName;
  if (name !== null)
    plan.suspicion = binder.sql.faultAt(
      name.start,
      "42S22",
      `There is no column ${binder.quote(name)}, since the query has no FROM`,
    );
  const isServers =
    last.hasUnknownOutputs ||
    last.query.isServersOwn ||
    nodes.some((node: Node): bool => !isComputable(node) && !node.contains(Kind.Interval));
  if (isServers) return;
  const chain = new Chain(binder, plan, top, last);
  chain.buildOuterStages();
  plan.stages.unshift(new StageBuilder(binder, chain.innermost).build(chain.wanted));
}
