import type { Declared, IMPORTS, LIFECYCLE_EXPORTS } from "../../idl/boundary.ts";
import { ODBC_FUNCTIONS, type OdbcFunction } from "../../idl/functions.ts";

type ValueOf<Type> = Type extends "void" ? void : Type extends "i64" | "address" ? bigint : number;

type ValuesOf<List> = List extends `${string}: ${infer Type}, ${infer Rest}`
  ? [ValueOf<Type>, ...ValuesOf<Rest>]
  : List extends `${string}: ${infer Type}`
    ? [ValueOf<Type>]
    : [];

type FunctionsOf<Rows extends readonly Declared[]> = {
  [Text in Rows[number]["declaration"] as Text extends `${infer Name}(${string}` ? Name : never]: FunctionOf<Text>;
};

type FunctionOf<Text> = Text extends `${string}(${infer List}): ${infer Result}`
  ? (...values: ValuesOf<List>) => ValueOf<Result>
  : never;

export type Imports = FunctionsOf<typeof IMPORTS>;

type NarrowName = (typeof ODBC_FUNCTIONS)[number]["name"];
/** As an application names it: with a W for the wide form. */
export type FunctionName = NarrowName | `${NarrowName}W`;
export type Argument = number | bigint;

export type Exports = FunctionsOf<typeof LIFECYCLE_EXPORTS> &
  Record<NarrowName, (...values: Argument[]) => number> & { memory: WebAssembly.Memory };

export interface Binding {
  readonly row: OdbcFunction<NarrowName>;
  readonly isWide: boolean;
  /** Of the argument that a trap is reported on. */
  readonly handleIndex: number;
}

const BINDINGS = new Map<string, Binding>();
for (const row of ODBC_FUNCTIONS) {
  const handleIndex = row.parameters.findIndex(({ name, kind }) => kind === "handle" && name !== row.peer);
  BINDINGS.set(row.name, { row, isWide: false, handleIndex });
  if (row.wide) BINDINGS.set(`${row.name}W`, { row, isWide: true, handleIndex });
}

export function bindingOf(name: FunctionName): Binding {
  const binding = BINDINGS.get(name);
  if (!binding) throw new TypeError(`The driver has no function ${name}`);
  return binding;
}

/** The values that the export takes for these arguments of the C function. */
export function toWire({ row, isWide }: Binding, values: readonly Argument[]): Argument[] {
  if (values.length !== row.parameters.length) {
    throw new TypeError(`${row.name} takes (${row.parameters.map(({ name }) => name).join(", ")}), not ${values.length} values`);
  }
  const wire = row.parameters.map(({ kind }, i) => (kind === "handle" || kind === "int" ? Number(values[i]) : BigInt(values[i])));
  return row.wide ? [Number(isWide), ...wire] : wire;
}
