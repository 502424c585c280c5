/**
 * The answer that SQLite gives over the same rows. Where SQLite departs from the standard or from the driver's documented
 * choices, it is told the rule:
 *
 * - It sorts NULLs first, and its LIKE ignores case (sqlite-sql.ts, predicates.ts).
 * - It has no errors for overflow and division by zero, casts by cutting, and sums integers as integers (arithmetic.ts).
 * - It has no dates, zones, booleans or FLOAT, and takes text beside a number as greater (calendar.ts, constants.ts).
 * - It counts code points, and has few of ODBC's functions and neither ANY nor ALL (functions.ts, queries.ts).
 * - It lets a query select what it has not grouped, which no generated query does.
 */
import sqlite from "node-sqlite3-wasm";
import { Fault } from "./arithmetic.ts";
import type { Table } from "./data.ts";
import { type Reading, SqliteWriter } from "./sqlite-sql.ts";
import type { Select, Value } from "./tree.ts";

export interface ExpectedRow {
  cells: Value[];
  /** How far each cell may be off. */
  margins: number[];
  /** Rows with the same rank may come in any order. */
  rank: string;
}

export interface Expected {
  /** Before the outermost limit. */
  rows: ExpectedRow[];
  faults: Fault[];
}

export const show = (value: unknown): string =>
  value instanceof Uint8Array
    ? `x${Buffer.from(value).toString("hex")}`
    : typeof value === "string"
      ? JSON.stringify(value)
      : `${value}`;

export class Reference {
  private readonly database = new sqlite.Database();
  private call: (index: number, values: Value[]) => Value = () => null;

  constructor(tables: Table[]) {
    // Columns have no declared type, so that SQLite converts nothing.
    for (const { name, columns, rows } of tables) {
      this.database.exec(`CREATE TABLE ${name} (${columns.map((column) => column.name)})`);
      for (const row of rows) this.database.run(`INSERT INTO ${name} VALUES (${row.map(() => "?")})`, row);
    }
    // The binding takes a function's length for its number of arguments, where -1 means any.
    const js = (index: Value, ...values: Value[]) => this.call(Number(index), values);
    this.database.function("js", Object.defineProperty(js, "length", { value: -1 }));
    this.database.function("touch", (_value) => 1);
  }

  /** An operation that fails is noted, and gives what `substitute` says. */
  answer(query: Select, reading: Reading = {}, substitute = (fault: Fault) => fault.wider): Expected {
    const { items, order } = query;
    const writer = new SqliteWriter(reading);
    const extras = [
      ...order.flatMap(({ by }, i) => (typeof by === "string" ? [] : `${writer.expr(by, query)} AS key${i}`)),
      ...items.flatMap(({ expr }, i) =>
        expr.tolerance === "terms" ? `total(abs(1.0 * ${writer.expr(expr.args[0], query)})) AS terms${i}` : [],
      ),
    ];
    const faults: Fault[] = [];
    this.call = (index, values) => {
      try {
        return values.includes(null) ? null : writer.functions[index](...(values as never[]));
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        faults.push(error);
        return substitute(error);
      }
    };
    const rows = (this.database.all(writer.outermost(query, extras)) as Record<string, Value>[]).map((row) => ({
      cells: items.map(({ name }) => row[name]),
      margins: items.map(({ name, expr: { type, tolerance } }, i) => {
        const size = Math.abs(Number(row[tolerance === "terms" ? `terms${i}` : name]));
        return tolerance ? size * (type === "single" ? 1e-6 : 1e-12) : 0;
      }),
      rank: order.map(({ by }, i) => show(row[typeof by === "string" ? by : `key${i}`])).join(),
    }));
    return { rows, faults };
  }

  close(): void {
    this.database.close();
  }
}
