import * as assert from "uvu/assert";
import { DSN } from "../../../scripts/testing/unixodbc.ts";
import { type Connection, Driver } from "../../support/driver.ts";
import { createTable, MODELS } from "../../support/ten-types.ts";
import { ALL_ROWS, type Cell, literalOf, mapCells, NAMES, type Row, TYPES, valueOf, wallClock, ZONE } from "./fixture.ts";

function cellOf(value: unknown): Cell {
  if (value === null) return null;
  if (Buffer.isBuffer(value)) return value.toString("hex");
  return typeof value === "boolean" ? `${Number(value)}` : `${value}`;
}

function assertRows(types: readonly string[], actual: Row[], expected: Row[]): void {
  const named = (row: Row) => Object.fromEntries(row.map((cell, i) => [NAMES[i] ?? i, valueOf(types[i], cell)]));
  assert.is(actual.length, expected.length, `${actual.length} rows came, not ${expected.length}`);
  actual.forEach((row, i) => assert.equal(named(row), named(expected[i]), `row ${i + 1}`));
}

/**
 * A database with the fixture in its table `readings`, and the keys that a client opens it with. It is filled and inspected by
 * the core under Node, so a client's faults in writing and in reading cannot cancel out.
 */
export class Database {
  readonly catalog: string;
  readonly keys: string;
  /** What the client sees. DATETIME stands for a TIMESTAMP as a date and time. */
  readonly types: string[];
  readonly connection: Connection;
  private tableCount = 0;

  constructor(
    suite: string,
    readonly model: "table" | "tree",
    readonly timestamps: "epoch" | "datetime",
  ) {
    const { keys, catalogOf } = MODELS.find((row) => row.model === model)!;
    this.catalog = catalogOf(`${suite.replaceAll("-", "_")}_${timestamps}`);
    const database = model === "table" ? `;database=${this.catalog}` : "";
    this.keys = `${keys}${database};timestamps=${timestamps};timezone=${ZONE};batchsize=64`;
    this.types = TYPES.map((type) => (type === "TIMESTAMP" && timestamps === "datetime" ? "DATETIME" : type));
    this.connection = Driver.real().connect(keys);
  }

  get title(): string {
    return `${this.model} model, timestamps=${this.timestamps}`;
  }

  get connectionString(): string {
    return `DSN=${DSN};${this.keys}`;
  }

  /** For a client that overrides some of the keys. Of two values, the first counts. */
  withKeys(keys: string): { connectionString: string } {
    return { connectionString: `DSN=${DSN};${keys};${this.keys}` };
  }

  /** The name and type of each column, as the catalog gives them. */
  get columns(): Row[] {
    return NAMES.map((name, i) => [i === 0 && this.model === "tree" ? "Time" : name, TYPES[i]]);
  }

  get readings(): string {
    return `${this.catalog}.readings`;
  }

  create(): void {
    this.connection.query(`CREATE DATABASE ${this.catalog}`);
    this.addTable(ALL_ROWS, this.readings);
  }

  drop(): void {
    this.connection.query(`DROP DATABASE ${this.catalog}`);
  }

  /** Returns the table's full name. */
  addTable(rows: Row[] = [], table = `${this.catalog}.written${++this.tableCount}`): string {
    this.connection.query(createTable(this.model, table));
    if (rows.length > 0) this.connection.query(this.insertLiterals(table, rows));
    return table;
  }

  insertLiterals(table: string, rows: Row[]): string {
    const values = rows.map((row) => `(${row.map((cell, i) => literalOf(TYPES[i], cell))})`);
    return `INSERT INTO ${table} (${NAMES}) VALUES ${values}`;
  }

  insert(table: string): string {
    return `INSERT INTO ${table} (${NAMES}) VALUES (${NAMES.map(() => "?")})`;
  }

  select(table = this.readings, condition = ""): string {
    return `SELECT ${NAMES} FROM ${table} ${condition && `WHERE ${condition} `}ORDER BY time`;
  }

  /** The fixture's rows as a client of this database gives and gets them. */
  asSeen(rows: Row[]): Row[] {
    return mapCells(rows, (cell, type) => (type === "TIMESTAMP" && this.timestamps === "datetime" ? wallClock(cell) : cell));
  }

  assertRead(actual: Row[], expected: Row[]): void {
    assertRows(this.types, actual, this.asSeen(expected));
  }

  assertStored(table: string, expected: Row[]): void {
    const stored = this.connection.query(this.select(table)).map((row) => row.map(cellOf));
    assertRows(TYPES, stored, expected);
  }
}
