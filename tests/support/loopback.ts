/**
 * Serves a scripted server on a free port of 127.0.0.1. Neither form keeps the process alive.
 *
 *   const { port, close } = await listen(server); // for a client that leaves this thread's event loop running
 *   const { port, close } = await listenInWorker({}, [["SELECT 1", answer]]); // for one that blocks it, as spawnSync does
 */
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { parentPort, workerData } from "node:worker_threads";
import { startWorker } from "../../host/node/thread.ts";
import { ScriptedServer } from "./scripted-server.ts";
import type { Answer } from "./server/script.ts";

export async function listen(server: ScriptedServer, host = "127.0.0.1") {
  const listener = createServer({ noDelay: true }, (socket) => {
    const session = server.accept({ write: (bytes) => socket.write(bytes), end: () => socket.end() });
    socket.on("data", (bytes) => session.receive(bytes));
    socket.on("error", () => session.close());
    socket.on("close", () => session.close());
    socket.unref();
  });
  await once(listener.listen(0, host), "listening");
  listener.unref();
  const close = () => {
    server.dropConnections();
    listener.close();
  };
  return { port: (listener.address() as AddressInfo).port, close };
}

/** The settings and scripts are copied to the worker, so they hold no functions. */
export async function listenInWorker(settings: Partial<ScriptedServer>, scripts: [string | RegExp, Answer][] = []) {
  const worker = startWorker(new URL(import.meta.url), { scriptedServer: { settings, scripts } });
  const ask = async (question: string) => {
    worker.ref();
    worker.postMessage(question);
    const [answer] = await once(worker, "message");
    worker.unref();
    return answer;
  };
  return { port: (await ask("port")) as number, requests: () => ask("requests"), close: () => worker.terminate() };
}

if (workerData?.scriptedServer) {
  const server = new ScriptedServer(workerData.scriptedServer.settings);
  for (const [statement, answer] of workerData.scriptedServer.scripts) server.on(statement, answer);
  const listening = listen(server);
  parentPort.on("message", async (question) =>
    parentPort.postMessage(question === "port" ? (await listening).port : server.requests),
  );
}
