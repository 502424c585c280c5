import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, encodeBlock, failureOf, odbc, ScriptedServer } from "../../support/driver.ts";

const SQL = "SELECT n FROM root.t";
const numbers = (length, first = 0) => Array.from({ length }, (_, i) => [first + i]);
const counting = (length, more = {}) => ({ columns: { n: "INT32" }, rows: numbers(length), blockRows: 10, ...more });

function connect(answer, settings = {}, keys = "batchsize=10") {
  const server = new ScriptedServer(settings).on(SQL, answer).on("FLUSH", {});
  const driver = new Driver({ server });
  return { driver, server, connection: driver.connect(keys) };
}

function readUntilFailure(statement) {
  const rows = [];
  const failure = failureOf(() => {
    for (const row of statement.rows()) rows.push(row);
  });
  return { rows, ...failure };
}

for (const settings of [
  { release: "R26a" },
  { release: "R26b" },
  { protocol: "compact" },
  { chunkBytes: 1 },
  { chunkBytes: 7 },
]) {
  test(`every row comes once and in order, however the pages fall: ${JSON.stringify(settings)}`, () => {
    for (const length of [0, 1, 9, 10, 11, 20, 95, 400]) {
      const { server, connection } = connect(counting(length), settings);
      const statement = connection.exec(SQL);
      assert.equal(statement.fetchAll(), numbers(length));
      assert.is(statement.call("SQLFetch"), odbc.SQL_NO_DATA);
      assert.is(server.queries.size, 0);
      assert.equal(connection.query(SQL), numbers(length));
    }
  });
}

test("requests carry the batch size, and leave the timeout to the driver", () => {
  const { server, connection } = connect(counting(100), {}, "batchsize=25;sessiontimeoutms=500");
  assert.equal(connection.query(SQL), numbers(100));
  const [execute] = server.received("executeStatementV2");
  assert.is(execute.timeout, 2147483647n);
  assert.equal(new Set([execute, ...server.received("fetchResultsV2")].map(({ fetchSize }) => fetchSize)), new Set([25]));
});

test("fetches go ahead of the reader, by a window that starts small and is bounded", () => {
  const { server, connection } = connect(counting(5000));
  const statement = connection.exec(SQL);
  const leads = numbers(3000).map(([row]) => {
    statement.fetch();
    return server.received("fetchResultsV2").length - Math.floor(row / 10);
  });
  assert.ok(leads[0] >= 1 && leads[0] <= 2, `at first ${leads[0]}`);
  assert.ok(Math.min(...leads) >= 1);
  assert.ok(Math.max(...leads) > 8 && Math.max(...leads) <= 64, `at most ${Math.max(...leads)}`);
});

test("wide rows lower the rows asked for", () => {
  const rows = Array(12).fill([Buffer.alloc(1 << 20)]);
  const { server, connection } = connect({ columns: { b: "BLOB" }, rows, blockRows: 1 }, {}, "batchsize=10");
  const statement = connection.exec(SQL);
  assert.equal(
    numbers(13).map(() => statement.fetch()),
    [...Array(12).fill(true), false],
  );
  assert.is(server.received("fetchResultsV2")[0].fetchSize, 7);
});

test("an error comes at its place, after every row that the server sent", () => {
  const { connection } = connect(counting(200, { atFetch: { number: 5, status: { code: 751, message: "Division by zero" } } }));
  const statement = connection.exec(SQL);
  const { rows, native, message } = readUntilFailure(statement);
  assert.equal(rows, numbers(50));
  assert.is(native, 751);
  assert.match(message, "Division by zero");
  assert.is(statement.call("SQLFetch"), odbc.SQL_ERROR);
  assert.equal(connection.query("FLUSH"), []);
});

for (const [release, cause] of [
  ["1.3", "incomplete"],
  ["R26a", "incomplete"],
  ["R26b", "killed"],
]) {
  test(`${release}: a query that has vanished is an error, never the end of the rows`, () => {
    const { connection } = connect(
      counting(200, { atFetch: { number: 3, vanish: true } }),
      { release },
      "batchsize=10;isTableModel=0",
    );
    const statement = connection.exec(SQL);
    const { rows, message } = readUntilFailure(statement);
    assert.equal(rows, numbers(30));
    assert.match(message, cause);
    assert.is(statement.call("SQLFetch"), odbc.SQL_ERROR);
  });
}

test("a connection lost in the middle of a result is an error after the rows that came", () => {
  const { connection } = connect(counting(200, { atFetch: { number: 4, drop: true } }));
  const { rows, state } = readUntilFailure(connection.exec(SQL));
  assert.equal([rows, state], [numbers(40), "08S01"]);
});

const EARLY_ENDS = {
  SQLCloseCursor: (statement) => statement.ok("SQLCloseCursor"),
  SQLFreeStmt: (statement) => statement.closeCursor(),
  SQLFreeHandle: (statement) => statement.free(),
  SQLMoreResults: (statement) => statement.ok("SQLMoreResults"),
};

for (const [name, end] of Object.entries(EARLY_ENDS)) {
  test(`${name} frees an unfinished query, and its replies never reach the next one`, () => {
    const { server, connection } = connect(counting(2000));
    const statement = connection.exec(SQL);
    for (let row = 0; row < 55; row++) statement.fetch();
    assert.is(server.queries.size, 1);
    end(statement);
    assert.is(server.queries.size, 0);
    assert.equal(connection.query(SQL), numbers(2000));
    assert.is(server.sessions.length, 1);
  });
}

test("closing a cursor whose fetch hangs kills its query, and the connection goes on", () => {
  const { server, connection } = connect(counting(200, { atFetch: { number: 1, hang: true } }));
  const statement = connection.exec(SQL);
  statement.fetch();
  statement.closeCursor();
  assert.equal(connection.query("FLUSH"), []);
  assert.is(server.queries.size, 0);
  assert.is(server.requests.findLast(({ sql }) => sql === "FLUSH").session, 1);
});

test("two open statements and commands between them share one connection", () => {
  const { server, connection } = connect(counting(300));
  server.on("SELECT m FROM root.t", counting(0, { rows: numbers(300, 1000), blockRows: 7 }));
  const readers = [connection.exec(SQL).rows(), connection.exec("SELECT m FROM root.t").rows()];
  for (let row = 0; row < 300; row++) {
    assert.equal(
      readers.map((reader) => reader.next().value),
      [[row], [1000 + row]],
    );
    if (row % 70 === 0) connection.query("FLUSH");
  }
  assert.equal(
    readers.map((reader) => reader.next().done),
    [true, true],
  );
});

test("a statement that has no result but more to fetch is read to its end", () => {
  const { server, connection } = connect({ blocks: numbers(5).map(() => encodeBlock([0], [])) }, {}, "batchsize=1");
  assert.equal(connection.query(SQL), []);
  assert.is(server.queries.size, 0);
  assert.is(server.received("closeOperation").length, 0);
});

test("a reply of 70 MiB is read", () => {
  const driver = new Driver();
  const value = Buffer.alloc(70 << 20, "abc");
  driver.server.on("SELECT b", { columns: { b: "BLOB" }, rows: [[value]] });
  const statement = driver.connect().exec("SELECT b");
  const column = statement.bind(1, odbc.SQL_C_BINARY, { capacity: value.length });
  assert.ok(statement.fetch());
  assert.ok(value.equals(column.values.bytes));
});

test("core memory does not grow with the rows read", () => {
  const cells = numbers(1000).flat();
  const block = encodeBlock(cells, [
    { type: "INT32", cells },
    { type: "TEXT", cells: cells.map((n) => (n % 5 ? `row ${n}` : null)) },
  ]);
  const { driver, connection } = connect({ columns: { n: "INT32", s: "TEXT" }, blocks: Array(4000).fill(block) }, {}, "");
  const statement = connection.exec(SQL).set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 1000);
  const bound = statement.bind(1, odbc.SQL_C_SLONG, { rows: 1000 });
  const sizes = [];
  while (statement.fetch()) sizes.push(driver.host.coreMemoryBytes);
  assert.equal([sizes.length, bound.get(999)], [4000, 999]);
  assert.is(sizes.at(-1), sizes[1000]);
  assert.ok(sizes.at(-1) <= 16 << 20, `${sizes.at(-1)} bytes`);
});

test("core memory does not grow with the statements run", () => {
  const { driver, connection } = connect(counting(35));
  const sizes = numbers(2000).map(() => {
    const statement = connection.exec(SQL);
    statement.fetch();
    statement.free();
    return driver.host.coreMemoryBytes;
  });
  assert.is(sizes.at(-1), sizes[500]);
});

test.run();
