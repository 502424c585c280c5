import { test } from "uvu";
import * as assert from "uvu/assert";
import { startServer, type Server } from "../../scripts/server/server.ts";
import { Driver, failureOf, odbc } from "../support/driver.ts";
import { runInPrivateNetwork } from "../support/own-server.ts";
import { bindRows, execWith, typed } from "../support/parameters.ts";

const PRECISIONS = [
  { precision: "ms", digits: 3, portOffset: 100, compact: false },
  { precision: "us", digits: 6, portOffset: 101, compact: false },
  { precision: "ns", digits: 9, portOffset: 102, compact: true },
] as const;
/** Wall clocks in Berlin on either side of its two changes in 2021, and before 1970. */
const INSTANTS = [
  ["1969-07-20 21:17:40", "1969-07-20T20:17:40Z"],
  ["2021-03-28 01:59:59", "2021-03-28T00:59:59Z"],
  ["2021-03-28 03:00:00", "2021-03-28T01:00:00Z"],
  ["2021-10-31 01:59:59", "2021-10-30T23:59:59Z"],
  ["2021-10-31 03:00:00", "2021-10-31T02:00:00Z"],
];
const dateTime = (text: string) => typed(text, odbc.SQL_C_TYPE_TIMESTAMP);

for (const { precision, digits, portOffset, compact } of PRECISIONS) {
  const fraction = "123456789".slice(0, digits);
  const clocks = INSTANTS.map(([clock]) => `${clock}.${fraction.padEnd(9, "0")}`);
  const ticks = INSTANTS.map(([, utc]) => BigInt(Date.parse(utc) / 1000) * 10n ** BigInt(digits) + BigInt(fraction));
  let server: Server;
  const connect = (keys: string) => Driver.at(server.host, server.port).connect(`database=plant;timezone=Europe/Berlin;${keys}`);

  test(`${precision}: a timestamp is described with the server's digits`, async () => {
    server = await startServer({ precision, portOffset, compact, heapMiB: 1024 });
    const connection = connect("timestamps=datetime");
    connection.query("CREATE DATABASE plant");
    connection.query("CREATE TABLE readings (seen TIMESTAMP FIELD)");
    connection.query("CREATE TABLE edges (seen TIMESTAMP FIELD)");
    connect("tablemodel=0").query("CREATE TIMESERIES root.line.readings.seen TIMESTAMP");
    const [column] = connection.exec("SELECT seen FROM readings").columns();
    assert.equal([column.type, column.size, column.digits], [odbc.SQL_TYPE_TIMESTAMP, 20 + digits, digits]);
    const types = connection.statement();
    types.ok("SQLGetTypeInfo", odbc.SQL_TYPE_TIMESTAMP);
    assert.is(types.fetchAll()[0][2], 20 + digits);
  });

  for (const [keys, table] of [
    ["tablemodel=1", "readings"],
    ["tablemodel=0", "root.line.readings"],
  ]) {
    test(`${precision}, ${keys}: instants around daylight-saving changes are stored as ticks and read as they were written`, () => {
      const connection = connect(`${keys};timestamps=datetime`);
      const insert = `INSERT INTO ${table} (time, seen) VALUES (?, ?)`;
      const rows = clocks.map((clock) => [dateTime(clock), dateTime(clock)]);
      execWith(connection.statement(), insert, ...rows[0]);
      bindRows(connection.statement(), rows.slice(1)).exec(insert);
      const select = `SELECT time, seen FROM ${table} ORDER BY time`;
      assert.equal(
        connect(keys).query(select),
        ticks.map((tick) => [tick, tick]),
      );
      assert.equal(
        connection.query(select),
        clocks.map((clock) => [clock, clock]),
      );
      const found = execWith(connection.statement(), `SELECT time, seen FROM ${table} WHERE time = ?`, dateTime(clocks[2]));
      assert.equal(found.fetchAll(), [[clocks[2], clocks[2]]]);
    });
  }

  test(`${precision}: the server's own literals are read in the same zone, in summer and in winter`, () => {
    INSTANTS.slice(1).forEach(([clock], i) => {
      const condition = `WHERE time = ${clock.replace(" ", "T")}.${fraction}`;
      assert.equal(connect("").query(`SELECT seen FROM readings ${condition}`), [[ticks[i + 1]]]);
      assert.is(connect("tablemodel=0").query(`SELECT seen FROM root.line.readings ${condition}`)[0][1], ticks[i + 1]);
    });
  });

  test(`${precision}: the ends of the range are kept, and what lies past them is an error`, async () => {
    const statement = connect("").statement();
    const insert = "INSERT INTO edges (time, seen) VALUES (?, ?)";
    const ends =
      precision === "ns"
        ? ["1677-09-22 00:00:00.000000000", "2262-04-11 00:00:00.999999999"]
        : ["0001-01-02 00:00:00.000000000", `9999-12-30 23:59:59.${"9".repeat(digits).padEnd(9, "0")}`];
    ends.forEach((end, i) => execWith(statement, insert, BigInt(i), dateTime(end)));
    assert.equal(connect("timestamps=datetime").query("SELECT seen FROM edges ORDER BY time").flat(), ends);

    const store = (text: string) => execWith(statement, insert, 1n, dateTime(text));
    if (precision === "ns") assert.is(failureOf(() => store("2263-01-01 00:00:00")).state, "22008");
    else assert.equal(store("2021-01-01 00:00:00.000000001").states(), ["01S07"]);
    execWith(statement, insert, 3n, 2n ** 63n - 1n);
    assert.equal(connect("").query("SELECT seen FROM edges WHERE time > 1"), [[2n ** 63n - 1n]]);
    await server.stop();
  });
}

await runInPrivateNetwork(test);
