import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc, ScriptedServer } from "../../support/driver.ts";

const SQL = "SELECT n FROM t";
const ROWS = [[1], [2], [3], [4], [5]];

function scripted(settings = {}, options = {}) {
  const server = new ScriptedServer(settings).on(SQL, { columns: { n: "INT32" }, rows: ROWS, blockRows: 2 });
  return new Driver({ server, ...options });
}

function assertFailure(action, state, ...causes) {
  const failure = failureOf(action);
  assert.is(failure.state, state, failure.message);
  for (const cause of causes) assert.match(failure.message, cause, `"${failure.message}" should say ${cause}`);
  return failure;
}

test("a wrong password is refused once, and never repeated or shown", () => {
  const driver = scripted();
  const connection = driver.newConnection();
  const { native, message } = assertFailure(
    () => connection.connect("pwd=hunter2"),
    "28000",
    "127.0.0.1:6667",
    "Authentication failed",
  );
  assert.is(native, 801);
  assert.not.match(message + driver.logText, "hunter2");
  assert.equal(
    driver.server.sessions.map(({ isOpen }) => isOpen),
    [false],
  );
  assert.equal(connection.connect("pwd=root").query(SQL), ROWS);
});

const FAILED_CONNECTS = [
  ["a closed port", {}, "port=1", "127.0.0.1:1", /refused/i],
  ["an unknown host", {}, "server=nowhere.invalid", "nowhere.invalid", /name|host/i],
  ["a port that closes without a word", { cutAt: 0 }, "", "127.0.0.1:6667", "without a reply"],
  ["the other Thrift protocol", { protocol: "compact" }, "protocol=binary", "protocol=auto"],
  ["an HTTP port", { tamper: () => Buffer.from("HTTP/1.1 400 Bad Request\r\n\r\n") }, "", "speaks HTTP"],
  ["a TLS port", { tamper: () => Buffer.of(0x15, 3, 3, 0, 2, 2, 0x50) }, "", "ssl=1"],
  ["an unknown timestamp precision", { precision: "ps" }, "", "precision 'ps'"],
];

for (const [name, settings, keys, ...causes] of FAILED_CONNECTS) {
  test(`${name} gives 08001 and its cause`, () => {
    const driver = scripted(settings);
    assertFailure(() => driver.connect(keys), "08001", ...causes);
    assert.not.ok(driver.server.sessions.some(({ isOpen }) => isOpen));
  });
}

test("a silent server runs out the login timeout", () => {
  const driver = scripted({ stallAt: 0 });
  assertFailure(() => driver.connect("connecttimeoutms=3000"), "HYT00", "127.0.0.1:6667", "3000 ms");
  assert.is(driver.network.waitedMs, 3000);
});

test("the table model on 1.3 names the key to change", () => {
  assert.match(failureOf(() => scripted({ release: "1.3" }).connect()).message, "isTableModel");
});

test("bad SQL gives the server's status and message, and the connection still works", () => {
  const driver = scripted();
  driver.server.on("SELEC", { status: { code: 700, message: "mismatched input 'SELEC' 温度" } });
  const statement = driver.connect().statement();
  assert.is(assertFailure(() => statement.exec("SELEC"), "42000", "mismatched input 'SELEC' 温度").native, 700);
  assert.equal(statement.exec(SQL).fetchAll(), ROWS);
  assert.is(driver.server.sessions.length, 1);
});

test("each failing part of a status is a diagnostic, and a redirect is no failure", () => {
  const driver = scripted();
  const parts = [{ code: 200 }, { code: 507, message: "first" }, { code: 400 }, { code: 607, message: "second" }];
  driver.server.on("FLUSH", { status: { code: 302, parts } }).on("CLEAR CACHE", { status: { code: 400 } });
  const statement = driver.connect().statement();
  failureOf(() => statement.exec("FLUSH"));
  assert.equal(
    statement.diagnostics().map(({ native }) => native),
    [507, 607],
  );
  assert.is(statement.call("SQLExecDirect", "CLEAR CACHE", odbc.SQL_NTS), odbc.SQL_SUCCESS);
});

test("an exception in the server is reported, and the connection still works", () => {
  const driver = scripted();
  driver.server.on("FLUSH", { exception: "Internal error processing executeStatementV2" });
  const connection = driver.connect();
  assertFailure(() => connection.exec("FLUSH"), "HY000", "Internal error processing");
  assert.equal(connection.query(SQL), ROWS);
  assert.is(driver.server.sessions.length, 1);
});

const withWord = (offset, word) => (frame) => (frame.writeInt32BE(word(frame.readInt32BE(offset)), offset), frame);
const BAD_REPLIES = [
  ["a size of 0", withWord(0, () => 0)],
  ["a size of -5", withWord(0, () => -5)],
  ["limit of 256 MiB", withWord(0, () => (256 << 20) + 1)],
  ["not in Thrift's binary protocol", withWord(4, () => 0)],
  ["sequence id", withWord(12 + "executeStatementV2".length, (id) => id + 1)],
  ["ends in the middle", (frame) => withWord(0, (size) => size - 1)(frame).subarray(0, -1)],
  ["answer no request", (frame) => Buffer.concat([frame, frame])],
];

for (const [cause, tamper] of BAD_REPLIES) {
  test(`a bad reply ends the connection, and the next statement logs in again: ${cause}`, () => {
    const driver = scripted();
    const connection = driver.connect();
    driver.server.tamper = tamper;
    assertFailure(() => connection.exec(SQL), "08S01", cause);
    assert.ok(connection.isDead());
    assert.ok(driver.host.coreMemoryBytes < 16 << 20);
    driver.server.tamper = undefined;
    assert.equal(connection.query(SQL), ROWS);
    assert.equal(
      driver.server.sessions.map(({ isOpen }) => isOpen),
      [false, true],
    );
  });
}

for (const protocol of ["binary", "compact"]) {
  for (const [fault, states] of [
    ["cutAt", ["08001", "08S01"]],
    ["stallAt", ["HYT00"]],
  ]) {
    test(`${protocol}: ${fault} any offset gives an error or all the rows`, () => {
      const read = (driver) => driver.connect(`protocol=${protocol};batchsize=2;sessiontimeoutms=1000`).query(SQL);
      const driver = scripted({ protocol });
      const outcomes = [];
      while (!outcomes.includes("rows")) {
        driver.server[fault] = outcomes.length;
        try {
          assert.equal(read(driver), ROWS);
          outcomes.push("rows");
        } catch (error) {
          if (!error.state) throw error;
          outcomes.push(error.state);
        }
      }
      assert.equal([...new Set(outcomes)], [...states, "rows"]);
    });
  }
}

test("a server that logs in but answers no statement gets one more connection, until the kill is given up", () => {
  const driver = scripted();
  driver.server.on(/./, { hang: true });
  const connection = driver.connect("sessiontimeoutms=1000");
  assertFailure(() => connection.exec(SQL), "HYT00", "1000 ms");
  assert.ok(driver.network.waitedMs <= 2000, `waited ${driver.network.waitedMs} ms`);
  driver.idle(60_000);
  assert.equal(
    driver.server.sessions.map(({ isOpen }) => isOpen),
    [false, false],
  );
});

test("a write whose reply is lost is not sent again", () => {
  const driver = scripted();
  const insert = "INSERT INTO t VALUES (1)";
  driver.server.on(insert, { drop: true });
  const connection = driver.connect();
  assertFailure(() => connection.exec(insert), "08S01", "127.0.0.1:6667");
  assert.equal(connection.query(SQL), ROWS);
  assert.equal(driver.server.statements, ['DESC "t"', insert, SQL]);
});

test("a request over the server's frame limit is refused unsent", () => {
  const driver = scripted({ maxFrameBytes: 1000 });
  const connection = driver.connect();
  assert.match(failureOf(() => connection.exec(`SELECT '${"x".repeat(1000)}' FROM t`)).message, "dn_thrift_max_frame_size");
  assert.equal(connection.query(SQL), ROWS);
  assert.equal([driver.server.statements, driver.server.sessions.length], [[SQL], 1]);
});

test("a trap becomes a diagnostic; the old handles can be freed, and new ones work", () => {
  const driver = scripted({}, { allowTraps: true });
  const connection = driver.connect();
  const statement = connection.statement();
  driver.server.tamper = () => {
    throw new WebAssembly.RuntimeError("unreachable");
  };
  assert.match(failureOf(() => statement.exec(SQL)).message, "unreachable");
  driver.server.tamper = undefined;
  assert.not.ok(driver.server.sessions[0].isOpen);
  assert.match(failureOf(() => statement.exec(SQL)).message, "unreachable");
  statement.free();
  connection.close();

  const environment = driver.newEnvironment();
  environment.ok("SQLSetEnvAttr", odbc.SQL_ATTR_ODBC_VERSION, odbc.SQL_OV_ODBC3, 0);
  assert.equal(driver.newConnection(environment).connect().query(SQL), ROWS);
});

test.run();
