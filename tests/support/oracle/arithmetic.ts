/** Numbers as the standard has them. SQLite would turn an overflow into a real, and a division by zero into NULL. */
import type { Compute, Type, Value } from "./tree.ts";

export class Fault {
  constructor(
    /** Undefined if no standard gives either an answer or an error. */
    readonly state?: "22003" | "22012",
    /** What an engine with wider numbers would go on with. */
    readonly wider: Value = null,
  ) {}
}

export function unspecified(): never {
  throw new Fault();
}

type Whole = number | bigint;

const fits = (type: Type, value: bigint) => BigInt.asIntN(type === "int" ? 32 : 64, value) === value;

function checked(type: Type, value: bigint): bigint {
  if (fits(type, value)) return value;
  throw new Fault("22003", fits("long", value) ? value : Number(value));
}

const ON_WHOLE: Record<string, (a: bigint, b: bigint) => bigint> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
};

const ON_REAL: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

export const isWhole = (type: Type) => type === "int" || type === "long";

export function operation(type: Type, operator: string): (a: Whole, b: Whole) => Value {
  return (a, b) => {
    if ("/%".includes(operator) && Number(b) === 0) throw new Fault("22012");
    return isWhole(type) ? checked(type, ON_WHOLE[operator](BigInt(a), BigInt(b))) : ON_REAL[operator](Number(a), Number(b));
  };
}

export const negation = (type: Type) => (a: Whole) => operation(type, "-")(0, a);
export const magnitude = (type: Type) => (a: Whole) => (a < 0 ? negation(type)(a) : a);

/** A half goes up. */
export function castTo(type: Type): Compute {
  return (a: Whole) => {
    const value = typeof a === "bigint" ? a : BigInt(Math.round(a));
    if (!fits(type, value)) throw new Fault("22003");
    return value;
  };
}

export const halfToEven = (x: number) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));
export const halfAway = (x: number) => Math.sign(x) * Math.round(Math.abs(x));

export function toPlaces(round: (x: number) => number, x: number, places: number): number {
  return places < 0 ? round(x / 10 ** -places) * 10 ** -places : round(x * 10 ** places) / 10 ** places;
}
