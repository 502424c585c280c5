/** No test here is timed. The inputs are so large that work in proportion to their square would never end. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { type Connection, Driver, encodeBlock, failureOf, odbc, ScriptedServer, t } from "../../support/driver.ts";
import { C_TYPES, SQL_TYPES } from "../../support/fuzz/arguments.ts";
import { bindColumn, bindRows } from "../../support/parameters.ts";
import { bigEndian, encodeMessage, frameOf, MESSAGE } from "../../support/server/thrift.ts";
import { scaled } from "../../support/soak.ts";

const MIB = 1 << 20;
const [TABLE, TREE] = ["database=plant", "isTableModel=0"];
const SERIES = { hasTime: true, columns: { "root.sg.d.a": "INT32" }, rows: [[5n, 1]] };

function open(keys: string, server = new ScriptedServer().on(/^(SELECT|INSERT)/, SERIES)) {
  const driver = new Driver({ server });
  driver.network.clock.epochMs = () => Date.UTC(2026, 0, 15);
  return driver.connect(`${keys};timezone=Europe/Berlin`);
}

function assertMemory({ driver }: Connection, maxMib: number) {
  assert.ok(driver.host.coreMemoryBytes <= maxMib * MIB, `The core took ${driver.host.coreMemoryBytes / MIB} MiB`);
}

function assertRefused(connection: Connection, action: () => unknown, limit: string, maxMib: number) {
  const { message } = failureOf(action);
  assert.ok(message.includes(limit), message);
  assertMemory(connection, maxMib);
}

const filled = (bytes: number, head: string, unit: string, tail: string) =>
  head + unit.repeat(Math.floor((bytes - head.length - tail.length) / unit.length)) + tail;

test("SQL over 64 MiB is refused unread, in bytes of UTF-8", () => {
  const connection = open(TABLE);
  const statement = connection.statement();
  const text = connection.driver.buffer(Buffer.alloc(64 * MIB + 1, "a"));
  for (const length of [text.size, odbc.SQL_NTS])
    assertRefused(connection, () => statement.ok("SQLExecDirect", text, length), "limit of 64 MiB", 2);
  assertRefused(connection, () => statement.exec("温".repeat(22 * MIB)), "limit of 64 MiB", 256);
  assert.equal(connection.driver.server.statements, []);
});

for (const keys of [TABLE, TREE]) {
  test(`${keys}: SQL just under 64 MiB passes every step of translation, again and again`, () => {
    const connection = open(keys);
    const head =
      "SELECT TOP 0 Time, a /**/ FROM root.sg.d WHERE 1 = 1 AND 5 < a AND time > 2021-07-01 AND b = {fn PI()} AND c = '";
    const sql = filled(64 * MIB - 1000, head, "x", "'");
    for (let i = 0; i < scaled(1, 5); i++) connection.exec(sql).free();
    const sent = connection.driver.server.statements.at(-1)!;
    assert.ok(sent.endsWith(" LIMIT 1") && sent.includes(sql.slice(head.length)), sent.slice(0, 300));
    assertMemory(connection, 800);
  });
}

const LONG_NAME = "n".repeat(60_000);
const WHERE = "SELECT a FROM root.sg.d x WHERE ";
// prettier-ignore
const REPETITIONS = [
  ["SELECT ", "(", ""], ["SELECT ", "x.a,", "a FROM root.sg.d x"], ["SELECT ", "Time,", "a FROM root.sg.d"], ["SELECT ", "a.", "a FROM root.sg.d"],
  ["SELECT ", "n", " FROM root.sg.d"], ["SELECT ", "/**/", "a FROM root.sg.d"], ["SELECT ", "?,", "?"], ["", "SELECT TOP 1 (", ""],
  [WHERE, "NOT ", "a"], [WHERE, "1=0 OR ", "a"], [WHERE, "1<a OR ", "a"], [WHERE, "2021-07-01,", ""], [WHERE, "{d'2021-07-01'}<", "a"],
  [WHERE, "{fn YEAR(1)}+", "1"], [`${WHERE}?`, "=a", ""], [`${WHERE}?`, "+", "1"], [WHERE, "(SELECT a LIMIT 0)", ""],
  [`SELECT a FROM root.sg.d ${LONG_NAME} WHERE `, "y.a+", "1"], ["SELECT * FROM (SELECT a FROM root.sg.d WHERE ", "a+", "1) x"],
  [`SELECT ${"Time b,".repeat(30_000)}a FROM root.sg.d ORDER BY `, "c,", "c"], ["INSERT INTO root.sg.d(time,a) VALUES ", "(1,2),", "(1,?)"],
  [`SELECT ${"y.a,".repeat(30_000)}a FROM (SELECT a FROM root.sg.d) y WHERE `, "a+", "1"],
];

for (const [head, unit, tail] of REPETITIONS) {
  test(`${head.slice(0, 50)}${unit}${unit}... runs, or is refused with a cause`, () => {
    const mib = scaled(0.25, 64);
    for (const keys of [TABLE, TREE]) {
      const connection = open(keys);
      try {
        bindRows(connection.statement(), [[1n]]).exec(filled(mib * MIB, head, unit, tail));
      } catch (error) {
        assert.match(
          error.diagnostics?.[0].message ?? error.stack,
          /limit of \d|reply lacks a column|only the server can compute/,
        );
      }
      assertMemory(connection, scaled(100, 1000));
    }
  });
}

test("a translation that takes too much is refused, and a long INSERT takes nothing", () => {
  const connection = open(TREE);
  assertRefused(connection, () => connection.exec(`${WHERE}${"x.a+".repeat(MIB)}1`), "limit of 128 MiB", 320);
  const rows = MIB / 2;
  assert.is(connection.exec(`INSERT INTO root.sg.d(time,a) VALUES ${"(1,true),".repeat(rows)}(1,2)`).rowCount(), rows + 1);
});

test("a result has at most 32,767 columns, even those that the driver makes", () => {
  const labels = Array.from({ length: 200 }, (_, i): [string, string] => [`root.sg.d${i}.a`, "INT32"]);
  const connection = open(TREE, new ScriptedServer().on(/^SELECT/, { hasTime: true, columns: labels }));
  assert.is(connection.exec(`SELECT ${"Time,".repeat(32_566)}Time, a FROM root.sg.*`).columns().length, 32_767);
  const projected = `SELECT ${"*,".repeat(200)}* FROM (SELECT a FROM root.sg.*)`;
  for (const sql of [`SELECT ${"Time,".repeat(32_567)}Time, a FROM root.sg.*`, projected])
    assertRefused(connection, () => connection.exec(sql), "limit of 32767", 128);
});

test("a parameter is at most 64 MiB, and so is the SQL that it makes", () => {
  const connection = open(TABLE);
  const statement = connection.statement();
  const { indicators } = bindColumn(statement, 1, [Buffer.alloc(64 * MIB + 1)]);
  assertRefused(connection, () => statement.exec("SELECT ?"), "limit of 64 MiB", 2);
  indicators.setLen(33 * MIB);
  assertRefused(connection, () => statement.exec("SELECT ? FROM t"), "limit of 64 MiB", 256);
});

test("a connection string or a name is at most 64 KiB", () => {
  const connection = open(TABLE);
  const connect = (keys: string) => connection.driver.connect(keys);
  assertRefused(connection, () => connect("a;".repeat(16 * MIB)), "limit of 64 KiB", 2);
  const pattern = "%".repeat(MIB);
  const listTables = () => connection.statement().ok("SQLTables", null, 0, null, 0, pattern, odbc.SQL_NTS, null, 0);
  assertRefused(connection, listTables, "limit of 64 KiB", 2);
  assertRefused(connection, () => connect(`server=${"a,".repeat(32_000)}a`), "host name is unknown", 128);
  assert.is(connect("a;".repeat(32_000)).states().length, 64);
});

test("a reply just under 256 MiB is read, and a larger one is refused at its header", () => {
  const size = 256 * MIB - 1000;
  const blocks = [encodeBlock([0], [{ type: "BLOB", cells: [Buffer.alloc(size)] }])];
  const connection = open(TABLE, new ScriptedServer().on("SELECT b", { columns: { b: "BLOB" }, blocks }));
  const { server } = connection.driver;
  server.tamper = () => bigEndian(256 * MIB + 1, 4);
  assertRefused(connection, () => connection.exec("SELECT b"), "limit of 256 MiB", 2);
  server.tamper = undefined;
  const statement = connection.exec("SELECT b");
  const { indicators } = statement.bind(1, odbc.SQL_C_BINARY);
  statement.fetch();
  assert.is(indicators.len(), size);
  for (const cType of [odbc.SQL_C_CHAR, odbc.SQL_C_WCHAR])
    assertRefused(connection, () => statement.getData(1, cType), "limit of 256 MiB", 320);
});

test("a number of any length is converted or refused, in either direction", () => {
  const digits = "7".repeat(scaled(MIB / 4, MIB));
  const texts = [`0.${digits}`, digits, `1e${digits}`, `1e-${digits}`, `2026-01-04 12:00:00.${digits}`];
  const connection = open(
    TABLE,
    new ScriptedServer().on(/^SELECT/, { columns: { a: "TEXT" }, rows: texts.map((text) => [text]) }),
  );
  const statement = connection.exec("SELECT a");
  const [value, length] = [32, 8].map((size) => connection.driver.buffer(size));
  while (statement.fetch()) {
    for (const cType of C_TYPES) statement.call("SQLGetData", 1, cType, value, value.size, length);
  }
  for (const text of texts) {
    for (const sqlType of new Set(SQL_TYPES)) {
      statement.closeCursor().call("SQLBindParameter", 1, odbc.SQL_PARAM_INPUT, odbc.SQL_C_CHAR, sqlType, 0, 0, text, 0, null);
      statement.call("SQLExecDirect", "SELECT ? FROM t", odbc.SQL_NTS);
    }
  }
  assertMemory(connection, 32);
  statement.closeCursor().exec("SELECT a").fetch();
  assert.is(statement.getData(1, odbc.SQL_C_DOUBLE), 7 / 9);
});

test("a size that a reply only claims takes no memory", () => {
  const connection = open(`${TABLE};sessiontimeoutms=1000`);
  connection.driver.server.tamper = (frame) => Buffer.concat([bigEndian(256 * MIB, 4), frame]);
  assertRefused(connection, () => connection.exec("SELECT a"), "1000 ms", 8);
});

const constantBlock = (type: string, rows: number) => {
  const block = encodeBlock([0], [{ type, cells: [1], encoding: "rle" }], { timeEncoding: "rle" });
  block.writeInt32BE(rows, 5);
  return block;
};

test("counts in a reply that would outgrow its bytes are refused", () => {
  const server = new ScriptedServer({ protocol: "compact" })
    .on("SELECT cells", { columns: { a: "VECTOR" }, blocks: [constantBlock("INT32", 2 ** 31 - 1)] })

    .on("SELECT columns", { columns: Array(40_000).fill(["a", "INT32"]) });
  const connection = open(TABLE, server);
  assertRefused(connection, () => connection.query("SELECT cells"), "limit of 256 MiB", 4);

  assertRefused(connection, () => connection.query("SELECT columns"), "limit of 32767", 32);
  server.tamper = (_, { method, sequenceId }) => {
    // A list of 2 ** 21 empty labels, without the ends of its two structures.
    const start = encodeMessage("compact", MESSAGE.reply, method, sequenceId, { 0: t.struct({ 3: t.binaries([]) }) }).subarray(
      0,
      -3,
    );
    return frameOf(Buffer.concat([start, Buffer.of(0xf8, 0x80, 0x80, 0x80, 1), Buffer.alloc(2 ** 21 + 2)]));
  };
  assertRefused(connection, () => connection.query("SELECT labels"), "192 MiB", 32);
});

test("a server's endless version or message is cut short", () => {
  const server = new ScriptedServer({ version: `2${".".repeat(20 * MIB)}` });
  const connection = open(TABLE, server.on("FLUSH", { status: { code: 301, message: "x".repeat(20 * MIB) } }));
  assert.ok(failureOf(() => connection.exec("FLUSH")).message.length + connection.driver.logText.length < 10_000);
  assertMemory(connection, 200);
});

const wideRows = (count: number, bytes: number) => ({
  columns: { b: "BLOB" },
  blocks: Array(count).fill(encodeBlock([0], [{ type: "BLOB", cells: [Buffer.alloc(bytes)] }])),
});

test("the scrollable cursors of a connection share the limit of 1 GiB, and closing one gives its share back", () => {
  const connection = open(`${TABLE};batchsize=1`, new ScriptedServer().on("SELECT b", wideRows(50, 8 * MIB)));
  const [first, second] = [0, 1].map(() => connection.statement().set(odbc.SQL_ATTR_CURSOR_SCROLLABLE, 1));
  const readAll = (statement: typeof first) =>
    statement.closeCursor().exec("SELECT b").ok("SQLFetchScroll", odbc.SQL_FETCH_LAST, 0);
  readAll(first);
  assertRefused(connection, () => readAll(second), "limit of 1 GiB", 1024);
  first.closeCursor();
  readAll(second);
});

test("one rowset of any size streams in bounded memory", () => {
  const rows = scaled(12, 60);
  const connection = open(`${TABLE};batchsize=1`, new ScriptedServer().on("SELECT b", wideRows(rows, 25 * MIB)));
  const fetched = connection.driver.buffer(8);
  const statement = connection.statement().set(odbc.SQL_ATTR_ROWS_FETCHED_PTR, fetched);
  statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 2n ** 40n);
  assert.equal(statement.states(), ["01S02"]);
  statement.exec("SELECT b").fetch();
  assert.is(fetched.len(), rows);
  assertMemory(connection, 256);
});

test("a connection has at most 32,767 handles", () => {
  const connection = open(TABLE);
  const exhaust = () => {
    for (;;) connection.allocate(odbc.SQL_HANDLE_STMT);
  };
  assertRefused(connection, exhaust, "at most 32767", 128);
  connection.close();
});

test.run();
