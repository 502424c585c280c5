import type { Interrupt } from "../../host/node/interrupt.ts";
import { HostFailure } from "../../host/node/host-failure.ts";
import type { Clock, Network, Socket } from "../../host/node/powers.ts";
import type { ScriptedServer } from "./scripted-server.ts";

/** Connects the core to scripted servers with no real socket. A wait takes no time: the clock jumps to its end. */
export class MemoryNetwork implements Network {
  /** Every "host:port" that the core has tried. */
  readonly attempts: string[] = [];
  /** The time that the core has spent waiting. */
  waitedMs = 0;
  /** How many more bytes of replies arrive. The rest is on its way until this grows. */
  passingBytes = Infinity;
  /** Runs when the core is about to wait: the moment to raise an interrupt. */
  onWait?: (timeoutMs: number) => void;
  readonly clock: Clock = { epochMs: () => Date.now() + this.waitedMs, monotonicMs: () => this.waitedMs };
  private timers: { atMs: number; action: () => void }[] = [];

  /** By "host:port". Another port of such a host, or of 127.0.0.1, refuses; another host is unknown. */
  constructor(readonly servers: Record<string, ScriptedServer>) {}

  open(host: string, port: number, _timeoutMs: number, interrupt: Interrupt): Socket | HostFailure {
    this.attempts.push(`${host}:${port}`);
    const server = this.servers[`${host}:${port}`];
    if (server) return this.connect(server, interrupt);
    const isKnown = host === "127.0.0.1" || Object.keys(this.servers).some((endpoint) => endpoint.startsWith(`${host}:`));
    return isKnown ? new HostFailure("HOST_REFUSED", "Connection refused") : new HostFailure("HOST_NOT_FOUND", "Name not known");
  }

  private connect(server: ScriptedServer, interrupt: Interrupt): Socket {
    const unread: Buffer[] = [];
    server.after = (delayMs, action) => void this.timers.push({ atMs: this.waitedMs + delayMs, action });
    const session = server.accept({ write: (bytes) => unread.push(bytes), end: () => {} });
    return {
      send: (data) => {
        const part = data.subarray(0, server.chunkBytes);
        session.receive(part);
        return part.length;
      },
      receive: (out, timeoutMs) => {
        this.runTimers();
        if (this.passingBytes === 0) return this.wait(timeoutMs, interrupt);
        if (unread.length === 0 && session.isOpen && timeoutMs > 0) this.onWait?.(timeoutMs);
        if (unread.length === 0) return session.isOpen ? this.wait(timeoutMs, interrupt) : 0;
        const room = out.subarray(0, Math.min(server.chunkBytes, this.passingBytes));
        let size = 0;
        while (size < room.length && unread.length > 0) {
          const copied = unread[0].copy(room, size);
          size += copied;
          if (copied === unread[0].length) unread.shift();
          else unread[0] = unread[0].subarray(copied);
        }
        this.passingBytes -= size;
        return size;
      },
      close: () => session.close(),
    };
  }

  private runTimers() {
    const due = this.timers.filter(({ atMs }) => atMs <= this.waitedMs);
    this.timers = this.timers.filter((timer) => !due.includes(timer));
    for (const { action } of due) action();
  }

  private wait(timeoutMs: number, interrupt: Interrupt): HostFailure {
    if (interrupt.isPending) return new HostFailure("HOST_INTERRUPTED", "Interrupted");
    if (timeoutMs === Infinity) throw new Error("The core would wait for ever for the scripted server");
    this.waitedMs += timeoutMs;
    return new HostFailure("HOST_TIMED_OUT", "Timed out");
  }
}
