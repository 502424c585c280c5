import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc, ScriptedServer } from "../../support/driver.ts";
import { bindRows, execWith, typed, watchRows } from "../../support/parameters.ts";

const SELECT = "SELECT n FROM t";
const INSERT = "INSERT INTO t VALUES (?, ?)";
const ROWS = Array.from({ length: 100 }, (_, n) => [n]);
const { SQL_PARAM_SUCCESS: STORED, SQL_PARAM_DIAG_UNAVAILABLE: IN_DOUBT, SQL_PARAM_UNUSED: UNUSED } = odbc;
const TWO_ROWS = [
  [1n, 10n],
  [2n, 20n],
];

function node(settings: Partial<ScriptedServer> = {}): ScriptedServer {
  const description = [
    ["time", "TIMESTAMP", "TIME"],
    ["n", "INT64", "FIELD"],
  ];
  return new ScriptedServer(settings)
    .on(/^SELECT/, { columns: { n: "INT32" }, rows: ROWS, blockRows: 2 })
    .on(/^DESC/, { columns: { ColumnName: "TEXT", DataType: "TEXT", Category: "TEXT" }, rows: description })
    .on(/^INSERT/, {});
}

/** Connects to the first of the servers a, b and c. */
function connect(keys = "", [a, b, c] = [node(), node(), node()]) {
  const driver = new Driver({ servers: { "a:6667": a, "b:6667": b, "c:6667": c } });
  const stop = (name: string): void => {
    driver.network.servers[`${name}:6667`].dropConnections();
    delete driver.network.servers[`${name}:6667`];
  };
  return { a, b, c, driver, stop, connection: driver.connect(`server=a,b,c;batchsize=2;${keys}`) };
}

const writesTo = (server: ScriptedServer) =>
  server.requests.filter(({ method, sql }) => method === "insertTablet" || sql?.startsWith("INSERT"));

test("the call that meets the loss fails with 08S01, and the connection is dead until the next statement", () => {
  const { a, connection } = connect();
  assert.not.ok(connection.isDead());
  a.on(SELECT, { drop: true });
  const { state, message } = failureOf(() => connection.query(SELECT));
  assert.is(state, "08S01");
  assert.match(message, "a:6667");
  assert.ok(connection.isDead());
  assert.equal(connection.query(SELECT), ROWS);
  assert.not.ok(connection.isDead());
});

test("a loss between calls shows without a request, and fails no statement", () => {
  const { a, b, connection, stop } = connect();
  const requestCount = a.requests.length;
  stop("a");
  assert.ok(connection.isDead());
  assert.equal([a.requests.length, b.requests.length], [requestCount, 0]);
  assert.equal(connection.query(SELECT), ROWS);
});

for (const cursorType of [odbc.SQL_CURSOR_FORWARD_ONLY, odbc.SQL_CURSOR_STATIC]) {
  test(`an open cursor of type ${cursorType} fails after its rows in hand, and asks the next server nothing`, () => {
    const { b, connection, stop } = connect();
    const [read, closed] = [1, 2].map(() => connection.statement().set(odbc.SQL_ATTR_CURSOR_TYPE, cursorType).exec(SELECT));
    stop("a");
    assert.equal(connection.query(SELECT), ROWS);
    const requestCount = b.requests.length;
    const rows: unknown[][] = [];
    const failure = failureOf(() => {
      for (const row of read.rows()) rows.push(row);
    });
    assert.equal([failure.state, rows], ["08S01", ROWS.slice(0, 2)]);
    assert.is(read.fails("SQLFetch").state, "08S01");
    closed.closeCursor();
    assert.equal([b.requests.length, connection.isDead()], [requestCount, false]);
    assert.equal(read.closeCursor().exec(SELECT).fetchAll(), ROWS);
  });
}

test("the next login has the same user, zone and model, and the database of the last USE that succeeded", () => {
  const users = { users: { pump: "secret" } };
  const keys = "uid=pump;pwd=secret;database=first;timezone=Asia/Shanghai";
  const { a, b, connection, stop } = connect(keys, [node(users), node(users), node(users)]);
  connection.query("USE Second");
  a.on("USE third", { status: { code: 500, message: "Unknown database third" } });
  failureOf(() => connection.query("USE third"));
  stop("a");
  connection.query(SELECT);
  const [{ user, zoneId, configuration }] = b.received("openSession");
  assert.equal([user, zoneId, configuration.sql_dialect, configuration.db], ["pump", "Asia/Shanghai", "table", "second"]);
});

test("the tree model stays the tree model", () => {
  const { b, connection, stop } = connect("isTableModel=0");
  stop("a");
  connection.query("SELECT n FROM root.d");
  assert.is(b.received("openSession")[0].configuration.sql_dialect, "tree");
});

test("the search starts after the lost server and goes round; while all are down each is named", () => {
  const { a, c, driver, connection, stop } = connect();
  ["a", "b"].forEach(stop);
  assert.equal([connection.query(SELECT), c.statements], [ROWS, [SELECT]]);
  stop("c");
  const statement = connection.statement();
  failureOf(() => statement.exec(SELECT));
  assert.equal(
    statement.diagnostics().map(({ state, message }) => `${state} ${/\w:6667/.exec(message)}`),
    ["08S01 a:6667", "08S01 b:6667", "08S01 c:6667"],
  );
  assert.ok(connection.isDead());
  driver.network.servers["a:6667"] = a;
  assert.equal(statement.exec(SELECT).fetchAll(), ROWS);
});

/** Gives the reply to a login another status. */
const loginStatus =
  (code: number) =>
  (frame: Buffer, { method }: { method: string }) => {
    if (method === "openSession") frame.writeInt32BE(code, frame.indexOf(Buffer.of(0, 0, 0, 200)));
    return frame;
  };

for (const [name, settings] of Object.entries<Partial<ScriptedServer>>({
  "is silent": { stallAt: 0 },
  "has no table model": { release: "1.3" },
  "cannot reach its ConfigNode": { tamper: loginStatus(1010) },
  "counts time in another unit": { precision: "us" },
})) {
  test(`a server that ${name} is passed over`, () => {
    const { b, c, connection, stop } = connect("", [node(), node(settings), node()]);
    stop("a");
    assert.equal([connection.query(SELECT), b.statements, c.statements], [ROWS, [], [SELECT]]);
  });
}

test("a refused password is tried on no further server, and for no further statement", () => {
  const { b, c, connection, stop } = connect("", [node(), node({ users: {} }), node()]);
  stop("a");
  assert.equal([failureOf(() => connection.query(SELECT)).state, c.sessions.length], ["28000", 0]);
  assert.equal([failureOf(() => connection.query(SELECT)).state, b.sessions.length, connection.isDead()], ["28000", 1, true]);
});

test("a server that comes back with another timestamp precision gets no value, and changes none in hand", () => {
  const driver = new Driver({ server: node().on(SELECT, { columns: { time: "TIMESTAMP" }, rows: [[1500]] }) });
  const connection = driver.connect("timestamps=datetime");
  const cursor = connection.exec(SELECT);
  driver.server.dropConnections();
  driver.server.precision = "us";
  const time = typed("2021-01-01 00:00:00", odbc.SQL_C_TYPE_TIMESTAMP);
  const { state, message } = failureOf(() => execWith(connection.statement(), "DELETE FROM t WHERE time < ?", time));
  assert.is(state, "08S01");
  assert.match(message, /precision is us.* ms/);
  assert.equal([driver.server.statements, cursor.fetchAll()], [[SELECT], [["1970-01-01 00:00:01.500000000"]]]);

  connection.ok("SQLDisconnect");
  assert.equal(connection.connect("timestamps=datetime").query(SELECT), [["1970-01-01 00:00:00.001500000"]]);
});

test("prepared statements go on with their bindings, and tables are described anew", () => {
  const { b, connection, stop } = connect();
  const [insert, select] = [INSERT, SELECT].map((sql) => {
    const statement = connection.statement();
    statement.ok("SQLPrepareW", sql, odbc.SQL_NTS);
    return statement;
  });
  bindRows(insert, TWO_ROWS).ok("SQLExecute");
  assert.is(select.columns()[0].type, odbc.SQL_INTEGER);
  stop("a");
  b.on(SELECT, { columns: { n: "DOUBLE" }, rows: [[0.5]] });
  insert.ok("SQLExecute");
  assert.equal([insert.rowCount(), b.statements[0], b.received("insertTablet")[0].size], [2, 'DESC "t"', 2]);
  select.ok("SQLExecute");
  assert.equal([select.columns()[0].type, select.fetchAll()], [odbc.SQL_DOUBLE, [[0.5]]]);
});

test("a prepared statement is translated for the release that runs it", () => {
  const { a, b, connection, stop } = connect("", [node({ release: "R26a" }), node(), node()]);
  b.on(/^SELECT/, { columns: { n: "INT64" }, rows: [[1n], [2n]] });
  const statement = connection.statement();
  statement.ok("SQLPrepareW", "SELECT count(DISTINCT n) FROM t", odbc.SQL_NTS);
  statement.ok("SQLExecute");
  assert.match(a.statements.at(-1)!, /^SELECT count\(DISTINCT n\) FROM t/);
  stop("a");
  statement.closeCursor().ok("SQLExecute");
  assert.equal(statement.fetchAll(), [[2n]]);
  assert.match(b.statements.at(-1)!, /^SELECT n FROM t .*GROUP BY 1/);
});

test("a statement whose reply is cut at any offset is sent once", () => {
  const [earlierWrite, write] = ["INSERT INTO t VALUES (0, 0)", "INSERT INTO t VALUES (1, 10)"];
  for (let offset = 1, hasFailed = true; hasFailed; offset++) {
    const { a, b, c, connection } = connect();
    connection.query(earlierWrite);
    a.cutAt = a.sessions[0].sentBytes + offset;
    const statement = connection.statement();
    hasFailed = statement.call("SQLExecDirectW", write, odbc.SQL_NTS) === odbc.SQL_ERROR;
    assert.equal(statement.states(), hasFailed ? ["08S01"] : []);
    assert.ok(hasFailed || offset > 20);
    connection.query(SELECT);
    assert.equal([a.statements, b.statements, c.statements], [['DESC "t"', earlierWrite, write], [SELECT], []]);
  }
});

test("an array stops at the row in doubt, though another server is ready", () => {
  const { a, b, connection } = connect();
  a.on(/^DELETE/, (sql) => ({ drop: sql.includes("2") })).on(/^FLUSH/, {});
  const statement = bindRows(connection.statement(), [[1n], [2n], [3n]]);
  const outcome = watchRows(statement, 3);
  assert.is(failureOf(() => statement.exec("DELETE FROM t WHERE time <= ?")).state, "08S01");
  assert.equal([outcome().statuses, b.sessions.length], [[STORED, IN_DOUBT, UNUSED], 0]);
});

for (const [name, mishap] of Object.entries({
  "the socket closes": { drop: true },
  "the node loses the one that it passed the rows to": { status: { code: 306, message: "Dispatch failed" } },
  "one region of several does not answer": { status: { code: 302, parts: [{ code: 607 }, { code: 712 }] } },
})) {
  test(`a tablet is in doubt and not sent again if ${name}`, () => {
    const { a, b, connection } = connect("", [node({ onTablet: () => mishap }), node(), node()]);
    const statement = bindRows(connection.statement(), TWO_ROWS);
    const outcome = watchRows(statement, 2);
    failureOf(() => statement.exec(INSERT));
    connection.query(SELECT);
    assert.equal(outcome().statuses, [IN_DOUBT, IN_DOUBT]);
    assert.equal([writesTo(a).at(-1)?.method, writesTo(a).length, writesTo(b)], ["insertTablet", 2, []]);
  });
}

test("after a write in doubt, a rollback does not claim that nothing was written", () => {
  const { a, connection } = connect();
  connection.ok("SQLSetConnectAttr", odbc.SQL_ATTR_AUTOCOMMIT, odbc.SQL_AUTOCOMMIT_OFF, 0);
  a.on(/^INSERT/, { drop: true });
  failureOf(() => connection.query("INSERT INTO t VALUES (1, 10)"));
  connection.query(SELECT);
  assert.is(connection.fails("SQLEndTran", odbc.SQL_ROLLBACK).state, "HYC00");
});

test("an expired session gives 08S01 and a dead connection, and the next statement logs in again", () => {
  const { a, connection } = connect();
  a.on(SELECT, { status: { code: 802, message: "Log in failed. Either you are not authorized or the session has timed out." } });
  const { state, native } = failureOf(() => connection.query(SELECT));
  assert.equal([state, native, connection.isDead()], ["08S01", 802, true]);
  assert.equal(connection.query(SELECT), ROWS);
});

test.run();
