import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, odbc, ScriptedServer } from "../../support/driver.ts";
import { bindRows, watchRows } from "../../support/parameters.ts";

function insert(rowCount, settings) {
  const columns = { ColumnName: "TEXT", DataType: "TEXT", Category: "TEXT" };
  const server = new ScriptedServer(settings).on(/^INSERT/, {});
  server.on('DESC "t"', {
    columns,
    rows: [
      ["time", "TIMESTAMP", "TIME"],
      ["s", "STRING", "FIELD"],
    ],
  });
  const driver = new Driver({ server });
  const statement = bindRows(
    driver.connect().statement(),
    Array.from({ length: rowCount }, (_, i) => [BigInt(i), "x".repeat(100)]),
  );
  const outcome = watchRows(statement, rowCount);
  const result = statement.call("SQLExecDirect", "INSERT INTO t VALUES (?, ?)", odbc.SQL_NTS);
  return { result, statement, driver, ...outcome(), tablets: server.requests.filter(({ method }) => method === "insertTablet") };
}

test("tablets stay below the server's frame limit, and hold every row once", () => {
  const { result, tablets, statement } = insert(1000, { maxFrameBytes: 20_000 });
  assert.equal([result, statement.rowCount()], [odbc.SQL_SUCCESS, 1000]);
  assert.ok(tablets.every(({ values, timestamps }) => values.length + timestamps.length < 20_000));
  const times = Buffer.concat(tablets.map(({ timestamps }) => timestamps));
  assert.equal(
    Array.from({ length: times.length / 8 }, (_, i) => Number(times.readBigInt64BE(8 * i))),
    [...Array(1000).keys()],
  );
});

test("memory does not grow with an array's length", () => {
  const [short, long] = [50_000, 400_000].map((rowCount) => insert(rowCount, {}));
  assert.equal([long.result, long.driver.host.coreMemoryBytes], [odbc.SQL_SUCCESS, short.driver.host.coreMemoryBytes]);
});

test("a prepared statement's rows are checked as SQL again when they are older, or after a pause", () => {
  const { statement, driver } = insert(2, {});
  statement.ok("SQLPrepare", "INSERT INTO t VALUES (?, ?)", odbc.SQL_NTS);
  const checksOf = (time: bigint) => {
    const before = driver.server.statements.length;
    bindRows(statement, [
      [time, "a"],
      [time + 1n, "b"],
    ]).ok("SQLExecute");
    return driver.server.statements.slice(before).map((sql) => sql.split(" ")[0]);
  };
  assert.equal([10n, 20n, 5n, 5n].map(checksOf), [["DESC", "INSERT"], [], ["INSERT"], []]);
  driver.network.waitedMs += 250;
  assert.equal(checksOf(30n), ["DESC", "INSERT"]);
});

test("a tablet that may have arrived is not sent again, and its rows are in doubt", () => {
  let count = 0;
  const onTablet = () => (++count === 2 ? { drop: true } : undefined);
  const { result, tablets, statuses, statement } = insert(1000, { maxFrameBytes: 20_000, onTablet });
  const rows = tablets[0].timestamps.length / 8;
  assert.equal([result, statement.states(), tablets.length], [odbc.SQL_ERROR, ["08S01"], 2]);
  const expected = (row) =>
    row < rows ? odbc.SQL_PARAM_SUCCESS : row < 2 * rows ? odbc.SQL_PARAM_DIAG_UNAVAILABLE : odbc.SQL_PARAM_UNUSED;
  assert.equal(
    statuses,
    statuses.map((_, row) => expected(row)),
  );
});

test("core memory does not grow with the arrays sent", () => {
  const { statement, driver } = insert(10_000, {});
  const first = driver.host.coreMemoryBytes;
  for (let i = 0; i < 30; i++) statement.exec("INSERT INTO t VALUES (?, ?)");
  assert.ok(driver.host.coreMemoryBytes <= 2 * first, `${first} bytes, and then ${driver.host.coreMemoryBytes}`);
});

test.run();
