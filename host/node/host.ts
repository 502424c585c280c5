/**
 * Runs the core synchronously, with only the powers that the embedder grants:
 *
 *   const host = new Host(module, { sockets: { network: tcp, allows: (name) => name === "127.0.0.1" }, clock: systemClock });
 *   const result = host.memory.allocate(8);
 *   host.call("SQLAllocHandle", SQL_HANDLE_ENV, 0, result);
 *
 * A call blocks its thread while it waits for the server. All of a host's handles share one instance, and so one fate.
 */
import { AppMemory } from "./app-memory.ts";
import { type Argument, bindingOf, type FunctionName, toWire } from "./bindings.ts";
import { Instance } from "./instance.ts";
import { Interrupt } from "./interrupt.ts";
import type { Powers } from "./powers.ts";

/** The core's own limit, 1 GiB. */
export const MAX_MEMORY_PAGES = 16_384;

export interface HostOptions {
  /** Shared with the threads that may cancel a call. */
  interrupt?: Interrupt;
  /** If the module has been given a lower one. */
  memoryLimitPages?: number;
  /** Hears of a trap, after the core has turned it into a diagnostic. */
  onTrap?: (trap: Error) => void;
  /** By default a timer, which does not keep the process alive, calls `doChores` while there are any. */
  leavesChores?: boolean;
}

/** An exhausted stack and a pointer outside core memory both show as a RangeError. */
function isTrap(error: unknown): error is Error {
  return error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
}

export class Host {
  readonly memory: AppMemory = new AppMemory();
  readonly interrupt: Interrupt;
  private instance: Instance;
  private choreTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly powers: Powers,
    private readonly options: HostOptions = {},
  ) {
    this.interrupt = options.interrupt ?? new Interrupt();
    this.instance = this.start();
  }

  get coreMemoryBytes(): number {
    return this.instance.exports.memory.buffer.byteLength;
  }

  /** Work that outlasts a call, such as killing a query, is left. */
  get hasChores(): boolean {
    return this.instance.hasChores;
  }

  /** Takes the arguments of the C function, and returns its SQLRETURN. Throws what a power throws, and an AddressError. */
  call(name: FunctionName, ...values: Argument[]): number {
    const binding = bindingOf(name);
    const wire = toWire(binding, values);
    try {
      this.deliverInterrupt();
      const result = this.instance.exports[binding.row.name](...wire);
      this.instance.flush();
      this.planChores(0);
      return result;
    } catch (error) {
      // Whatever was thrown, the core may have stopped halfway.
      const result = this.recover(Number(values[binding.handleIndex]), error instanceof Error ? error.message : String(error));
      if (!isTrap(error)) throw error;
      this.options.onTrap?.(error);
      return result;
    }
  }

  /** Gives the core's chores a turn. Nobody could catch what a power throws here, so that ends the connections, as a trap does. */
  doChores(): void {
    try {
      this.deliverInterrupt();
      const pauseMs = this.instance.exports.core_do_chores();
      this.instance.flush();
      this.planChores(pauseMs);
    } catch (error) {
      this.recover(0, error instanceof Error ? error.message : String(error));
      if (isTrap(error)) this.options.onTrap?.(error);
    }
  }

  /** Drops the connections without a farewell. */
  close(): void {
    clearTimeout(this.choreTimer);
    this.choreTimer = undefined;
    this.instance.closeSockets();
  }

  private deliverInterrupt(): void {
    const interrupted = this.interrupt.take();
    if (interrupted !== 0) this.instance.exports.core_interrupt(interrupted);
  }

  private planChores(pauseMs: number): void {
    if (!this.hasChores || this.choreTimer || this.options.leavesChores) return;
    this.choreTimer = setTimeout(() => {
      this.choreTimer = undefined;
      this.doChores();
    }, pauseMs).unref();
  }

  private start(): Instance {
    return new Instance(this.module, this.powers, this.memory, this.interrupt);
  }

  private recover(handle: number, cause: string): number {
    const pages = this.instance.exports.core_pages_wanted();
    const { recoveryNote } = this.instance;
    this.close();
    this.instance = this.start();
    this.instance.deliver(Buffer.concat([Buffer.from(`${cause}\0`), recoveryNote]));
    const result = this.instance.exports.core_recover(handle, pages, this.options.memoryLimitPages ?? MAX_MEMORY_PAGES);
    this.instance.flush();
    return result;
  }
}
