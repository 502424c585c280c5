import { ODBC_FUNCTIONS, type OdbcFunction, type Parameter } from "../../idl/functions.ts";

interface EntryPoint {
  readonly symbol: string;
  readonly isWide: boolean;
  readonly row: OdbcFunction;
}

const ENTRY_POINTS: readonly EntryPoint[] = ODBC_FUNCTIONS.flatMap((row) => [
  { symbol: row.name, isWide: false, row },
  ...(row.wide ? [{ symbol: `${row.name}W`, isWide: true, row }] : []),
]);

/** All that the library exports. */
export const EXPORTED_SYMBOLS: readonly string[] = ENTRY_POINTS.map(({ symbol }) => symbol);

/** The DLL is its own setup library too. */
export const WINDOWS_SYMBOLS: readonly string[] = [...EXPORTED_SYMBOLS, "ConfigDSN", "ConfigDSNW"];

function argument({ name, kind }: Parameter): string {
  if (kind === "handle") return `i32 = handle_number(${name})`;
  if (kind === "int") return `i32 = (int32_t)${name}`;
  return kind === "length" ? `i64 = (int64_t)${name}` : `i64 = (int64_t)(uintptr_t)${name}`;
}

function dispatch(row: OdbcFunction, count: number): string {
  const owner = row.parameters.find(({ name, kind }) => kind === "handle" && name !== row.peer);
  if (!owner) throw new Error(`${row.name} has no handle that picks an instance`);
  const fields = `EXPORT_${row.name}, handle_number(${owner.name}), core_values, ${count}`;
  const call = `(Call){${fields}}`;
  if (row.name === "SQLAllocHandle") return `dispatch_allocation(${call}, ${row.parameters[0].name}, ${row.parameters[2].name})`;
  if (row.name === "SQLFreeHandle") return `dispatch_release(${call})`;
  if (row.peer) return `dispatch_with_peer(${call}, handle_number(${row.peer}))`;
  return row.interrupts ? `dispatch_or_interrupt(${call})` : `dispatch(${fields})`;
}

const SHORTCUTS: Readonly<Record<string, string>> = { SQLFetch: "read_ahead_fetch", SQLGetData: "read_ahead_cell" };

function shortcut({ name, parameters }: OdbcFunction): string[] {
  const values = parameters.map((each) => (each.kind === "handle" ? `handle_number(${each.name})` : each.name));
  return name in SHORTCUTS ? [`  if (${SHORTCUTS[name]}(${values.join(", ")})) return SQL_SUCCESS;`] : [];
}

function define({ symbol, isWide, row }: EntryPoint): string {
  const typeOf = ({ cType }: Parameter): string =>
    row.name === "SQLColAttribute" && /^SQLLEN ?\*$/.test(cType)
      ? "NumericAttribute"
      : cType.replace("TEXT", isWide ? "SQLWCHAR" : "SQLCHAR");
  const parameters = row.parameters.map((parameter) => `${typeOf(parameter)} ${parameter.name}`);
  const values = [...(row.wide ? [`i32 = ${Number(isWide)}`] : []), ...row.parameters.map(argument)];
  return [
    // Without this, a function that the system's headers do not declare would go unchecked.
    `extern __typeof__(${symbol}) ${symbol};`,
    `SQLRETURN SQL_API ${symbol}(${parameters.join(", ")}) {`,
    ...shortcut(row),
    `  Value core_values[${values.length}];`,
    ...values.map((value, index) => `  core_values[${index}].${value};`),
    `  return ${dispatch(row, values.length)};`,
    "}\n",
  ].join("\n");
}

/** The entry points and both platforms' export lists, by file name. */
export function entryPointFiles(): Record<string, string> {
  return {
    "entry_points.c": `#include "dispatch.h"\n#include "read_ahead.h"\n\n${ENTRY_POINTS.map(define).join("\n")}`,
    "exports.map": `{\n  global:\n${EXPORTED_SYMBOLS.map((symbol) => `    ${symbol};\n`).join("")}  local: *;\n};\n`,
    "exports.def": `EXPORTS\n${WINDOWS_SYMBOLS.map((symbol) => `  ${symbol}\n`).join("")}`,
  };
}
