import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { temporaryFolder } from "../../scripts/system/cleanup.ts";
import { listen } from "../support/loopback.ts";
import { ScriptedServer } from "../support/scripted-server.ts";
import { connect, rejection } from "./support.ts";

process.env.HOME = temporaryFolder("home");
process.env.ODBCINI = join(homedir(), "odbc.ini");
const LOG = join(homedir(), "apache_iotdb_odbc.log");

async function serve(name: string) {
  const server = new ScriptedServer().on("SELECT name", { columns: { name: "TEXT" }, rows: [[name]] });
  const { port } = await listen(server);
  return { server, port, endpoint: `127.0.0.1:${port}` };
}

const nameOf = async (db) => (await db.query("SELECT name")).rows[0].name;

test("a server that is not granted is never contacted, at first or after a loss", async () => {
  const [granted, other] = await Promise.all([serve("granted"), serve("other")]);
  const sandbox = { endpoints: [granted.endpoint] };
  for (const grants of [sandbox, {}]) {
    const { sqlState, message } = await rejection(connect({ host: other.endpoint }, { sandbox: grants }));
    assert.equal([sqlState, message.includes(other.endpoint), message.includes("not granted")], ["08001", true, true]);
  }
  const db = await connect({ host: `${other.endpoint},${granted.endpoint}` }, { sandbox });
  granted.server.on("SELECT lost", { drop: true });
  await rejection(db.query("SELECT lost"));
  assert.equal([await nameOf(db), granted.server.sessions.length, other.server.sessions.length], ["granted", 2, 0]);
  assert.is(await nameOf(await connect({ host: other.endpoint })), "other");
});

test("data sources come from the grant, and only without a sandbox from odbc.ini", async () => {
  const [own, granted] = await Promise.all([serve("own"), serve("granted")]);
  writeFileSync(
    process.env.ODBCINI,
    `\ufeff[Other]\r\nPort = 1\r\n[ plant ]\r\n; Port = 2\r\nDriver = x\r\nPort = ${own.port}\r\nport=3\r\n`,
  );
  const endpoints = [own.endpoint, granted.endpoint];
  assert.is(await nameOf(await connect("DSN=Plant")), "own");
  assert.is(
    await nameOf(await connect("DSN=Plant", { sandbox: { endpoints, dataSources: { plant: { port: `${granted.port}` } } } })),
    "granted",
  );
  assert.match((await rejection(connect("DSN=Plant", { sandbox: { endpoints } }))).message, "has not granted data sources");
});

test("the log goes where it is granted, and nowhere else", async () => {
  const { port, endpoint } = await serve("a");
  rmSync(LOG, { force: true });
  const lines = [];
  for (const log of [undefined, (line) => lines.push(line)])
    await nameOf(await connect({ port }, { sandbox: { endpoints: [endpoint], log } }));
  assert.equal([existsSync(LOG), lines.length], [false, 2]);
  assert.match(lines[1], /TRACE .* SELECT name$/);
  await nameOf(await connect({ port }));
  assert.match(readFileSync(LOG, "utf8"), "SELECT name");
});

test("only a granted file is read", async () => {
  const { port, endpoint } = await serve("a");
  const sslca = join(homedir(), "ca.pem");
  writeFileSync(sslca, "not a certificate");
  const complaint = async (files) =>
    (await rejection(connect({ port, ssl: true, sslca }, { sandbox: { endpoints: [endpoint], files } }))).message;
  assert.match(await complaint([]), "not granted");
  assert.match(await complaint([sslca]), "PEM");
});

test("a connection that needs more than its memory ends with HY001, and names the limit", async () => {
  const { server, port, endpoint } = await serve("a");
  server.on("SELECT big", { columns: { b: "BLOB" }, rows: [[Buffer.alloc(20 << 20)]] });
  const open = (memoryMiB) => connect({ port }, { sandbox: { endpoints: [endpoint], memoryMiB } });
  const [small, large] = await Promise.all([open(16), open(64)]);
  assert.is(await nameOf(small), "a");
  const { sqlState, message } = await rejection(small.query("SELECT big"));
  assert.equal([sqlState, message.includes("limit of 16 MiB")], ["HY001", true]);
  await small.close();
  assert.is(((await large.query("SELECT big")).rows[0].b as Buffer).length, 20 << 20);
  assert.match((await rejection(open(2000))).message, "from 16 to 1024");
});

test.run();
