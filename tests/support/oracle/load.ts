/** Puts the tables on the server, in IoTDB's own SQL, so that loading leans on little of what is under test. */
import type { Connection } from "../driver.ts";
import type { Random } from "../fuzz/random.ts";
import { literalOf } from "./constants.ts";
import type { Model, Table } from "./data.ts";
import type { Value } from "./tree.ts";

const ROUNDS = 3;

function definition(model: Model, path: string, { columns, isAligned }: Table): string[] {
  const stored = columns.slice(1);
  if (model === "table") return [`CREATE TABLE ${path} (${stored.map((c) => `${c.name} ${c.declared} ${c.category}`)})`];
  if (isAligned) return [`CREATE ALIGNED TIMESERIES ${path} (${stored.map((c) => `${c.name} ${c.declared}`)})`];
  return stored.map(({ name, declared }) => `CREATE TIMESERIES ${path}.${name} ${declared}`);
}

function insert(path: string, { columns, isAligned }: Table, row: Value[]): string {
  const cells = columns.map((column, i) => ({ ...column, value: row[i] })).filter(({ value }) => value !== null);
  const values = cells.map(({ type, value }) => literalOf(type, value));
  return `INSERT INTO ${path} (${cells.map(({ name }) => name)}) ${isAligned ? "ALIGNED " : ""}VALUES (${values})`;
}

/** Rows go in out of order, with flushes between, so that they lie in ordered files, in unordered files and in memory. */
export function load(connection: Connection, model: Model, database: string, tables: Table[], random: Random): void {
  const rounds = Array.from({ length: ROUNDS }, (): string[] => []);
  for (const table of tables) {
    const path = `${database}.${table.name}`;
    for (const sql of definition(model, path, table)) connection.query(sql);
    for (const row of table.rows) random.pick(rounds).push(insert(path, table, row));
  }
  rounds.forEach((inserts, round) => {
    if (round > 0) connection.query(`FLUSH ${database}`);
    for (const sql of inserts) connection.query(sql);
  });
}
