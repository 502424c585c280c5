/** Against a scripted server on this very thread, which could never answer if the API blocked the event loop. */
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { joinedColumns } from "../../host/node/api/results.ts";
import { holdQueryList } from "../support/held-list.ts";
import { listen } from "../support/loopback.ts";
import { ScriptedServer } from "../support/scripted-server.ts";
import { API, connect, rejection, runProgram } from "./support.ts";

const MANY = { columns: { n: "INT32" }, rows: Array.from({ length: 400_000 }, (_, i) => [i]) };

async function start(settings = {}) {
  const server = new ScriptedServer(settings)
    .on("SELECT one", { columns: { n: "INT32" }, rows: [[1]] })
    .on("SELECT many", MANY)
    .on("SELECT slow", { hang: true })
    .on("SELECT stalling", { ...MANY, atFetch: { number: 3, hang: true } });
  const { port } = await listen(server);
  return { server, port, db: await connect({ port, loglevel: 0 }) };
}

async function until(isMet: () => boolean) {
  for (let tries = 0; !isMet() && tries < 3000; tries++) await sleep(10);
  assert.ok(isMet());
}

test("a reader that pauses holds the server back, and one that leaves frees the query", async () => {
  const { server, db } = await start();
  for await (const row of db.iterate("SELECT many")) {
    await sleep(500);
    assert.equal([row, (await db.query("SELECT one")).rows], [{ n: 0 }, [{ n: 1 }]]);
    assert.ok(server.received("fetchResultsV2").length < 40);
    break;
  }
  await db.query("SELECT one");
  assert.is(server.queries.size, 0);
});

test("calls that are made together each get their own answer", async () => {
  const { db } = await start();
  const results = await Promise.all([db.queryColumns("SELECT many"), db.query("SELECT one"), rejection(db.query("oops"))]);
  assert.equal([results[0].rowCount, results[1].rows, results[2].sqlState], [400_000, [{ n: 1 }], "42000"]);
});

for (const closes of [false, true]) {
  test(`a kill that the server is slow over goes on ${closes ? "after the connection is closed" : "between calls"}`, async () => {
    const { server, db } = await start();
    const awaitKill = holdQueryList(server);
    const running = new AbortController();
    const outcome = rejection(db.query("SELECT slow", [], running));
    await until(() => server.queries.size === 1);
    running.abort();
    assert.is((await outcome).sqlState, "HY008");
    if (closes) await db.close();
    await awaitKill();
    await until(() => !server.sessions.at(-1)!.isOpen);
  });
}

for (const sql of ["SELECT slow", "SELECT stalling"]) {
  test(`a signal ends "${sql}" on the server, and a call that waits behind it`, async () => {
    const { server, db } = await start();
    const [running, waiting] = [new AbortController(), new AbortController()];
    const first = rejection(db.query(sql, [], running));
    await until(() => [...server.queries.values()].some(({ onKill }) => onKill));
    await sleep(200);
    const second = rejection(db.query("SELECT one", [], waiting));
    waiting.abort();
    assert.is((await second).name, "AbortError");
    running.abort("enough");
    const { name, sqlState, cause } = await first;
    assert.equal([name, sqlState, cause], ["AbortError", "HY008", "enough"]);
    assert.equal([(await db.query("SELECT one")).rows, server.queries.size], [[{ n: 1 }], 0]);
    assert.is(server.statements.filter((text) => text === "SELECT one").length, 1);
  });
}

test("a signal ends an iteration at once, and a login to a silent server", async () => {
  const { server, port, db } = await start();
  const stopping = new AbortController();
  const rows = db.iterate("SELECT many", [], stopping);
  await rows.next();
  stopping.abort();
  assert.is((await rejection(rows.next())).name, "AbortError");
  server.stallAt = 0;
  assert.is((await rejection(connect({ port, connecttimeoutms: 0 }, { signal: AbortSignal.timeout(500) }))).name, "AbortError");
});

test("a result that is cut short is an error, and so is one whose connection is closed", async () => {
  const { server, db } = await start();
  server.on("SELECT cut", { ...MANY, atFetch: { number: 50, drop: true } });
  assert.is((await rejection(db.queryColumns("SELECT cut"))).sqlState, "08S01");
  const reading = db.iterateColumns("SELECT many");
  await reading.next();
  await db.close();
  await reading.next();
  assert.is((await rejection(reading.next())).sqlState, "08003");
});

test("one cell that cannot be read is an error, not a warning beside a wrong value", async () => {
  const { server, db } = await start();
  server.on("SELECT days", { columns: { day: "DATE" }, rows: [["2024-02-29"], [19000229], ["2024-03-01"]] });
  assert.is((await rejection(db.query("SELECT days"))).sqlState, "22007");
});

test("the event loop turns while the batches of a result are joined", async () => {
  const infos = [{ name: "n", type: "INT32" }];
  const batch = (n, nulls) => ({ length: 1, columns: [{ kind: "number", values: Int32Array.of(n), nulls }] });
  let hasTurned = false;
  setImmediate(() => (hasTurned = true));
  const { values, nulls } = (await joinedColumns(infos, [batch(7, null), batch(0, Uint8Array.of(1))])).columns.n;
  assert.equal([hasTurned, [...values], [...nulls]], [true, [7, 0], [0, 1]]);
});

test("no column is lost to its label, and a time finer than a Date stays text", async () => {
  const { server, port } = await start({ precision: "us" });
  const labels = ["a", "a", "a_2", "__proto__"];
  server
    .on("SELECT odd", { columns: [...labels.map((label) => [label, "INT32"]), ["t", "TIMESTAMP"]], rows: [[1, 2, 3, 4, 5]] })
    .on(/^DELETE/, {});
  const db = await connect({ port, timestamps: "datetime", timezone: "UTC" });
  const { rows } = await db.query("SELECT odd");
  assert.equal(Object.entries(rows[0]), [
    ["a", 1],
    ["a_3", 2],
    ["a_2", 3],
    ["__proto__", 4],
    ["t", "1970-01-01 00:00:00.000005"],
  ]);
  await db.query("DELETE FROM t WHERE time < ?", [new Date(7)]);
  assert.match(server.statements.at(-1), /< +7000$/);
});

test("texts that repeat, nearly repeat or hash alike each come back as they are", async () => {
  const { server, db } = await start();
  const kinds = [
    (i) => `${i % 50}${"same end".repeat(3)}`,
    (i) => `${i % 7}`,
    (i) => [null, "", "\0", "\0\0"][(i >> 7) % 4],
    (i) => `n${i}`,
    () => "one",
  ];
  const rows = Array.from({ length: 30_000 }, (_, i) => kinds.map((kind) => kind(i)));
  server.on("SELECT texts", { columns: kinds.map((_, i) => [`c${i}`, "TEXT"]), rows });
  assert.equal((await db.query("SELECT texts")).rows.map(Object.values), rows);
});

test("a key's value and a name stay what they are", async () => {
  const password = "p;w}d={x";
  const { server, port } = await start();
  server.users.ann = password;
  server.on(/^INSERT/, {});
  await (await connect({ port, user: "ann", password })).insert('t"; DROP', [{ 'a") --': 1 }]);
  assert.match(server.statements.at(-1), /^INSERT INTO "t""; DROP" \("a""\) --"\) VALUES \( +1 +\)$/);
});

test("a wrong argument says what is wanted, and sends nothing", async () => {
  const { server, db } = await start();
  const cases = [
    [db.query("SELECT ?", [{}] as never), "Parameter 1 must be"],
    [db.query("SELECT ?", [new Date(NaN)]), "invalid Date"],
    [db.query("SELECT ?", 1 as never), "an array"],
    [db.insert("t", { a: [1, 2], b: [1] }), "Column b has 1 values"],
    [db.insert("t", { a: 1 } as never), "Column a must be an Array"],
    [db.insert("t", [[1, 2]] as never), "A row must be an object"],
    [db.insert("t", { a: ["x", Buffer.of(1)] }), "mixes bytes"],
    [connect({ "a;b": 1 }), "cannot be the name of a key"],
  ] as const;
  await Promise.all(cases.map(async ([call, cause]) => assert.match((await rejection(call)).message, cause)));
  assert.equal(server.statements, []);
});

test("a process stays for its calls, and not for its connections", async () => {
  const { port } = await start();
  const program = `import { connect } from ${JSON.stringify(API)};
    const [closed, open] = await Promise.all([connect({ port: ${port} }), connect({ port: ${port} })]);
    await closed.close();
    open.query("SELECT one").then(({ rows }) => console.log(rows[0].n));`;
  assert.equal(await runProgram(process.execPath, ["--input-type=module", "-e", program]), {
    output: "1\n",
    errors: "",
    status: 0,
  });
});

test.run();
