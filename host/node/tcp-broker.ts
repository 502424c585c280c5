/** The thread that owns the real sockets, since Node's need an event loop and the core's thread is blocked. */
import { Socket } from "node:net";
import { type MessagePort, parentPort } from "node:worker_threads";
import { Interrupt } from "./interrupt.ts";

export interface OpenRequest {
  host: string;
  port: number;
  /** Carries this socket's commands and events. Closing it closes the socket. */
  line: MessagePort;
  interrupt: SharedArrayBuffer;
}

export type Command = { kind: "send"; data: Uint8Array } | { kind: "consumed"; bytes: number };

export type SocketEvent =
  { kind: "ready" | "ended" } | { kind: "data"; data: Uint8Array } | { kind: "failed"; code: string | undefined; text: string };

const MAX_UNCONSUMED_BYTES = 4 << 20;
const KEEP_ALIVE_DELAY_MS = 60_000;

function serve({ host, port, line, interrupt }: OpenRequest): void {
  const waiter = new Interrupt(interrupt);
  const tell = (event: SocketEvent): void => {
    line.postMessage(event);
    waiter.wake();
  };
  let unconsumedBytes = 0;
  const socket = new Socket();
  socket.on("connect", () => tell({ kind: "ready" }));
  socket.on("end", () => tell({ kind: "ended" }));
  socket.on("error", (error: NodeJS.ErrnoException) => {
    const cause: NodeJS.ErrnoException = error instanceof AggregateError ? error.errors.at(-1) : error;
    tell({ kind: "failed", code: cause.code, text: cause.message });
  });
  socket.on("data", (data: Buffer) => {
    unconsumedBytes += data.length;
    if (unconsumedBytes >= MAX_UNCONSUMED_BYTES) socket.pause();
    tell({ kind: "data", data });
  });
  line.on("close", () => socket.destroy());
  line.on("message", (command: Command) => {
    if (command.kind === "send") return void socket.write(command.data, () => tell({ kind: "ready" }));
    unconsumedBytes -= command.bytes;
    if (unconsumedBytes < MAX_UNCONSUMED_BYTES) socket.resume();
  });
  try {
    socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_DELAY_MS).connect({ host, port });
  } catch (error) {
    // Node throws for an endpoint that it finds invalid, which must not end the other sockets.
    socket.destroy(error as Error);
  }
}

parentPort?.on("message", serve);
