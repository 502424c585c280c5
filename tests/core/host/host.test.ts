import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { AddressError, AppMemory } from "../../../host/node/app-memory.ts";
import { Interrupt } from "../../../host/node/interrupt.ts";
import { tcp } from "../../../host/node/tcp.ts";
import { TYPESCRIPT_LOADER } from "../../../scripts/system/child.ts";
import { Driver, failureOf, odbc, ScriptedServer } from "../../support/driver.ts";
import { listen, listenInWorker } from "../../support/loopback.ts";

const SLOW = "SELECT slow FROM t";
const BIG = "SELECT big FROM t";
const ONE = "SELECT one FROM t";
const bigRows = Array.from({ length: 24 }, (_, i) => [Buffer.alloc(500_000, i)]);
const server = await listenInWorker({}, [
  [SLOW, { hang: true }],
  [BIG, { columns: { big: "BLOB" }, rows: bigRows, blockRows: 1 }],
  [ONE, { columns: { one: "INT32" }, rows: [[1]] }],
  [/^INSERT/, {}],
  ["FLUSH", { drop: true }],
]);
const overTcp = (options) => Driver.at("127.0.0.1", server.port, options);

test("application memory refuses every access outside a live block", () => {
  const memory = new AppMemory();
  const [address, freed] = [memory.allocate(8), memory.allocate(8)];
  memory.free(freed);
  memory.scatter(address, Uint8Array.of(1, 2, 3, 4), 2, 2, 6);
  assert.equal([...memory.from(address, 8)], [1, 2, 0, 0, 0, 0, 3, 4]);
  const isRefusal = (error) => error instanceof AddressError;
  for (const stray of [0n, freed, address - 1n, address + 1n])
    assert.throws(() => memory.scatter(stray, new Uint8Array(4), 2, 2, 6), isRefusal);
  assert.throws(() => memory.measure(address + 6n, 1, 100), isRefusal);
});

test("a write past the end of a buffer is thrown from the call", () => {
  const driver = new Driver();
  const call = () => driver.connect().call("SQLGetInfo", odbc.SQL_DBMS_NAME, driver.buffer(4), 100, null);
  assert.throws(call, (error) => error instanceof AddressError);
});

test("a call with the wrong name or count of arguments is refused", () => {
  assert.throws(() => new Driver().call("SQLFetchW", 1), /no function SQLFetchW/);
  assert.throws(() => new Driver().call("SQLFetch", 1, 2), /SQLFetch takes \(statement\)/);
});

test("real sockets carry replies and requests larger than the broker's buffers", async () => {
  const connection = overTcp().connect("batchsize=4");
  const rows = connection.query(BIG);
  assert.equal(
    rows.map(([bytes], i) => bytes.equals(bigRows[i][0])),
    bigRows.map(() => true),
  );
  const insert = `INSERT INTO t VALUES ('${"x".repeat(5_000_000)}')`;
  connection.query(insert);
  connection.close();
  assert.ok((await server.requests()).some(({ sql }) => sql === insert));
});

test("a closed port is refused, and a closed socket is lost", async () => {
  const closed = await listen(new ScriptedServer());
  closed.close();
  const refusal = failureOf(() => Driver.at("127.0.0.1", closed.port).connect());
  assert.is(refusal.state, "08001");
  assert.match(refusal.message, /refused/i);
  assert.is(failureOf(() => overTcp().connect().exec("FLUSH")).state, "08S01");
});

test("a deadline ends a real wait, and the connection goes on", () => {
  const connection = overTcp().connect();
  const statement = connection.statement().set(odbc.SQL_ATTR_QUERY_TIMEOUT, 1);
  assert.is(failureOf(() => statement.exec(SLOW)).state, "HYT00");
  assert.equal(connection.query(ONE), [[1]]);
});

test("another thread interrupts a real wait", async () => {
  const driver = overTcp();
  const connection = driver.connect();
  const statement = connection.statement();
  // It keeps raising, since the host drops an interrupt that comes before the call.
  const raiser = new Worker(
    `const { shared, handle, module, loader } = require("node:worker_threads").workerData;
    import(loader).then((tsx) => (tsx.register(), import(module))).then(({ Interrupt }) => setInterval(() => new Interrupt(shared).raise(handle), 50));`,
    {
      eval: true,
      workerData: {
        shared: driver.host.interrupt.shared,
        handle: statement.id,
        module: import.meta.resolve("../../../host/node/interrupt.ts"),
        loader: import.meta.resolve("tsx/esm/api"),
      },
    },
  );
  await once(raiser, "online");
  assert.is(failureOf(() => statement.exec(SLOW)).state, "HY008");
  await raiser.terminate();
  assert.equal(connection.query(ONE), [[1]]);
});

test("a socket reports a wait of no time, and a pending interrupt", () => {
  const interrupt = new Interrupt();
  const socket = tcp.open("127.0.0.1", server.port, 10_000, interrupt);
  assert.is(socket.receive(new Uint8Array(1), 0).code, "HOST_TIMED_OUT");
  interrupt.raise(5);
  assert.is(socket.receive(new Uint8Array(1), Infinity).code, "HOST_INTERRUPTED");
  assert.equal([interrupt.take(), interrupt.take()], [5, 0]);
  socket.close();
});

test("an invalid endpoint fails alone", () => {
  const connection = overTcp().connect();
  assert.is(tcp.open("127.0.0.1", 70_000, 10_000, new Interrupt()).code, "HOST_FAILED");
  assert.equal(connection.query(ONE), [[1]]);
});

test("an open connection does not keep the process alive", () => {
  const program = `import { Driver } from "${import.meta.resolve("../../support/driver.ts")}";
    console.log(JSON.stringify(Driver.at("127.0.0.1", ${server.port}).connect().query("${ONE}")));`;
  const child = spawnSync(process.execPath, [...TYPESCRIPT_LOADER, "--input-type=module", "-e", program], {
    encoding: "utf8",
    timeout: 60_000,
  });
  assert.equal([child.status, child.stdout, child.stderr], [0, "[[1]]\n", ""]);
});

test("an endpoint that is not granted is never contacted", async () => {
  const other = await listenInWorker({});
  const connection = overTcp().newConnection();
  const { state, message } = failureOf(() => connection.connect(`server=127.0.0.1;port=${other.port}`));
  assert.is(state, "08001");
  assert.match(message, /grant/);
  assert.equal(connection.connect(`server=127.0.0.1:${other.port},127.0.0.1:${server.port}`).query(ONE), [[1]]);
  assert.equal(await other.requests(), []);
});

test("without sockets or data sources, connecting says what is not granted", () => {
  const driver = new Driver({ powers: { sockets: undefined, dataSources: undefined } });
  assert.match(failureOf(() => driver.connect()).message, /grant/);
  assert.match(failureOf(() => driver.connect("DSN=plant")).message, /grant/);
  assert.equal(driver.network.attempts, []);
});

test("sockets alone are enough to query", () => {
  const powers = { dataSources: undefined, log: undefined, clock: undefined, zone: undefined };
  assert.equal(overTcp({ powers }).connect().query(ONE), [[1]]);
});

test("the granted data sources, zone, code page and log reach the core", () => {
  const zone = { name: () => "Asia/Shanghai", offsetSeconds: () => 8 * 3600 };
  const codePage = {
    id: 28591,
    decode: (bytes) => Buffer.from(bytes).toString("latin1"),
    encode: (text) => Buffer.from(text, "latin1"),
  };
  const driver = new Driver({ dataSources: { plant: { DATABASE: "pumps" } }, powers: { zone, codePage } });
  driver.server.on("SELECT 'é' FROM t", { columns: { a: "TEXT" }, rows: [["ü"]] });
  const statement = driver.connect("DSN=plant").statement();
  const [{ zoneId, configuration }] = driver.server.requests;
  assert.equal([zoneId, configuration.db], ["Asia/Shanghai", "pumps"]);
  statement.ok("SQLExecDirect", Buffer.from("SELECT 'é' FROM t\0", "latin1"), odbc.SQL_NTS);
  const { values } = statement.bind(1, odbc.SQL_C_CHAR);
  statement.fetch();
  assert.equal([...values.bytes.subarray(0, 2)], [0xfc, 0]);
  assert.is(driver.log[0].path, "apache_iotdb_odbc.log");
});

test.run();
