/** What releases older and newer than the test server do differently. See also paging, blocks and catalog-releases. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { type Connection, Driver, encodeBlock, failureOf, odbc, ScriptedServer, t } from "../../support/driver.ts";
import { bindRows } from "../../support/parameters.ts";
import { encodeMessage, type Fields, frameOf, MESSAGE } from "../../support/server/thrift.ts";

const SELECT = "SELECT n FROM root.d";
const INSERT = "INSERT INTO t VALUES (?, ?)";
const texts = (...labels: string[]) => Object.fromEntries(labels.map((label) => [label, "TEXT"]));
const numbers = (count: number) => Array.from({ length: count }, (_, n) => [n]);

function connect(settings: Partial<ScriptedServer>, keys = "") {
  const server = new ScriptedServer(settings).on(SELECT, { columns: { n: "INT32" }, rows: [[1]] }).on(/^INSERT/, {});
  const driver = new Driver({ server });
  return { server, driver, connection: driver.connect(keys) };
}

function info(connection: Connection, type: number): string {
  const text = connection.driver.buffer(256);
  connection.ok("SQLGetInfoW", type, text, text.size, null);
  return text.wideText();
}

/** What the login after a restart asks for. */
function nextLogin(server: ScriptedServer, connection: Connection) {
  server.dropConnections();
  connection.query(SELECT);
  const { sql_dialect, db } = server.received("openSession").at(-1)!.configuration;
  return [sql_dialect, db];
}

function describeTable(server: ScriptedServer, type: string): void {
  const rows = [
    ["at", "TIMESTAMP", "TIME"],
    ["v", type, "FIELD"],
  ];
  server.on('DESC "t"', { columns: texts("ColumnName", "DataType", "Category"), rows });
}

function withProperties(version: string, fields: Fields): Partial<ScriptedServer> {
  const properties = t.struct({ 1: t.binary(version), 2: t.binaries([]), 3: t.binary("ms"), ...fields });
  return {
    release: "1.3",
    tamper: (frame, { method, sequenceId }) =>
      method === "getProperties" ? frameOf(encodeMessage("binary", MESSAGE.reply, method, sequenceId, { 0: properties })) : frame,
  };
}

for (const protocol of ["binary", "compact"] as const) {
  test(`1.3, ${protocol}: with no precision in the login's reply and no positions, times and columns are right`, () => {
    const { server, connection } = connect({ release: "1.3", protocol, precision: "us" }, "isTableModel=0;timestamps=datetime");
    const columns = { "root.d.b": "TEXT", "root.d.a": "INT32" };
    server.on("SELECT b, a FROM root.d", { columns, mapping: [1, 0], hasTime: true, rows: [[1_000_001, "x", 7]] });
    assert.equal(connection.query("SELECT b, a FROM root.d"), [["1970-01-01 00:00:01.000001000", "x", 7]]);
    assert.match(info(connection, odbc.SQL_DBMS_VER), /^01\.03\.0004/);
  });
}

test("1.3.2: the frame limit and the read-only flag are found behind the watermark's fields", () => {
  const watermark = { 5: t.binary("key"), 6: t.binary("1001"), 7: t.i32(5), 8: t.i32(5) };
  const { connection } = connect(withProperties("1.3.2", { ...watermark, 9: t.i32(1000), 10: t.bool(true) }), "isTableModel=0");
  assert.equal(connection.query(SELECT), [[1]]);
  assert.is(info(connection, odbc.SQL_DATA_SOURCE_READ_ONLY), "Y");
  assert.match(failureOf(() => connection.query(`SELECT ${"n".repeat(1000)} FROM root.d`)).message, "limit of 1000");
});

test("a later release may give those two numbers another meaning", () => {
  const { connection } = connect(withProperties("2.1.0", { 5: t.i32(1 << 20), 9: t.i32(1), 10: t.bool(true) }), "isTableModel=0");
  assert.equal([connection.query(SELECT), info(connection, odbc.SQL_DATA_SOURCE_READ_ONLY)], [[[1]], "N"]);
});

test("1.3: an array goes as a tablet without the table model's fields, though the list of series has fewer columns", () => {
  const { server, connection } = connect({ release: "1.3" }, "isTableModel=0");
  server.on(/^SHOW TIMESERIES/, { columns: texts("Timeseries", "DataType"), rows: [["root.sg.d.n", "INT64"]] });
  const rows = [1n, 2n].map((time) => [time, time]);
  bindRows(connection.statement(), rows).exec("INSERT INTO root.sg.d (time, n) VALUES (?, ?)");
  const [{ table, size, writeToTable, categories }] = server.received("insertTablet");
  assert.equal([table, size, Boolean(writeToTable), categories], ["root.sg.d", 2, false, undefined]);
});

for (const status of [{ code: 200 }, { code: 301, message: "A region could not be deleted" }]) {
  test(`dropping the current database, with status ${status.code}, leaves none, also after a new login`, () => {
    const { server, connection } = connect({ release: "R26a" }, "database=plant");
    server.on("DROP DATABASE other", {}).on("DROP DATABASE plant", { status, fields: { 4: t.binary("dropDB") } });
    connection.query("DROP DATABASE other");
    assert.is(info(connection, odbc.SQL_DATABASE_NAME), "plant");
    connection.statement().call("SQLExecDirectW", "DROP DATABASE plant", odbc.SQL_NTS);
    assert.is(info(connection, odbc.SQL_DATABASE_NAME), "");
    assert.equal(nextLogin(server, connection), ["table", undefined]);
  });
}

test("SET SQL_DIALECT changes the quoting, prepared statements and the next login, and forgets the database", () => {
  const { server, connection } = connect({ release: "R26a" }, "database=plant");
  server.on(/^SET SQL_DIALECT/, (sql) => ({ fields: { 16: t.bool(sql.endsWith("TABLE")) } }));
  const prepared = connection.statement();
  prepared.ok("SQLPrepareW", `${SELECT} -- only the table model has comments`, odbc.SQL_NTS);
  connection.query("SET SQL_DIALECT = TREE");
  assert.is(info(connection, odbc.SQL_IDENTIFIER_QUOTE_CHAR), "`");
  prepared.ok("SQLExecute");
  assert.equal([prepared.fetchAll(), server.statements.at(-1)], [[[1]], SELECT]);
  assert.equal(nextLogin(server, connection), ["tree", undefined]);

  connection.query("SET SQL_DIALECT = TABLE");
  assert.equal([info(connection, odbc.SQL_IDENTIFIER_QUOTE_CHAR), info(connection, odbc.SQL_DATABASE_NAME)], ['"', ""]);
  assert.equal(nextLogin(server, connection), ["table", undefined]);
});

for (const status of [
  { code: 400 },
  { code: 400, parts: [{ code: 200 }, { code: 400 }] },
  { code: 200, parts: [{ code: 400 }, { code: 400 }] },
  { code: 302, parts: [{ code: 400 }, { code: 302, parts: [{ code: 200 }] }] },
]) {
  test(`a redirected write has succeeded, and is neither repeated nor followed: ${JSON.stringify(status)}`, () => {
    const { server, driver, connection } = connect({ release: "R26b", onTablet: () => ({ status }) });
    describeTable(server.on(/^INSERT/, { status }), "INT64");
    const rows = [1n, 2n].map((time) => [time, time]);
    const statement = bindRows(connection.statement(), rows);
    assert.equal([statement.call("SQLExecDirectW", INSERT, odbc.SQL_NTS), statement.rowCount()], [odbc.SQL_SUCCESS, 2]);
    assert.equal([server.statements.length, server.received("insertTablet").length, driver.network.attempts.length], [2, 1, 1]);
  });
}

const COPY = "INSERT INTO t SELECT * FROM u";
const copying = {
  blocks: numbers(5).map(() => encodeBlock([0], [{ type: "INT64", cells: [1] }])),
  fields: { 16: t.bool(true) },
};

test("INSERT ... SELECT runs to its end, has no result and no count, and keeps the database", () => {
  const { server, connection } = connect({ release: "R26b" }, "database=plant;batchsize=1");
  server.on(COPY, copying);
  const statement = connection.exec(COPY);
  assert.equal([statement.columns(), statement.rowCount(), server.queries.size], [[], -1, 0]);
  assert.equal([server.received("closeOperation"), info(connection, odbc.SQL_DATABASE_NAME)], [[], "plant"]);
});

for (const release of ["R26a", "R26b"] as const) {
  test(`${release}: an INSERT ... SELECT that vanishes halfway fails`, () => {
    const { server, connection } = connect({ release }, "batchsize=1");
    server.on(COPY, { ...copying, atFetch: { number: 2, vanish: true } });
    assert.is(failureOf(() => connection.exec(COPY)).state, release === "R26b" ? "HY008" : "HY000");
  });
}

test("R26b: the 715 that answers a fetch sent beyond the end is no error", () => {
  const { server, connection } = connect({ release: "R26b" }, "batchsize=1");
  server.on(SELECT, { columns: { n: "INT32" }, rows: numbers(40), blockRows: 1 });
  assert.equal(connection.query(SELECT), numbers(40));
  assert.ok(server.received("fetchResultsV2").length > 40);
  assert.equal([connection.query(SELECT), server.sessions.length], [numbers(40), 1]);
});

test("R26b: a reply that stops short of the rows asked for is not the end", () => {
  const { server, connection } = connect({ release: "R26b" });
  const answer = { columns: { n: "INT32" }, rows: numbers(30), blockRows: 10 };
  server.on(SELECT, (_, request) => ((request.fetchSize = 1), answer));
  assert.equal(connection.query(SELECT), numbers(30));
});

const QUERY_LISTS = [
  { release: "1.3", keys: "isTableModel=0", id: "QueryId", statement: "Statement", hasTime: true },
  { release: "R26b", keys: "isTableModel=1", id: "query_id", statement: "statement", hasTime: false },
] as const;

for (const { release, keys, id, statement, hasTime } of QUERY_LISTS) {
  test(`${release}: a query that times out is found among this release's columns of SHOW QUERIES, and killed`, () => {
    const { server, connection } = connect({ release }, `${keys};sessiontimeoutms=1000`);
    server.on(SELECT, { hang: true }).on("SHOW QUERIES", () => ({
      hasTime,
      columns: { [id]: "STRING", node: "INT32", elapsed: "FLOAT", [statement]: "STRING", user: "STRING", timeout: "INT64" },
      rows: [...server.queries.values()].map((query) => [
        ...(hasTime ? [1] : []),
        `query_${query.id}`,
        1,
        1,
        query.text,
        "root",
        0,
      ]),
    }));
    assert.is(failureOf(() => connection.query(SELECT)).state, "HYT00");
    assert.equal([server.queries.size, connection.isDead()], [0, false]);
  });
}

for (const refused of [/^SHOW QUERIES/, /^KILL QUERY/]) {
  test(`a user who may not run ${refused.source.slice(1)} still gets the timeout, and then a new session`, () => {
    const { server, connection } = connect({ release: "R26b" }, "sessiontimeoutms=1000");
    server.on("SELECT slow FROM t", { hang: true }).on(refused, { status: { code: 803, message: "No permission: MAINTAIN" } });
    assert.is(failureOf(() => connection.query("SELECT slow FROM t")).state, "HYT00");
    assert.ok(server.sessions.every(({ isOpen }) => !isOpen));
    assert.equal(connection.query(SELECT), [[1]]);
  });
}

test("an OBJECT is read as its descriptor's bytes, and never written as a tablet, whose format for it differs", () => {
  const { server, connection } = connect({ release: "R26b" });
  const descriptor = Buffer.from("0000000000000400612f62", "hex");
  describeTable(server.on(SELECT, { columns: { v: "OBJECT" }, rows: [[descriptor], [null]] }), "OBJECT");
  const cursor = connection.exec(SELECT);
  assert.equal([cursor.columns()[0].type, cursor.fetchAll()], [odbc.SQL_LONGVARBINARY, [[descriptor], [null]]]);
  const rows = [1n, 2n].map((time) => [time, Buffer.of(10)]);
  bindRows(connection.statement(), rows).exec(INSERT);
  assert.equal(server.received("insertTablet"), []);
  assert.match(server.statements.at(-1)!, /X'0A'.*X'0A'/i);
});

test.run();
