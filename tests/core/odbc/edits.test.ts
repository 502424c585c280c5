/** Edits whose requests fail one by one, and connections that may not write. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc, ScriptedServer } from "../../support/driver.ts";
import { bindRows } from "../../support/parameters.ts";

const REFUSED = { status: { code: 803, message: "No permission" } };
const KEY = "WHERE time = 1 AND site = 'a'";

function setUp(keys = "") {
  const server = new ScriptedServer()
    .on(/^DESC/, {
      columns: { ColumnName: "TEXT", DataType: "TEXT", Category: "TEXT" },
      rows: [
        ["time", "TIMESTAMP", "TIME"],
        ["site", "STRING", "TAG"],
        ["a", "INT32", "FIELD"],
        ["b", "INT32", "FIELD"],
      ],
    })
    .on(/^ *SELECT/, { columns: { time: "TIMESTAMP" }, rows: [] })
    .on(/^SELECT "time", "site"/, {
      columns: { time: "TIMESTAMP", site: "STRING", a: "INT32", b: "INT32" },
      rows: [[1, "a", 2, 3]],
    })
    .on(/^(INSERT|DELETE|FLUSH)/, {});
  const connection = new Driver({ server }).connect(`database=plant;${keys}`);
  const writes = () => server.statements.filter((sql) => !/^(DESC|SELECT|USE|FLUSH)/.test(sql)).map((sql) => sql.split(" ")[0]);
  const messages = (sql) => {
    const statement = connection.statement();
    statement.fails("SQLExecDirectW", sql, odbc.SQL_NTS);
    return statement
      .diagnostics()
      .map(({ message }) => message)
      .join("\n");
  };
  return { server, connection, writes, messages };
}

test("new values take one write", () => {
  const { connection, writes } = setUp();
  assert.is(connection.exec(`UPDATE t SET a = 5 ${KEY}`).rowCount(), 1);
  assert.equal(writes(), ["INSERT"]);
});

test("a row that was deleted to clear a field is written back if its new form is refused", () => {
  const { server, writes, messages } = setUp();
  server.on(/^INSERT.* 77/, REFUSED);
  assert.match(
    messages(`UPDATE t SET a = NULL, b = 77 ${KEY}`),
    /No permission[^]*write 2 failed: the row was deleted, and then written back/,
  );
  assert.equal(writes(), ["DELETE", "INSERT", "INSERT"]);
  assert.match(server.statements.at(-1)!, /VALUES \( *1 *, +'a' *, +2 *, +3 *\)/);
  server.on(/^INSERT/, REFUSED);
  assert.match(messages(`UPDATE t SET a = NULL ${KEY}`), /the row was deleted, and could not be written back/);
});

test("a second write that may have arrived is not repeated", () => {
  const { server, writes, messages } = setUp();
  server.on(/^INSERT/, { drop: true });
  assert.match(messages(`UPDATE t SET a = NULL ${KEY}`), /write 2 may not have arrived; before it, the row was deleted/);
  assert.equal(writes(), ["DELETE", "INSERT"]);
});

test("a row that cannot leave its old key is said to be under both", () => {
  const { server, writes, messages } = setUp();
  server.on(/^DELETE/, REFUSED);
  assert.match(messages(`UPDATE t SET site = 'b' ${KEY}`), /written under its new key, and is still there under the old one/);
  assert.equal(writes(), ["INSERT", "DELETE"]);
});

test("a user who may delete but not read still deletes by key, with no count", () => {
  const { server, connection, writes, messages } = setUp();
  server.on(/^SELECT/, REFUSED);
  assert.is(connection.exec(`DELETE FROM t ${KEY}`).rowCount(), -1);
  assert.match(messages(`DELETE FROM t ${KEY} AND a = 2`), /No permission/);
  assert.equal(writes(), ["DELETE"]);
});

test("rows are flushed before one is deleted, and a user who may not flush is warned", () => {
  const { server, connection } = setUp();
  assert.equal(connection.exec(`DELETE FROM t ${KEY}`).states(), []);
  assert.is(server.statements.at(-2), 'FLUSH "plant"');
  server.on(/^FLUSH/, REFUSED);
  assert.equal(connection.exec(`UPDATE t SET a = 5 ${KEY}`).states(), []);
  assert.equal(connection.exec("DELETE FROM t WHERE time < 5").states(), ["01000"]);
  assert.match(server.statements.at(-1)!, /^DELETE/);
});

test("an edit survives the collector, whenever it runs", () => {
  const { server, connection } = setUp();
  for (let value = 10; value < 400; value++) {
    const statement = connection.exec(`UPDATE t SET site = 's${value}', a = ${value} ${KEY} /* ${"x".repeat(value * 50)} */`);
    assert.match(server.statements.at(-2)!, new RegExp(`VALUES \\( *1 *, +'s${value}' *, +${value} *, +3 *\\)`));
    assert.match(server.statements.at(-1)!, /^DELETE FROM "t" WHERE time = 1 AND "site" = 'a'$/);
    statement.free();
  }
});

// prettier-ignore
const WRITES = [
  "INSERT INTO t VALUES (1, 'a', 1, 1)", `UPDATE t SET a = 1 ${KEY}`, "DELETE FROM t", "DROP TABLE t", "TRUNCATE TABLE t", "FLUSH",
  "SELECT 1; DELETE FROM t", "/* SELECT */ DROP DATABASE plant", "SELECT a INTO root.b(a) FROM root.a", "WITH q AS (SELECT 1) DELETE FROM t",
  "EXPLAIN ANALYZE INSERT INTO t SELECT * FROM t", "EXECUTE stored", "EXECUTE IMMEDIATE 'DROP TABLE t'", "STATEMENT OF A LATER RELEASE",
];

test("readonly and SQL_ATTR_ACCESS_MODE refuse all that is not known to read, before anything is sent", () => {
  for (const keys of ["readonly=1", ""]) {
    const { server, connection } = setUp(keys);
    if (keys === "") connection.ok("SQLSetConnectAttrW", odbc.SQL_ATTR_ACCESS_MODE, odbc.SQL_MODE_READ_ONLY, 0);
    const sent = server.requests.length;
    for (const sql of WRITES) {
      const { state, message } = failureOf(() => connection.query(sql));
      assert.equal([state, message.includes("read-only")], ["42000", true], sql);
    }
    assert.match(
      failureOf(() => bindRows(connection.statement(), [[1n], [2n]]).exec("INSERT INTO t (time) VALUES (?)")).message,
      /read-only/,
    );
    assert.is(server.requests.length, sent);
    assert.equal(connection.query("USE plant; SELECT time FROM t"), []);
  }
});

test("the attribute can be lifted, and the key cannot", () => {
  for (const [keys, expected] of [
    ["", ["DELETE"]],
    ["readonly=1", []],
  ] as const) {
    const { connection, writes } = setUp(keys);
    for (const mode of [odbc.SQL_MODE_READ_ONLY, odbc.SQL_MODE_READ_WRITE])
      connection.call("SQLSetConnectAttrW", odbc.SQL_ATTR_ACCESS_MODE, mode, 0);
    connection.statement().call("SQLExecDirectW", "DELETE FROM t", odbc.SQL_NTS);
    assert.equal(writes(), expected);
  }
});

test.run();
