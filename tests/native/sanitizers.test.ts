/** The host under ASan, LeakSanitizer and UBSan, any of which ends a client with a status that is not 0. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ODBC_FUNCTIONS } from "../../idl/functions.ts";
import * as odbc from "../support/odbc-constants.ts";
import { odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { GROWTHS, NESTINGS } from "../support/fuzz/nestings.ts";
import { keysOf, MODELS, plantServer, PROTOCOLS, tableOf } from "../support/fuzz/plant.ts";
import { Random } from "../support/fuzz/random.ts";
import { listen } from "../support/loopback.ts";
import { METERS, openMeters } from "../support/meters.ts";
import type { ScriptedServer } from "../support/scripted-server.ts";
import { scaled } from "../support/soak.ts";
import { COLUMNS } from "../support/ten-types.ts";
import { buildSanitizedDriver } from "./support/altered-driver.ts";
import { call, ending, handle, lastingRoom, opening, room, SLOTS, text } from "./support/call-script.ts";
import { linesOf, LOG_NAME, type RunClient, testCalls, testTraps } from "./support/client-checks.ts";
import { connectionString, User } from "./support/linux.ts";
import { withNumbers } from "./support/numbers.ts";
import { RandomCalls } from "./support/random-calls.ts";
import { testReadAhead } from "./support/read-ahead-checks.ts";
import { replay } from "./support/replay.ts";
import { OVERRUN_BYTES, OVERRUN_COLUMN } from "./support/traps.ts";

// GCC 12's runtime guesses the bounds of a loaded library's thread-local block, and a wrong guess crashes its leak check.
process.env.ASAN_OPTIONS = "intercept_tls_get_addr=0";
const driver = buildSanitizedDriver();
const user = new User("sanitized");
const run: RunClient = (client, ...args) => user.run(client, [connectionString(driver), ...args]);
const request = `${connectionString(driver)};${withNumbers(test, "sanitizers", run)}`;
const statement = handle(SLOTS.statements[0]);

testCalls(test, run, "e6 b8 a9 e5 ba a6");
testTraps(test, run);
testReadAhead(test, "sanitized", 64, new User("sanitized").bypassManager(driver).asReader(driver));

test("threads, loads and forks", () => {
  for (const work of ["shared", "loads"])
    assert.is(linesOf(user.run("load", [request, work, "32", driver])).at(-1), "answers 32");
  assert.is(linesOf(user.run("fork", [request, "read"])).at(-1), "the parent's rows are right");
});

async function replayAgainst(server: ScriptedServer, count: number, script: (request: string) => string[]) {
  const { port, close } = await listen(server);
  const env = odbcEnvironment({ host: "127.0.0.1", port });
  function* runs() {
    for (let i = 0; i < count; i++) {
      server.requests.length = 0;
      yield script(`server=127.0.0.1;port=${port};uid=root;pwd=root;loglevel=1;protocol=${server.protocol}`);
    }
  }
  const result = await replay(driver, env, runs());
  close();
  const logs = [LOG_NAME, `${LOG_NAME}.1`].map((name) => join(String(env.HOME), name)).filter(existsSync);
  const traps = logs.flatMap((log) => readFileSync(log, "utf8").match(/.*(internal error in the driver|HY001).*/g) ?? []);
  return { ...result, traps };
}

function checkClean({ status, report, traps }: Awaited<ReturnType<typeof replayAgainst>>): void {
  assert.is(status, 0, report);
  assert.equal(traps, []);
}

test("a write of one byte too many is caught, and so is a trap", async () => {
  const bind = (column: number, size: number) =>
    replayAgainst(plantServer("table"), 1, (keys) => [
      ...opening(keys),
      call("SQLBindCol", statement, column, odbc.SQL_C_CHAR, room(size), size, 0),
      ...ending(),
    ]);
  checkClean(await bind(OVERRUN_COLUMN, OVERRUN_BYTES));
  const { status, report } = await bind(OVERRUN_COLUMN, OVERRUN_BYTES - 1);
  assert.is(status, 1);
  assert.match(report, /heap-buffer-overflow[^]*WRITE of size 9[^]*copy_list_run/);
  assert.is((await bind(OVERRUN_COLUMN + 1, 1)).traps.length, 1);
});

for (const model of MODELS) {
  test(`${model}: the deepest statements fit the core's share of a 256 KiB stack, and deeper ones are refused`, async () => {
    const shapes = [...NESTINGS, ...GROWTHS].filter(([, , , models = MODELS]) => models.includes(model));
    const statement = handle(SLOTS.statements[0]);
    const run = (sql: string) => [
      call("SQLExecDirect", statement, ...text(sql.replaceAll("@", METERS[model]))),
      call("SQLFetch", statement),
      call("SQLFreeStmt", statement, odbc.SQL_CLOSE),
    ];
    const result = await replayAgainst(openMeters(model).server, 1, (keys) => [
      ...opening(`${keys};${model === "table" ? "database=plant" : "isTableModel=0"}`),
      ...shapes.flatMap(([, sqlOf, depth]) => [depth, depth + 30, 500].flatMap((each) => run(sqlOf(each)))),
      ...ending(),
    ]);
    checkClean(result);
    assert.ok(result.count("SQLExecDirect 0") + result.count("SQLExecDirect 1") >= shapes.length);
    assert.ok(result.count("SQLExecDirect -1") >= shapes.length / 2);
  });
}

test("random calls stay within buffers of exactly the size that they state", async () => {
  const random = new Random(40);
  const runs = scaled(300, 10_000);
  const result = await replayAgainst(plantServer("table"), runs, (keys) =>
    new RandomCalls(random, `${keys};${keysOf("table")}`).run(),
  );
  console.log(`${result.calls} random calls`);
  checkClean(result);
  const worked = (name: string): number => [0, 1, 100].reduce((sum, outcome) => sum + result.count(`${name} ${outcome}`), 0);
  assert.equal(
    ODBC_FUNCTIONS.map(({ name }) => name).filter((name) => worked(name) === 0),
    [],
  );
  for (const outcome of ["SQLFetch 0", "SQLGetData 0", "SQLGetData 1"]) assert.ok(result.count(outcome) > runs / 4, outcome);
});

/** Reads every column, bound and unbound, into buffers that are too small for most text. */
function reading(keys: string, table: string): string[] {
  const columns = COLUMNS.map((_, i) => i + 2);
  const rowset = [
    call("SQLFetch", statement),
    call("SQLSetPos", statement, 2, odbc.SQL_POSITION, 0),
    ...columns.map((column) => call("SQLGetData", statement, column, odbc.SQL_C_WCHAR, room(7), 7, room(8))),
  ];
  return [
    ...opening(keys),
    call("SQLSetStmtAttr", statement, odbc.SQL_ATTR_ROW_ARRAY_SIZE, 3, 0),
    ...columns.map((column) =>
      call("SQLBindCol", statement, column, odbc.SQL_C_CHAR, lastingRoom(3 * 21), 21, lastingRoom(3 * 8)),
    ),
    call("SQLExecDirect", statement, ...text(`SELECT * FROM ${table}`)),
    call("SQLDescribeCol", statement, 2, room(5), 5, room(2), room(2), room(8), room(2), room(2)),
    ...[rowset, rowset, rowset].flat(),
    call("SQLGetDiagRec", odbc.SQL_HANDLE_STMT, statement, 1, room(6), room(4), room(33), 33, room(2)),
    ...ending(),
  ];
}

/** Keeps the frame's size true, since a client rightly waits for the rest of a frame. */
function damage(frame: Buffer, random: Random): Buffer {
  let body = [...frame.subarray(4)];
  const odd = () => random.pick([0, 1, 0x7f, 0x80, 0xff, random.below(256)]);
  if (random.oneIn(4)) body = random.mutate(body, [odd()]);
  else for (const value of random.several(3, odd)) body[random.below(body.length)] = value;
  const damaged = Buffer.from([0, 0, 0, 0, ...body]);
  damaged.writeUInt32BE(body.length);
  return damaged;
}

for (const [index, model] of MODELS.entries()) {
  const protocol = PROTOCOLS[index];
  test(`damaged replies of the ${model} model and the ${protocol} protocol harm nothing`, async () => {
    const random = new Random(41 + index);
    let damaged = 0;
    const tamper: ScriptedServer["tamper"] = (frame, { method }) => {
      if (!random.oneIn(/^(execute|fetch)/.test(method) ? 2 : 20)) return undefined;
      damaged++;
      return damage(frame, random);
    };
    const runs = scaled(300, 20_000);
    const script = (keys: string) => reading(`${keys};${keysOf(model)}`, tableOf(model));
    const result = await replayAgainst(plantServer(model, { protocol, tamper }), runs, script);
    console.log(`${damaged} damaged replies`);
    checkClean(result);
    assert.ok(damaged > runs / 2);
    const fetches = result.count("SQLFetch 0") + result.count("SQLFetch 1");
    assert.ok(Math.min(fetches, result.count("SQLFetch -1"), result.count("SQLExecDirect -1")) > runs / 20);
  });
}

test.run();
