import { NO_LIMIT } from "../meaning/scope";
import { Node } from "../syntax/node";
import { Plan } from "./plan";

/** What the driver does itself, for the log and for SQLNativeSql. It names no value. */
export function describeFinishing(plan: Plan): string {
  const steps: string[] = [];
  for (let i = 0; i < plan.stages.length; i++) {
    const stage = plan.stages[i];
    if (stage.filters.length > 0) steps.push("filter");
    if (stage.isGrouped) steps.push("group");
    if (stage.having !== null) steps.push("filter");
    if (stage.outputs.some((output: Node): bool => !output.isColumn)) steps.push("compute");
    if (stage.isDistinct) steps.push("distinct");
    if (stage.sortKeys.length > 0) steps.push("sort");
    if (stage.limit != NO_LIMIT || stage.offset > 0) steps.push("limit");
  }
  return `finished in the driver: ${steps.length > 0 ? steps.join(", ") : "arrange"}`;
}
