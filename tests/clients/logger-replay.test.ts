/** A replay, not a logger: the calls that such programs are reported or inferred to make. See docs/reference/tested.md. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { addRows, fillRowset, openForAppending } from "../support/appending.ts";
import { type Connection, Driver, failureOf, odbc } from "../support/driver.ts";
import { guide } from "../support/guide.ts";
import { bindRows, execWith, typed } from "../support/parameters.ts";
import { answerOf, T0, useDatabases } from "../support/pumps.ts";
import { listed, quoted } from "./support/replay.ts";

const { database, root, table, tree } = useDatabases("logger_replay");
const textOf = (ticks: number) => new Date(ticks).toISOString().replace("T", " ").slice(0, -1);

/** A row for each item and scan, with the SQL types that a column would take, the best first. */
const COLUMNS: [name: string, sqlTypes: number[]][] = [
  ["_NAME", [odbc.SQL_VARCHAR]],
  ["_NUMERICID", [odbc.SQL_INTEGER]],
  ["_VALUE", [odbc.SQL_FLOAT, odbc.SQL_DOUBLE]],
  ["_TIMESTAMP", [odbc.SQL_TIMESTAMP]],
  ["_QUALITY", [odbc.SQL_SMALLINT, odbc.SQL_INTEGER]],
];
const NAMES = COLUMNS.map(([name]) => `[${name}]`).join();

/** Two items share each scan's time. The second has lost its value in the last. */
const SAMPLES = [0, 1, 2].flatMap((scan) => [
  ["Line1.Pump", 1, 1480.5 + scan, T0 + 100 * scan, 192],
  ["一号线.O'Fan", 2, scan < 2 ? -0.25 : null, T0 + 100 * scan, scan < 2 ? 192 : 0],
]);

function asBound([name, id, value, ticks, quality]: unknown[]): unknown[] {
  const time = typed(textOf(ticks as number), odbc.SQL_C_TIMESTAMP);
  return [name, typed(id, odbc.SQL_C_SLONG, odbc.SQL_INTEGER), value, time, typed(quality, odbc.SQL_C_SSHORT, odbc.SQL_SMALLINT)];
}

function createFromTypeList(connection: Connection, name: string): void {
  assert.equal(listed(connection, "SQLTablesW", null, null, name, "TABLE"), []);
  const definitions = COLUMNS.map(([column, sqlTypes]) => {
    const [typeName, , , , , createParameters] = sqlTypes.flatMap((type) => listed(connection, "SQLGetTypeInfoW", type))[0];
    return `[${column}] ${typeName}${createParameters ? "(64)" : ""} NULL`;
  });
  connection.query(quoted(connection, `CREATE TABLE [${name}] (${definitions})`));
}

/** Each writes the samples to a table that exists. */
const WRITERS: Record<string, (connection: Connection, name: string, columns: string, samples: unknown[][]) => void> = {
  "a prepared INSERT for each row, and a commit": (connection, name, columns, samples) => {
    connection.ok("SQLSetConnectAttrW", odbc.SQL_ATTR_AUTOCOMMIT, odbc.SQL_AUTOCOMMIT_OFF, 0);
    const statement = connection.statement();
    statement.ok("SQLPrepareW", quoted(connection, `INSERT INTO [${name}] (${columns}) VALUES (?,?,?,?,?)`), odbc.SQL_NTS);
    for (const sample of samples) {
      assert.is(bindRows(statement, [asBound(sample)]).call("SQLExecute"), odbc.SQL_SUCCESS);
      assert.is(statement.rowCount(), 1);
      assert.is(connection.call("SQLEndTran", odbc.SQL_COMMIT), odbc.SQL_SUCCESS);
    }
  },
  "an INSERT of literals for each row": (connection, name, columns, samples) => {
    for (const [item, id, value, ticks, quality] of samples) {
      const values = [
        `'${(item as string).replaceAll("'", "''")}'`,
        id,
        value ?? "NULL",
        `{ts '${textOf(ticks as number)}'}`,
        quality,
      ];
      assert.is(connection.exec(quoted(connection, `INSERT INTO [${name}] (${columns}) VALUES (${values})`)).rowCount(), 1);
    }
  },
  "SQLSetPos for each row, as MFC's recordset": (connection, name, columns, samples) => {
    const cursor = connection.statement().set(odbc.SQL_ATTR_CURSOR_TYPE, odbc.SQL_CURSOR_KEYSET_DRIVEN);
    cursor.set(odbc.SQL_ATTR_CONCURRENCY, odbc.SQL_CONCUR_ROWVER).exec(quoted(connection, `SELECT ${columns} FROM [${name}]`));
    const concurrency = connection.driver.buffer(8);
    cursor.ok("SQLGetStmtAttrW", odbc.SQL_ATTR_CONCURRENCY, concurrency, 0, null);
    assert.is(concurrency.len(), odbc.SQL_CONCUR_VALUES, "the logger would say that the source is not appendable");
    assert.not(cursor.fetch());
    for (const sample of samples) {
      const { statuses } = fillRowset(cursor, [asBound(sample)]);
      assert.is(cursor.call("SQLSetPos", 1, odbc.SQL_ADD, odbc.SQL_LOCK_NO_CHANGE), odbc.SQL_SUCCESS);
      assert.equal([statuses(), cursor.rowCount()], [[odbc.SQL_ROW_ADDED], 1]);
    }
  },
  "SQLBulkOperations for a buffer of rows": (connection, name, columns, samples) => {
    const cursor = openForAppending(connection, quoted(connection, `SELECT ${columns} FROM [${name}] WHERE 1=0`));
    const { result, count, statuses } = addRows(cursor, samples.map(asBound));
    assert.equal([result, count, statuses], [odbc.SQL_SUCCESS, samples.length, samples.map(() => odbc.SQL_ROW_ADDED)]);
  },
};

for (const [version, odbcVersion, keys] of [
  [2, odbc.SQL_OV_ODBC2, ""],
  [3, odbc.SQL_OV_ODBC3, "timestamps=datetime"],
] as const) {
  const driver = Driver.real({ odbcVersion });
  Object.entries(WRITERS).forEach(([title, write], i) => {
    test(`ODBC ${version}, ${keys || "default keys"}: creates its table, checks it after a restart, and writes by ${title}`, () => {
      const name = `Log_${version}_${i}`;
      createFromTypeList(driver.connect(`database=${database};${keys}`), name);
      const restarted = driver.connect(`database=${database};${keys}`);
      assert.equal(
        listed(restarted, "SQLColumnsW", null, null, name, null).map((row) => (row[3] as string).toUpperCase()),
        COLUMNS.map(([column]) => column),
      );
      write(restarted, name, NAMES, SAMPLES);
      assert.equal(answerOf(table, quoted(table, `SELECT ${NAMES} FROM ${name} ORDER BY [_TIMESTAMP], [_NUMERICID]`)), SAMPLES);
    });
  });
}

Object.entries(WRITERS).forEach(([title, write], i) => {
  test(`tree model: a device that exists is written by ${title}`, () => {
    tree.query(`CREATE ALIGNED TIMESERIES ${root}.log${i} (item STRING, id INT32, v DOUBLE, quality INT32)`);
    const connection = Driver.real().connect(`tablemodel=0;database=${root};timestamps=datetime`);
    assert.match(failureOf(() => createFromTypeList(connection, "made")).message, /tree model/);
    const samples = SAMPLES.filter(([, id]) => id === 2);
    write(connection, `log${i}`, "[item],[id],[v],[Time],[quality]", samples);
    assert.equal(answerOf(tree, `SELECT item, id, v, Time, quality FROM \`${root}\`.log${i}`), samples);
  });
});

test("a counter for a key is refused with advice, and no table is left", () => {
  const connection = Driver.real().connect(`database=${database}`);
  for (const id of ["INTEGER NOT NULL PRIMARY KEY", "INT IDENTITY(1,1)", "INT AUTO_INCREMENT PRIMARY KEY"]) {
    const { message } = failureOf(() => connection.query(`CREATE TABLE counted (id ${id}, stamp DATETIME, v FLOAT)`));
    assert.match(message, /Driver\][^[].*; /);
  }
  assert.equal(listed(connection, "SQLTablesW", null, null, "counted", null), []);
});

test("items that are numbered, with milliseconds of their own, stay apart where those columns are texts of the key", () => {
  const connection = Driver.real().connect(`database=${database}`);
  connection.query("CREATE TABLE indexed (at DATETIME, ms VARCHAR(3), item VARCHAR(9), val FLOAT, PRIMARY KEY (at, ms, item))");
  const short = (value: number) => typed(value, odbc.SQL_C_SSHORT, odbc.SQL_SMALLINT);
  const second = typed("2026-01-01 00:00:00", odbc.SQL_C_TIMESTAMP);
  for (const [ms, item, value] of [
    [0, 1, 1],
    [0, 2, 2],
    [500, 1, 3],
  ])
    execWith(connection.statement(), "INSERT INTO indexed VALUES (?, ?, ?, ?)", second, short(ms), short(item), value);
  assert.equal(connection.query("SELECT ms, item FROM indexed ORDER BY val").map(String), ["0,1", "0,2", "500,1"]);
});

guide("loggers", "its table keeps the rows of items that share a time", ({ block, database }) => {
  Driver.real().connect().query(`CREATE DATABASE ${database}`);
  const connection = Driver.real().connect(block("ini").replaceAll("\n", ";"));
  connection.query(block("sql"));
  assert.equal(connection.query("SELECT item, val FROM readings ORDER BY item"), [
    ["Line1.Fan", 920],
    ["Line1.Pump", 1480.5],
  ]);
});

test.run();
