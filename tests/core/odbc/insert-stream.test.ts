import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, odbc } from "../../support/driver.ts";
import { keysOf, type Model, MODELS, plantServer, tableOf } from "../../support/fuzz/plant.ts";
import { bindColumn } from "../../support/parameters.ts";

const TABLET = ["tablet"];

/** A prepared INSERT that has been executed until its rows go as tablets. */
function stream(model: Model) {
  const server = plantServer(model);
  const driver = new Driver({ server });
  const connection = driver.connect(keysOf(model));
  const statement = connection.statement();
  statement.ok("SQLPrepare", `INSERT INTO ${tableOf(model)} (time, c_double) VALUES (?, ?)`, odbc.SQL_NTS);
  const time = bindColumn(statement, 1, [0n]);
  const value = bindColumn(statement, 2, [0.5]);
  let now = 1000n;
  /** Returns what the server received before the call returned. */
  const write = (at = ++now, expected: number = odbc.SQL_SUCCESS): string[] => {
    time.buffer.bytes.writeBigInt64LE(at);
    server.requests.length = 0;
    assert.is(statement.call("SQLExecute"), expected);
    const sent = server.requests.filter(({ method }) => /^(insertTablet|executeStatement)/.test(method));
    return sent.map(({ sql }) => sql?.split(" ")[0].replace(/DESC|SHOW/, "look") ?? "tablet");
  };
  const opening = Array.from({ length: 10 }, () => write());
  const lastTablet = () => server.received("insertTablet")[0];
  return { server, driver, connection, statement, value, write, opening, lastTablet };
}

for (const model of MODELS) {
  test(`${model}: after eight rows and a check, each row is one tablet with that execution's values`, () => {
    const { statement, value, write, opening, lastTablet } = stream(model);
    assert.ok(opening.slice(0, 8).every((sent) => sent.includes("INSERT") && !sent.includes("tablet")));
    assert.equal(opening.slice(8), [["look", "INSERT"], TABLET]);
    value.buffer.bytes.writeDoubleLE(-2.25);
    assert.equal([write(5000n), statement.rowCount()], [TABLET, 1]);
    assert.equal([lastTablet().timestamps.readBigInt64BE(), lastTablet().values.readDoubleBE()], [5000n, -2.25]);
    value.indicators.setLen(odbc.SQL_NULL_DATA);
    write();
    assert.equal([...lastTablet().values.subarray(8)], [1, 1]);
  });

  test(`${model}: a new binding or a bind offset counts at once`, () => {
    const { driver, statement, write, lastTablet } = stream(model);
    bindColumn(statement, 2, ["7.5"]);
    write();
    assert.is(lastTablet().values.readDoubleBE(), 7.5);
    bindColumn(statement, 1, [8000n, 8001n]);
    bindColumn(statement, 2, [1.5, 2.5]);
    const offset = driver.buffer(8);
    const sentWith = (pointer, bytes: number) => {
      statement.set(odbc.SQL_ATTR_PARAM_BIND_OFFSET_PTR, pointer);
      offset.setLen(bytes);
      write();
      return lastTablet().values.readDoubleBE();
    };
    assert.equal([sentWith(0, 0), sentWith(offset, 0), sentWith(offset, 8), sentWith(0, 8)], [1.5, 1.5, 2.5, 1.5]);
  });

  test(`${model}: an older row, a pause and the connection's own DDL each bring back the SQL`, () => {
    const { driver, connection, write } = stream(model);
    assert.equal([write(5n), write()], [["INSERT"], TABLET]);
    connection.statement().exec(model === "table" ? "CREATE DATABASE other" : "CREATE DATABASE root.other");
    assert.equal([write(), write()], [["look", "INSERT"], TABLET]);
    driver.network.waitedMs += 6;
    assert.equal([write().at(-1), write().at(-1)], ["INSERT", "INSERT"]);
  });

  test(`${model}: an unbroken stream looks at the table four times a second`, () => {
    const { driver, write } = stream(model);
    const sent = Array.from({ length: 260 }, () => ((driver.network.waitedMs += 4), write())).flat();
    assert.is(sent.filter((kind) => kind === "look").length, 4);
    assert.ok(sent.filter((kind) => kind === "tablet").length >= 250);
  });

  test(`${model}: a bad value sends nothing, a refused row has the SQL's error, and a lost reply is not sent again`, () => {
    const bad = stream(model);
    bad.value.buffer.bytes.writeDoubleLE(Infinity);
    assert.equal([bad.write(2000n, odbc.SQL_ERROR).filter((kind) => kind !== "look"), bad.statement.states()], [[], ["22003"]]);

    const refused = stream(model);
    const status = { code: 606, message: "The disk is full" };
    refused.server.on(/^INSERT/, { status }).onTablet = () => ({ status });
    const sent = refused.write(2000n, odbc.SQL_ERROR);
    assert.equal([sent[0], sent.at(-1), refused.statement.states().length], ["tablet", "INSERT", 1]);

    const lost = stream(model);
    lost.server.onTablet = () => ({ drop: true });
    assert.equal([lost.write(2000n, odbc.SQL_ERROR), lost.statement.states()], [TABLET, ["08S01"]]);
  });
}

test("core memory does not grow with a stream's rows", () => {
  const { driver, write } = stream("table");
  const sizeAfter = (rows: number) => (Array.from({ length: rows }, () => write()), driver.host.coreMemoryBytes);
  assert.is(sizeAfter(500), sizeAfter(5000));
});

test.run();
