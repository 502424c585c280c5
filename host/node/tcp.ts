import { extname } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from "node:worker_threads";
import type { Interrupt } from "./interrupt.ts";
import { HostFailure } from "./host-failure.ts";
import type { Network, Socket, TlsRequest } from "./powers.ts";
import type { Command, OpenRequest, SocketEvent } from "./tcp-broker.ts";
import { startWorker } from "./thread.ts";

const MAX_SEND_BYTES = 1 << 20;
/** Below the broker's limit on unconsumed bytes, or both would wait. */
const REPORT_CONSUMED_BYTES = 1 << 20;

class BrokeredSocket implements Socket {
  private readonly chunks: Uint8Array[] = [];
  /** Connected, with nothing waiting to be written. */
  private isReady = false;
  private hasEnded = false;
  private hasAskedForTls = false;
  private failure: HostFailure | undefined;
  private consumedBytes = 0;

  constructor(
    private readonly line: MessagePort,
    private readonly interrupt: Interrupt,
  ) {}

  awaitReady(timeoutMs: number): true | HostFailure {
    return this.waitFor(timeoutMs, () => (this.isReady ? (this.failure ?? true) : this.failure));
  }

  secure(request: TlsRequest, timeoutMs: number): 0 | HostFailure {
    if (!this.hasAskedForTls) {
      this.hasAskedForTls = true;
      this.isReady = false;
      this.command({ kind: "secure", request });
    }
    // What fails after the handshake is for the next send or receive to report.
    return this.waitFor(timeoutMs, () => (this.isReady ? 0 : this.failure));
  }

  send(data: Uint8Array, timeoutMs: number): number | HostFailure {
    const ready = this.awaitReady(timeoutMs);
    if (ready !== true) return ready;
    const copy = new Uint8Array(data.subarray(0, MAX_SEND_BYTES));
    this.isReady = false;
    this.command({ kind: "send", data: copy });
    return copy.length;
  }

  receive(out: Uint8Array, timeoutMs: number): number | HostFailure {
    return this.waitFor(timeoutMs, () =>
      this.chunks.length > 0 ? this.consume(out) : (this.failure ?? (this.hasEnded ? 0 : undefined)),
    );
  }

  close(): void {
    this.line.close();
  }

  private command(command: Command): void {
    this.line.postMessage(command);
  }

  private waitFor<Result>(timeoutMs: number, attempt: () => Result | undefined): Result | HostFailure {
    return this.interrupt.waitFor(timeoutMs, () => {
      for (let next; (next = receiveMessageOnPort(this.line));) this.note(next.message as SocketEvent);
      return attempt();
    });
  }

  private note(event: SocketEvent): void {
    if (event.kind === "data") this.chunks.push(event.data);
    else if (event.kind === "failed") this.failure ??= new HostFailure(event.code, event.text);
    else if (event.kind === "ready") this.isReady = true;
    else this.hasEnded = true;
  }

  private consume(out: Uint8Array): number {
    let size = 0;
    while (size < out.length && this.chunks.length > 0) {
      const part = this.chunks[0].subarray(0, out.length - size);
      out.set(part, size);
      size += part.length;
      if (part.length === this.chunks[0].length) this.chunks.shift();
      else this.chunks[0] = this.chunks[0].subarray(part.length);
    }
    this.consumedBytes += size;
    if (this.consumedBytes >= REPORT_CONSUMED_BYTES) {
      this.command({ kind: "consumed", bytes: this.consumedBytes });
      this.consumedBytes = 0;
    }
    return size;
  }
}

let broker: Worker | undefined;

/** Real TCP. One broker thread, started on first use, serves all of this thread's hosts. */
export const tcp: Network = {
  open(host, port, timeoutMs, interrupt) {
    broker ??= startWorker(new URL(`./tcp-broker${extname(import.meta.url)}`, import.meta.url));
    const { port1, port2 } = new MessageChannel();
    broker.postMessage({ host, port, line: port2, interrupt: interrupt.shared } satisfies OpenRequest, [port2]);
    const socket = new BrokeredSocket(port1, interrupt);
    const ready = socket.awaitReady(timeoutMs);
    if (ready === true) return socket;
    socket.close();
    return ready;
  },
};
