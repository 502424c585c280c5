/** Ports on loopback, served by a worker since the clients block this thread: TLS relays to a scripted server, and others. */
import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";
import { createServer as createTlsServer, type TLSSocket, type TlsOptions } from "node:tls";
import { parentPort, workerData } from "node:worker_threads";
import { startWorker } from "../../../host/node/thread.ts";
import { spawnTied } from "../../../scripts/system/child.ts";
import { listen } from "../loopback.ts";
import { ScriptedServer } from "../scripted-server.ts";
import type { Answer } from "../server/script.ts";

export interface PortPlan {
  kind?: "relay" | "plain" | "silent" | "http" | "https" | "old-http";
  address?: string;
  tls?: TlsOptions;
  server?: Partial<ScriptedServer>;
  scripts?: [string | RegExp, Answer][];
  /** What befalls the first connection's replies after so many bytes: TLS's own close, a bare end of TCP, or a forged record. */
  cut?: { at: number; how: "close" | "end" | "forge" };
  /** Before the relay takes up a connection. */
  delayMs?: number;
}

export interface PortRecord {
  /** What reached the scripted server, or a silent port, as Latin-1. */
  received: string;
  /** Of each finished handshake. */
  handshakes: { client?: string; serverName: string | false }[];
  statements: string[];
}

const FORGED_RECORD = Buffer.concat([Buffer.of(23, 3, 3, 0, 64), Buffer.alloc(64)]);
/** Lets the bytes before a cut pass the plain hop first. */
const HOP_MS = 200;

function forward(client: TLSSocket, raw: Socket, port: number, cut: PortPlan["cut"]): void {
  const upstream = connect({ host: "127.0.0.1", port, noDelay: true });
  client.pipe(upstream);
  upstream.on("error", () => client.destroy());
  client.on("error", () => upstream.destroy()).on("close", () => upstream.destroy());
  if (!cut) return void upstream.pipe(client);
  let room = cut.at;
  upstream.on("data", (bytes) => {
    if (room <= 0) return;
    const part = bytes.subarray(0, room);
    room -= bytes.length;
    if (room > 0) client.write(part);
    else if (cut.how === "close") client.end(part);
    else if (cut.how === "end") client.write(part, () => setTimeout(() => raw.end(), HOP_MS));
    else client.write(part, () => setTimeout(() => raw.write(FORGED_RECORD), HOP_MS));
  });
}

function relay(plan: PortPlan, port: number, record: PortRecord): Server {
  const sockets = new Map<number, Socket>();
  const secure = createTlsServer(plan.tls, (client) => {
    record.handshakes.push({ client: client.getPeerCertificate().subject?.CN, serverName: client.servername });
    client.on("data", (bytes) => (record.received += bytes.toString("latin1")));
    forward(client, sockets.get(client.remotePort), port, record.handshakes.length === 1 ? plan.cut : undefined);
  });
  secure.listen(0, "127.0.0.1");
  // A plain hop in front, which can hold a connection back and meddle with its encrypted bytes.
  return createServer({ noDelay: true }, (outer) => {
    outer.on("error", () => {});
    setTimeout(() => {
      const inner = connect({ host: "127.0.0.1", port: (secure.address() as AddressInfo).port, noDelay: true });
      inner.on("error", () => outer.end());
      inner.on("connect", () => sockets.set(inner.localPort, outer));
      outer.pipe(inner).pipe(outer);
    }, plan.delayMs ?? 0);
  });
}

async function serve(plan: PortPlan): Promise<{ port: number; report(): PortRecord }> {
  const record: PortRecord = { received: "", handshakes: [], statements: [] };
  const scripted = new ScriptedServer(plan.server);
  for (const [statement, answer] of plan.scripts ?? []) scripted.on(statement, answer);
  const report = () => ({ ...record, statements: scripted.statements });
  const upstream = await listen(scripted);
  const note = (socket: Socket) =>
    socket.on("error", () => {}).on("data", (bytes) => (record.received += bytes.toString("latin1")));
  const server = {
    relay: () => relay(plan, upstream.port, record),
    plain: () =>
      createServer((socket) =>
        note(socket)
          .pipe(connect(upstream.port, "127.0.0.1").on("error", () => {}))
          .pipe(socket),
      ),
    silent: () => createServer(note),
    http: () => createHttpServer((_, response) => response.end()),
    // As Python's server: it waits for the end of a line, and answers one that is not HTTP with a bare page.
    "old-http": () =>
      createServer((socket) =>
        socket.on("error", () => {}).on("data", (bytes) => bytes.includes("\n") && socket.end("<!DOCTYPE HTML>")),
      ),
    https: () => createHttpsServer(plan.tls, (_, response) => response.end()),
  }[plan.kind ?? "relay"]();
  await once(server.listen(0, plan.address ?? "127.0.0.1"), "listening");
  return { port: (server.address() as AddressInfo).port, report };
}

/** OpenSSL's own server, which unlike Node's answers a client certificate that it does not trust with an alert. */
export async function startAlertingServer(folder: string, options: string): Promise<{ port: number; stop(): void }> {
  const command = `openssl s_server -accept 127.0.0.1:0 -www -Verify 2 -verify_return_error ${options}`.split(" ");
  const child = spawnTied("KILL", command, { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  let output = "";
  for await (const text of child.stdout.iterator({ destroyOnReturn: false })) {
    const [, port] = /ACCEPT .*:(\d+)\n/.exec((output += text)) ?? [];
    if (port) return { port: Number(port), stop: () => child.kill() };
  }
  throw new Error(`openssl s_server did not start: ${output}`);
}

/** The plans are copied to the worker, so they hold no functions. */
export async function openPorts(plans: PortPlan[]): Promise<{ ports: number[]; close(): Promise<PortRecord[]> }> {
  const worker = startWorker(new URL(import.meta.url), { portPlans: plans });
  worker.ref();
  const [ports] = await once(worker, "message");
  const close = async () => {
    worker.postMessage("report");
    const [records] = await once(worker, "message");
    await worker.terminate();
    return records;
  };
  return { ports, close };
}

if (workerData?.portPlans) {
  const served = await Promise.all((workerData.portPlans as PortPlan[]).map(serve));
  parentPort.postMessage(served.map(({ port }) => port));
  parentPort.on("message", () => parentPort.postMessage(served.map(({ report }) => report())));
}
