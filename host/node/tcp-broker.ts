/** The thread that owns the real sockets, since Node's need an event loop and the core's thread is blocked. */
import { Socket } from "node:net";
import { type MessagePort, parentPort } from "node:worker_threads";
import { Interrupt } from "./interrupt.ts";
import { HostFailure } from "./host-failure.ts";
import type { TlsRequest } from "./powers.ts";
import { isIdentityAlert, startTls } from "./tls.ts";

export interface OpenRequest {
  host: string;
  port: number;
  /** Carries this socket's commands and events. Closing it closes the socket. */
  line: MessagePort;
  interrupt: SharedArrayBuffer;
}

export type Command =
  { kind: "secure"; request: TlsRequest } | { kind: "send"; data: Uint8Array } | { kind: "consumed"; bytes: number };

export type SocketEvent =
  { kind: "ready" | "ended" } | { kind: "data"; data: Uint8Array } | { kind: "failed"; code: HostFailure["code"]; text: string };

const MAX_UNCONSUMED_BYTES = 4 << 20;
const KEEP_ALIVE_DELAY_MS = 60_000;

const FAILURE_CODES: Record<string, HostFailure["code"]> = {
  ECONNREFUSED: "HOST_REFUSED",
  ENOTFOUND: "HOST_NOT_FOUND",
  EAI_AGAIN: "HOST_NOT_FOUND",
  EHOSTUNREACH: "HOST_UNREACHABLE",
  ENETUNREACH: "HOST_UNREACHABLE",
};

function failureOf(error: Error): HostFailure {
  const cause: NodeJS.ErrnoException & { reason?: string } = error instanceof AggregateError ? error.errors.at(-1) : error;
  const code = isIdentityAlert(cause) ? "HOST_IDENTITY_REFUSED" : (FAILURE_CODES[cause.code ?? ""] ?? "HOST_FAILED");
  return new HostFailure(code, cause.reason ?? cause.message);
}

function serve({ host, port, line, interrupt }: OpenRequest): void {
  const waiter = new Interrupt(interrupt);
  const tell = (event: SocketEvent): void => {
    const isWholeBuffer = event.kind === "data" && event.data.length === event.data.buffer.byteLength;
    line.postMessage(event, isWholeBuffer ? [event.data.buffer as ArrayBuffer] : []);
    waiter.wake();
  };
  let unconsumedBytes = 0;
  const fail = ({ code, text }: HostFailure): void => tell({ kind: "failed", code, text });
  let socket = new Socket();
  const listen = (): void => {
    socket.on("end", () => tell({ kind: "ended" }));
    socket.on("error", (error) => fail(failureOf(error)));
    socket.on("data", (data: Buffer) => {
      unconsumedBytes += data.length;
      if (unconsumedBytes >= MAX_UNCONSUMED_BYTES) socket.pause();
      tell({ kind: "data", data });
    });
  };
  const secure = (request: TlsRequest): void => {
    // Bytes that came in the clear must never pass for the server's.
    if (socket.bytesRead > 0 || !socket.readable)
      return fail(new HostFailure("HOST_FAILED", "the server did not wait for the handshake"));
    socket.removeAllListeners("data").removeAllListeners("end");
    const secured = startTls(socket, request, (failure) => (failure ? fail(failure) : tell({ kind: "ready" })));
    if (!secured) return;
    socket = secured;
    listen();
  };
  listen();
  socket.on("connect", () => tell({ kind: "ready" }));
  line.on("close", () => socket.destroy());
  line.on("message", (command: Command) => {
    if (command.kind === "secure") return secure(command.request);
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
