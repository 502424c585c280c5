import * as odbc from "../../../idl/odbc-constants.ts";
import { bytesOf, type Handle } from "./calls.ts";
import type { NumberArray, Parameter, ParameterColumn } from "./messages.ts";

/** Values in an array of buffers, each `width` bytes. */
interface Packed {
  cType: number;
  sqlType: number;
  values: ArrayBufferView;
  width: number;
  sizes?: number[];
}

function numbers(values: NumberArray): Packed {
  const width = values.BYTES_PER_ELEMENT;
  if (values instanceof Int32Array) return { cType: odbc.SQL_C_SLONG, sqlType: odbc.SQL_INTEGER, values, width };
  if (values instanceof Float32Array) return { cType: odbc.SQL_C_FLOAT, sqlType: odbc.SQL_REAL, values, width };
  if (values instanceof Float64Array) return { cType: odbc.SQL_C_DOUBLE, sqlType: odbc.SQL_DOUBLE, values, width };
  return { cType: odbc.SQL_C_SBIGINT, sqlType: odbc.SQL_BIGINT, values, width };
}

function pieces(cType: number, sqlType: number, cells: readonly Uint8Array[]): Packed {
  const sizes = cells.map(({ length }) => length);
  const width = sizes.reduce((widest, size) => Math.max(widest, size), 2);
  const values = new Uint8Array(width * cells.length);
  cells.forEach((cell, row) => values.set(cell, row * width));
  return { cType, sqlType, values, width, sizes };
}

const isWhole = (value: Parameter): boolean =>
  typeof value === "bigint" ? value === BigInt.asIntN(64, value) : Number.isSafeInteger(value) && !Object.is(value, -0);

/** The core converts each value to its column's type, so this only has to lose nothing. Text carries any mixture. */
function pack(column: readonly Parameter[], toTicks: (date: Date) => bigint): Packed {
  const values = column.map((value) => (value instanceof Date ? toTicks(value) : value));
  const all = (test: (value: Parameter) => boolean): boolean => values.every((value) => value == null || test(value));
  if (values.some((value) => value != null)) {
    if (all(isWhole)) return numbers(BigInt64Array.from(values, (value) => BigInt((value as number | bigint) ?? 0)));
    if (all((value) => typeof value === "number")) return numbers(Float64Array.from(values, (value) => Number(value ?? 0)));
    if (all((value) => typeof value === "boolean"))
      return { cType: odbc.SQL_C_BIT, sqlType: odbc.SQL_BIT, values: Uint8Array.from(values, Number), width: 1 };
  }
  if (values.some((value) => value instanceof Uint8Array)) {
    if (!all((value) => value instanceof Uint8Array)) throw new TypeError("A column mixes bytes with other values");
    return pieces(
      odbc.SQL_C_BINARY,
      odbc.SQL_VARBINARY,
      values.map((value) => (value as Uint8Array | null) ?? new Uint8Array()),
    );
  }
  return pieces(
    odbc.SQL_C_WCHAR,
    odbc.SQL_WVARCHAR,
    values.map((value) => Buffer.from(String(value ?? ""), "utf16le")),
  );
}

/** Runs `execute` with the columns bound. */
export function withParameters(
  statement: Handle,
  columns: readonly ParameterColumn[],
  toTicks: (date: Date) => bigint,
  execute: () => void,
): void {
  const { memory } = statement.host;
  const lent: bigint[] = [];
  const lend = (array: ArrayBufferView): bigint => lent[lent.push(memory.lend(bytesOf(array))) - 1];
  try {
    statement.call("SQLSetStmtAttr", odbc.SQL_ATTR_PARAMSET_SIZE, columns[0]?.length ?? 1, 0);
    columns.forEach((column, i) => {
      const isTyped = ArrayBuffer.isView(column);
      const { cType, sqlType, values, width, sizes } = isTyped ? numbers(column) : pack(column, toTicks);
      const lengths = isTyped
        ? 0
        : lend(BigInt64Array.from(column, (value, row) => BigInt(value == null ? odbc.SQL_NULL_DATA : (sizes?.[row] ?? 0))));
      statement.call("SQLBindParameter", i + 1, odbc.SQL_PARAM_INPUT, cType, sqlType, 0, 0, lend(values), width, lengths);
    });
    execute();
  } finally {
    lent.forEach((address) => memory.free(address));
  }
}
