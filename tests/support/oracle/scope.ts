/** What an expression can be made of at one place in a query. */
import type { Random } from "../fuzz/random.ts";
import type { Zone } from "./calendar.ts";
import type { Expr, Type } from "./tree.ts";

export interface Leaf {
  type: Type;
  isTame?: boolean;
  /** Spelt anew at each use. */
  make: () => Expr;
}

export interface Scope {
  random: Random;
  zone: Zone;
  leaves: Leaf[];
  /** In a grouped query, the scope of the aggregates' arguments. */
  rows?: Scope;
}

/** Runs one of the makers, with a chance in proportion to its weight. */
export function weighted<T>(random: Random, ...choices: [weight: number, make: () => T][]): T {
  let left = random.below(choices.reduce((sum, [weight]) => sum + weight, 0));
  return choices.find(([weight]) => (left -= weight) < 0)![1]();
}

export function someType({ random, leaves }: Scope): Type {
  if (leaves.length > 0 && !random.oneIn(6)) return random.pick(leaves).type;
  return random.pick<Type>(["int", "long", "double", "text", "bool", "date", "stamp"]);
}
