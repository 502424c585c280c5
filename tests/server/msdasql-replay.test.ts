/** The calls of Excel's wizard, MS Query and a linked server, as far as they are known. See docs/reference/tested.md. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cTypeOf } from "../support/c-values.ts";
import { type Connection, Driver, odbc, type Statement } from "../support/driver.ts";
import { BIG, COLUMN_NAMES, COLUMNS, createTable, MODELS, STAMP } from "../support/ten-types.ts";

const { SQL_NTS } = odbc;
const ROWS = 250;
const BLOCK_ROWS = 100;
const driver = Driver.real({ odbcVersion: odbc.SQL_OV_ODBC3 });
const odbc2Driver = Driver.real({ odbcVersion: odbc.SQL_OV_ODBC2 });

function textInfo(connection: Connection, type: number) {
  const value = connection.driver.buffer(256);
  connection.ok("SQLGetInfoW", type, value, value.size, null);
  return value.wideText();
}

/** These programs name a table only from the driver's own answers. */
function naming(connection: Connection) {
  const mark = textInfo(connection, odbc.SQL_IDENTIFIER_QUOTE_CHAR);
  const separator = textInfo(connection, odbc.SQL_CATALOG_NAME_SEPARATOR);
  return (...names: unknown[]) => names.map((name) => `${mark}${name}${mark}`).join(separator);
}

function list(connection: Connection, name: "SQLTables" | "SQLColumns", ...names: (string | null)[]) {
  const statement = connection.statement();
  statement.ok(name, ...names.flatMap((text) => [text, text === null ? 0 : SQL_NTS]));
  return statement.fetchAll();
}

function prepare(connection: Connection, sql: string, statement = connection.statement()) {
  statement.ok("SQLPrepareW", sql, SQL_NTS);
  return statement;
}

function attribute(statement: Statement, id: number) {
  const value = statement.driver.buffer(8);
  statement.ok("SQLGetStmtAttrW", id, value, 0, null);
  return value.len();
}

function expectReplaced(statement: Statement, id: number, asked: number, kept: number) {
  assert.is(statement.call("SQLSetStmtAttrW", id, asked, 0), odbc.SQL_SUCCESS_WITH_INFO);
  assert.equal(statement.states(), ["01S02"]);
  assert.is(attribute(statement, id), kept);
}

/** Each rowset's rows, through SQLExtendedFetch. */
function extendedFetchAll(statement: Statement, readRow: (slot: number) => unknown) {
  const [fetched, statuses] = [8, 2 * BLOCK_ROWS].map((size) => statement.driver.buffer(size));
  const rowsets = [];
  while (statement.ok("SQLExtendedFetch", odbc.SQL_FETCH_NEXT, 0, fetched, statuses) !== odbc.SQL_NO_DATA) {
    for (let slot = 0; slot < attribute(statement, odbc.SQL_ROWSET_SIZE); slot++)
      assert.is(statuses.u16(2 * slot), slot < fetched.len() ? odbc.SQL_ROW_SUCCESS : odbc.SQL_ROW_NOROW);
    rowsets.push(Array.from({ length: fetched.len() }, (_, slot) => readRow(slot)));
  }
  return rowsets;
}

for (const { model, keys, catalogOf } of MODELS) {
  const catalog = catalogOf("msdasql");
  const connection = driver.connect(keys);
  const quote = naming(connection);
  const readings = quote(catalog, "readings");
  const time = quote(model === "tree" ? "Time" : "time");
  const values = COLUMNS.map(({ value }) => value);

  test.before(() => {
    connection.query(`CREATE DATABASE ${catalog}`);
    for (const name of ["readings", "written"]) connection.query(createTable(model, `${catalog}.${name}`));
    const rows = Array.from({ length: ROWS }, (_, i) => `(${i + 1},${COLUMNS.map(({ literal }) => literal).join()})`);
    connection.query(`INSERT INTO ${catalog}.readings (time,${COLUMN_NAMES.join()}) VALUES ${rows.join()}`);
  });
  test.after(() => void connection.query(`DROP DATABASE ${catalog}`));

  test(`${model} model: the wizard lists databases and tables, and imports one`, () => {
    const wizard = driver.connect(keys);
    assert.ok(list(wizard, "SQLTables", "%", "", "", "").some(([name]) => name === catalog));
    assert.equal(list(wizard, "SQLTables", "", "%", "", ""), []);
    assert.equal(list(wizard, "SQLTables", "", "", "", "%"), [[null, null, null, "TABLE", null]]);
    wizard.ok("SQLSetConnectAttrW", odbc.SQL_ATTR_CURRENT_CATALOG, catalog, SQL_NTS);
    assert.is(textInfo(wizard, odbc.SQL_DATABASE_NAME), catalog);
    const tables = list(wizard, "SQLTables", null, null, null, null);
    assert.equal(
      tables.map((row) => row[2]),
      ["readings", "written"],
    );

    const statement = wizard.statement();
    expectReplaced(statement, odbc.SQL_ATTR_CONCURRENCY, odbc.SQL_CONCUR_LOCK, odbc.SQL_CONCUR_VALUES);
    expectReplaced(statement, odbc.SQL_ATTR_CURSOR_TYPE, odbc.SQL_CURSOR_KEYSET_DRIVEN, odbc.SQL_CURSOR_STATIC);
    const described = statement.exec(`select * from ${quote(tables[0][0], tables[0][2])}`).columns();
    assert.equal(
      described.map(({ type }) => type),
      [odbc.SQL_BIGINT, ...COLUMNS.map(({ sqlType }) => sqlType)],
    );
    // MSDASQL cannot read short text that is declared longer than this.
    for (const { type, size } of described) assert.ok(size > 0 && (size <= 8000 || type === odbc.SQL_LONGVARBINARY));
    assert.equal(
      statement.fetchAll(),
      Array.from({ length: ROWS }, (_, i) => [BigInt(i + 1), ...values]),
    );
  });

  test(`${model} model: a linked server describes a prepared query, then fetches blocks of 100`, () => {
    const selected = [time, ...COLUMN_NAMES.map((name) => quote(name))].map(
      (name, i) => `${quote("Tbl1002")}.${name} ${quote(`Col${1004 + i}`)}`,
    );
    const statement = prepare(connection, `SELECT ${selected.join()} FROM ${readings} ${quote("Tbl1002")}`);
    assert.equal(
      statement.columns().map(({ name, type, size }) => [name.toLowerCase(), type, size]),
      list(connection, "SQLColumns", catalog, null, "readings", null).map((row, i) => [`col${1004 + i}`, row[4], row[6]]),
    );
    expectReplaced(statement, odbc.SQL_ROWSET_SIZE, 0, 1);
    statement.set(odbc.SQL_ROWSET_SIZE, BLOCK_ROWS).ok("SQLExecute");
    assert.is(attribute(statement, odbc.SQL_ATTR_ROW_ARRAY_SIZE), 1);
    const cTypes = [odbc.SQL_C_SBIGINT, ...COLUMNS.map(({ cType }) => cType)];
    const bound = cTypes.map((cType, i) => statement.bind(i + 1, cType, { rows: BLOCK_ROWS }));
    const rowsets = extendedFetchAll(statement, (slot) => bound.map(({ get }) => get(slot)));
    assert.equal(
      rowsets.map((rows) => rows.length),
      [100, 100, 50],
    );
    assert.equal(
      rowsets.flat(),
      Array.from({ length: ROWS }, (_, i) => [BigInt(i + 1), ...values]),
    );
  });

  test(`${model} model: MS Query, an ODBC 2 program, reads through SQL_C_DEFAULT`, () => {
    const old = odbc2Driver.connect(`${keys};timestamps=datetime`);
    for (const types of ["'TABLE','VIEW','SYNONYM'", "TABLE,VIEW"])
      assert.equal(list(old, "SQLTables", catalog, null, "readings", types), [[catalog, null, "readings", "TABLE", null]]);
    const listed = list(old, "SQLColumns", catalog, null, "readings", null);
    const sql = `SELECT ${listed.map((row) => `readings.${row[3]}`).join(", ")}\r\nFROM ${readings} readings\r\nWHERE (readings.c_int32=-7)`;
    const statement = prepare(old, sql).set(odbc.SQL_ATTR_MAX_ROWS, 1);
    const types = statement.columns().map(({ type }) => type);
    assert.equal(
      types,
      listed.map((row) => row[4]),
    );
    assert.equal([types[0], types[3], types[10]], [odbc.SQL_TIMESTAMP, odbc.SQL_DATE, odbc.SQL_TIMESTAMP]);

    statement.ok("SQLExecute");
    const bound = types.map((_, i) => statement.bind(i + 1, odbc.SQL_C_DEFAULT, { capacity: 64 }));
    const cTypes = [
      odbc.SQL_C_TIMESTAMP,
      ...COLUMNS.slice(0, -1).map(({ cType }) => (cType === odbc.SQL_C_SBIGINT ? odbc.SQL_C_CHAR : cType)),
      odbc.SQL_C_TIMESTAMP,
    ];
    assert.equal(
      extendedFetchAll(statement, () => bound.map(({ get }, i) => cTypeOf(cTypes[i]).read(get() as Buffer))),
      [
        [
          [
            "1970-01-01 00:00:00.001000000",
            ...values.slice(0, -1).map((value) => (value === BIG ? `${BIG}` : value)),
            "2026-01-04 08:30:00.123000000",
          ],
        ],
      ],
    );
  });

  test(`${model} model: every type reads as text, and a BIGINT as a double`, () => {
    const statement = connection.exec(`SELECT ${COLUMN_NAMES.join()} FROM ${readings} LIMIT 2`);
    statement.fetch();
    assert.equal(
      COLUMNS.map((_, i) => statement.getData(i + 1, odbc.SQL_C_CHAR)),
      COLUMNS.map(({ text }) => text),
    );
    statement.fetch();
    assert.equal(
      [7, 10].map((column) => statement.getData(column, odbc.SQL_C_DOUBLE)),
      [Number(BIG), Number(STAMP)],
    );
  });

  test(`${model} model: an ADO command writes every type with parameters`, () => {
    const written = quote(catalog, "written");
    const statement = prepare(
      connection,
      `INSERT INTO ${written} (${time},${COLUMN_NAMES.join()}) VALUES (?${",?".repeat(COLUMN_NAMES.length)})`,
    );
    [{ sqlType: odbc.SQL_BIGINT, text: "1" }, ...COLUMNS].forEach(({ sqlType, text }, i) => {
      const bytes = Buffer.from(text, "utf16le");
      const length = driver.buffer(8).setLen(bytes.length);
      statement.ok(
        "SQLBindParameter",
        i + 1,
        odbc.SQL_PARAM_INPUT,
        odbc.SQL_C_WCHAR,
        sqlType,
        20,
        0,
        bytes,
        bytes.length,
        length,
      );
    });
    assert.equal(statement.columns(), []);
    assert.equal(connection.query(`SELECT * FROM ${written}`), [], "describing wrote a row");
    // A linked server touches a record that it never binds.
    const descriptor = attribute(statement, odbc.SQL_ATTR_APP_PARAM_DESC);
    assert.is(
      driver.call("SQLSetDescFieldW", descriptor, COLUMN_NAMES.length + 2, odbc.SQL_DESC_OCTET_LENGTH, 0, 0),
      odbc.SQL_SUCCESS,
    );
    statement.ok("SQLExecute");
    assert.is(statement.rowCount(), 1);
    assert.equal(connection.query(`SELECT * FROM ${written}`), [[1n, ...values]]);
  });
}

test.run();
