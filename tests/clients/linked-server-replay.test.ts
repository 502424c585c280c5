/** A replay, not SQL Server: what a linked server sends through MSDASQL, as far as it is known. See docs/reference/tested.md. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillRowset, IGNORED } from "../support/appending.ts";
import { type Connection, Driver, odbc } from "../support/driver.ts";
import { guide } from "../support/guide.ts";
import { numberInfo, textInfo } from "../support/info.ts";
import { bindRows, execWith, typed } from "../support/parameters.ts";
import { answerOf, plain, T0, T1, usePumps } from "../support/pumps.ts";
import { listed, quoted } from "./support/replay.ts";

const { database, root, table, tree } = usePumps("linked_server_replay");
const driver = Driver.real({ odbcVersion: odbc.SQL_OV_ODBC3 });
const stamp = (text: string) => typed(text, odbc.SQL_C_TYPE_TIMESTAMP);

/** SQL Server compiles with a prepared query's columns, and fails with its error 7356 if those of the run differ. */
function runCompiled(connection: Connection, sql: string): unknown[][] {
  const statement = connection.statement();
  statement.ok("SQLPrepareW", sql, odbc.SQL_NTS);
  const compiled = statement.columns();
  statement.ok("SQLExecute");
  assert.equal(statement.columns(), compiled);
  return plain(statement.fetchAll());
}

/** The WHERE of a four-part name's query, and the `total` of the rows that it keeps. */
const FILTERS: Record<string, number[]> = {
  "[Tbl1002].[rpm]>(15)": [2, 3],
  "[Tbl1002].[flow]>=(4.5000000000000000e+000) AND [Tbl1002].[site]=N'south'": [3, 4],
  "[Tbl1002].[running]=(1)": [1, 3],
  "[Tbl1002].[note] like N'h%' OR [Tbl1002].[flow] IS NULL": [2, 4],
  "[Tbl1002].[Time]>={ts '2026-01-01 00:00:00.251'} AND [Tbl1002].[day]<{d '2026-02-01'}": [2],
  "[Tbl1002].[Time]>='2026-01-02T00:00:00.000' AND [Tbl1002].[Time]<'2026-02-02 02:40:00.0000001'": [2, 3],
};

for (const { model, keys, catalog, name, admin } of [
  { model: "table", keys: "", catalog: database, name: "pumps", admin: table },
  { model: "tree", keys: "tablemodel=0;labels=name", catalog: root, name: "fan", admin: tree },
]) {
  const connection = driver.connect(`${keys};timestamps=datetime;widetext=1`);
  const spell = (sql: string, table = name) => quoted(connection, sql.replace("@", `[${catalog}].[${table}]`));

  test(`${model} model: a four-part name has a catalog and no schema, and its columns are those of its query`, () => {
    assert.ok(numberInfo(connection, odbc.SQL_CATALOG_USAGE) & odbc.SQL_CU_DML_STATEMENTS);
    assert.is(numberInfo(connection, odbc.SQL_SCHEMA_USAGE), 0);
    assert.equal(
      [numberInfo(connection, odbc.SQL_CATALOG_LOCATION), textInfo(connection, odbc.SQL_CATALOG_NAME_SEPARATOR)],
      [odbc.SQL_CL_START, "."],
    );
    const pattern = catalog.replaceAll("_", "\\_");
    assert.equal(listed(connection, "SQLTablesW", pattern, null, name, null), [[catalog, null, name, "TABLE", null]]);
    assert.equal(
      connection.exec(spell("SELECT * FROM @")).columns(),
      listed(connection, "SQLColumnsW", catalog, null, name, null).map((row) => ({
        ...{ name: row[3], type: row[4], size: row[6], digits: row[8] ?? 0, nullable: row[10] },
      })),
    );
  });

  for (const [filter, totals] of Object.entries(FILTERS)) {
    test(`${model} model: ${filter}`, () => {
      const sql = `SELECT [Tbl1002].[total] [Col1004] FROM @ [Tbl1002] WHERE ${filter} ORDER BY [Col1004] ASC`;
      assert.equal(runCompiled(connection, spell(sql)).flat(), totals);
    });
  }

  test(`${model} model: a grouping is sent on whole`, () => {
    const sql = `SELECT [Col1005],[Expr1003],[Expr1004] FROM (SELECT [Tbl1002].[site] [Col1005],COUNT(*) [Expr1003],
      MAX([Tbl1002].[flow]) [Expr1004] FROM @ [Tbl1002] GROUP BY [Tbl1002].[site]) Qry1006 ORDER BY [Col1005] ASC`;
    assert.equal(runCompiled(connection, spell(sql)), [
      ["north", 2, 1.5],
      ["south", 2, 6],
    ]);
  });

  test(`${model} model: a join with a local table runs one prepared query for each of its rows`, () => {
    const statement = connection.statement();
    statement.ok(
      "SQLPrepareW",
      spell("SELECT [Tbl1002].[rpm] [Col1004] FROM @ [Tbl1002] WHERE [Tbl1002].[note]=?"),
      odbc.SQL_NTS,
    );
    const countFor = (note: string | null) => (
      bindRows(statement.closeCursor(), [[note]]).ok("SQLExecute"),
      statement.fetchAll().length
    );
    assert.equal(["ok", "it's", null, "hot"].map(countFor), [2, 0, 0, 1]);
  });

  test(`${model} model: OPENQUERY takes a query in SQL Server's habits`, () => {
    const sql = `SELECT TOP 2 [total] AS 'n', [note] FROM [${catalog}].[${name}] WHERE [site] <> N'east' AND [Time] >= '2026-01-02' ORDER BY [total] DESC`;
    assert.equal(runCompiled(connection, sql), [
      [4, "hot"],
      [3, null],
    ]);
  });

  test(`${model} model: EXECUTE AT inserts, updates and deletes, and INSERT on a four-part name adds through a cursor`, () => {
    admin.query(
      model === "table"
        ? "CREATE TABLE written (site STRING TAG, rpm INT32 FIELD)"
        : `CREATE ALIGNED TIMESERIES ${root}.written (site STRING, rpm INT32)`,
    );
    const write = (sql: string, ...values: unknown[]) =>
      execWith(connection.statement(), spell(sql, "written"), ...values).rowCount();
    const [first, second] = [stamp("2026-01-01 00:00:00.25"), stamp("2026-01-01 00:00:01")];
    const counts = [
      write("INSERT INTO @ (time, site, rpm) VALUES (?, N'北', 1), (?, N'北', 2)", first, second),
      write("UPDATE @ SET rpm = ? WHERE time = ? AND site = N'北'", 5, first),
      write("DELETE FROM @ WHERE time = ? AND site = ?", second, "北"),
    ];
    assert.equal(counts, [2, 1, 1]);

    const cursor = connection.statement().set(odbc.SQL_ATTR_CONCURRENCY, odbc.SQL_CONCUR_LOCK);
    cursor.set(odbc.SQL_ATTR_CURSOR_TYPE, odbc.SQL_CURSOR_KEYSET_DRIVEN).exec(spell("select * from @", "written"));
    const added = { time: stamp("2026-01-02 00:00:00"), site: "south", rpm: IGNORED };
    const { statuses } = fillRowset(cursor, [cursor.columns().map(({ name }) => added[name.toLowerCase()])]);
    cursor.ok("SQLSetPos", 1, odbc.SQL_ADD, odbc.SQL_LOCK_NO_CHANGE);
    assert.equal(statuses(), [odbc.SQL_ROW_ADDED]);
    assert.equal(answerOf(admin, spell("SELECT time, site, rpm FROM @ ORDER BY time", "written")), [
      [T0, "北", 5],
      [T1, "south", null],
    ]);
  });

  test(`${model} model: a distributed transaction is refused, and the connection goes on`, () => {
    assert.is(connection.fails("SQLSetConnectAttrW", odbc.SQL_ATTR_ENLIST_IN_DTC, driver.buffer(8), 0).state, "HYC00");
    assert.equal(runCompiled(connection, spell("SELECT COUNT(*) [Expr1003] FROM @ [Tbl1002]")), [[4]]);
  });
}

guide("linked-server", "the provider's string connects, and the statements inside the T-SQL run", ({ block, database }) => {
  Driver.real()
    .connect()
    .query(`CREATE DATABASE ${database}; CREATE TABLE ${database}.pumps (name STRING TAG, speed DOUBLE FIELD)`);
  const textAfter = (start: string) => /^'((?:[^']|'')*)'/.exec(block("sql").split(start)[1])![1].replaceAll("''", "'");
  const connection = driver.newConnection().connect(textAfter("@provstr = "));
  assert.equal(connection.states(), []);
  const values = /EXECUTE \('[^']*', (.*)\) AT/.exec(block("sql"))![1].split(", ");
  const parameters = values.map((value) => /'(.*)'/.exec(value)?.[1] ?? Number(value));
  assert.is(execWith(connection.statement(), textAfter("EXECUTE ("), ...parameters).rowCount(), 1);
  assert.equal(runCompiled(connection, textAfter("OPENQUERY(IOTDB, ")), [["P1", 1480.5]]);
});

test.run();
