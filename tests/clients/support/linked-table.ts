/** A table as Access is described to link, read and edit it. Access is not here. */
import * as assert from "uvu/assert";
import { type Connection, Driver, failureOf, odbc } from "../../support/driver.ts";
import { numberInfo, textInfo } from "../../support/info.ts";
import { bindRows, execWith, typed } from "../../support/parameters.ts";
import { listed, quoted } from "./replay.ts";

const ACCESS_SIGNATURE = 30002;
const KEYS_PER_FETCH = 10;
const LONGEST_SHORT_TEXT = 255;
const driver = Driver.real({ odbcVersion: odbc.SQL_OV_ODBC2 });

export type Row = Record<string, unknown>;

interface Column {
  name: string;
  sqlType: number;
  /** A BIGINT is text to Access, unless Large Number is on. */
  cType: number;
  /** A memo or an OLE object, which Access does not compare. */
  isLong: boolean;
}

export function connectAsAccess(keys: string): Connection {
  const connection = driver.newConnection();
  connection.ok("SQLSetConnectAttrW", odbc.SQL_ATTR_LOGIN_TIMEOUT, 20, 0);
  connection.ok("SQLSetConnectAttrW", ACCESS_SIGNATURE, driver.buffer(8), -4);
  connection.connect(`${keys};server=${process.env.IOTDB_TEST_SERVER}`);
  assert.is(numberInfo(connection, odbc.SQL_ODBC_API_CONFORMANCE), odbc.SQL_OAC_LEVEL1);
  assert.is(textInfo(connection, odbc.SQL_DATA_SOURCE_READ_ONLY), /readonly=1/.test(keys) ? "Y" : "N");
  connection.ok("SQLSetConnectAttrW", odbc.SQL_ATTR_QUERY_TIMEOUT, 60, 0);
  // At any other error Access gives up the connection. The driver manager turns this state into ODBC 2's S0002.
  assert.is(failureOf(() => connection.query("SELECT Config, nValue FROM MSysConf")).state, "42S02");
  return connection;
}

export class LinkedTable {
  readonly columns: Column[];
  readonly key: Column[];

  /** Access names no catalog, here or in its SQL. */
  constructor(
    private readonly connection: Connection,
    private readonly name: string,
  ) {
    this.columns = listed(connection, "SQLColumnsW", null, null, name, null).map(([, , , name, sqlType, , size]) => ({
      name: name as string,
      sqlType: sqlType as number,
      cType: [odbc.SQL_BIGINT, odbc.SQL_VARCHAR, odbc.SQL_WVARCHAR].includes(sqlType) ? odbc.SQL_C_WCHAR : (sqlType as number),
      isLong: (size as number) > LONGEST_SHORT_TEXT,
    }));
    const scope = [odbc.SQL_SCOPE_CURROW, odbc.SQL_NULLABLE];
    assert.equal(listed(connection, "SQLSpecialColumnsW", odbc.SQL_ROWVER, null, null, name, ...scope), []);
    const indexes = listed(connection, "SQLStatisticsW", null, null, name, odbc.SQL_INDEX_ALL, odbc.SQL_QUICK);
    this.key = indexes.filter((row) => row[3] === odbc.SQL_FALSE).map((row) => this.column(row[8] as string));
    assert.ok(this.key.length > 0 && this.key.every(({ isLong }) => !isLong), "Access can use no such key");
  }

  /** Reads the keys, and then their rows by tens. A key that finds no row, which Access shows as #Deleted, gives undefined. */
  open(clauses = ""): (Row | undefined)[] {
    const names = this.key.map(({ name }) => `[${this.name}].[${name}]`);
    const keys = this.read(this.connection.exec(this.spell(`SELECT ${names} FROM [${this.name}] ${clauses}`)), this.key);
    const lookup = this.connection.statement();
    const sql = `SELECT ${this.list(this.columns)} FROM [${this.name}] WHERE ${Array(KEYS_PER_FETCH).fill(this.byKey).join(" OR ")}`;
    lookup.ok("SQLPrepareW", this.spell(sql), odbc.SQL_NTS);
    const rows: (Row | undefined)[] = [];
    for (let start = 0; start < keys.length; start += KEYS_PER_FETCH) {
      const wanted = keys.slice(start, start + KEYS_PER_FETCH);
      // The last key fills the markers that are left.
      const padded = Array.from({ length: KEYS_PER_FETCH }, (_, i) => wanted[i] ?? wanted.at(-1));
      bindRows(lookup.closeCursor(), [padded.flatMap((key) => this.values(key, this.key))]).ok("SQLExecute");
      const found = this.read(lookup, this.columns);
      rows.push(...wanted.map((key) => found.find((row) => this.key.every(({ name }) => row[name] === key[name]))));
    }
    return rows;
  }

  /** Each write returns its row count. Access takes 0 for a conflict with another user. */
  update(row: Row, changes: Row): number {
    const changed = Object.keys(changes).map((name) => this.column(name));
    const [condition, values] = this.unchanged(row);
    const sql = `UPDATE [${this.name}] SET ${changed.map(({ name }) => `[${name}]=?`)} WHERE ${condition}`;
    return this.write(sql, [...this.values(changes, changed), ...values]);
  }

  delete(row: Row): number {
    const [condition, values] = this.unchanged(row);
    return this.write(`DELETE FROM [${this.name}] WHERE ${condition}`, values);
  }

  insert(row: Row): number {
    const given = Object.keys(row).map((name) => this.column(name));
    return this.write(
      `INSERT INTO [${this.name}] (${this.list(given)}) VALUES (${given.map(() => "?")})`,
      this.values(row, given),
    );
  }

  /** With no row version, Access compares every value that it read. It holds a NULL bit as 0. */
  private unchanged(row: Row): [condition: string, values: unknown[]] {
    const others = this.columns.filter((column) => !column.isLong && !this.key.includes(column));
    const isBit = ({ sqlType }: Column) => sqlType === odbc.SQL_BIT;
    const tests = others.map((column) => {
      const value = row[column.name];
      return `[${column.name}] ${isBit(column) ? `= ${Number(value)}` : value === null ? "IS NULL" : "= ?"}`;
    });
    const bound = others.filter((column) => !isBit(column) && row[column.name] !== null);
    return [[this.byKey, ...tests].join(" AND "), this.values(row, [...this.key, ...bound])];
  }

  private write(sql: string, values: unknown[]): number {
    return execWith(this.connection.statement(), this.spell(sql), ...values).rowCount();
  }

  private read(statement: ReturnType<Connection["statement"]>, columns: Column[]): Row[] {
    const rows: Row[] = [];
    while (statement.fetch())
      rows.push(Object.fromEntries(columns.map(({ name, cType }, i) => [name, statement.getData(i + 1, cType)])));
    return rows;
  }

  private values(row: Row, columns: Column[]): unknown[] {
    return columns.map(({ name, cType, sqlType }) => typed(row[name], cType, sqlType));
  }

  private get byKey(): string {
    return this.key.map(({ name }) => `[${name}] = ?`).join(" AND ");
  }

  private column(name: string): Column {
    return this.columns.find((column) => column.name.toLowerCase() === name.toLowerCase())!;
  }

  private list(columns: Column[]): string {
    return columns.map(({ name }) => `[${name}]`).join();
  }

  private spell(sql: string): string {
    return quoted(this.connection, sql);
  }
}
