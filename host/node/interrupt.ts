import { HostFailure } from "./host-failure.ts";

const RINGS = 0;
const HANDLE = 1;

/** What a blocked host waits on. Another thread makes its own Interrupt over the same `shared`, to raise it or to wake the host. */
export class Interrupt {
  private readonly cells: Int32Array;

  constructor(readonly shared: SharedArrayBuffer = new SharedArrayBuffer(8)) {
    this.cells = new Int32Array(shared);
  }

  get isPending(): boolean {
    return Atomics.load(this.cells, HANDLE) !== 0;
  }

  /** Cancels the running call on this handle, as SQLCancel from another thread does. */
  raise(handle: number): void {
    Atomics.store(this.cells, HANDLE, handle);
    this.wake();
  }

  take(): number {
    return Atomics.exchange(this.cells, HANDLE, 0);
  }

  wake(): void {
    Atomics.add(this.cells, RINGS, 1);
    Atomics.notify(this.cells, RINGS);
  }

  /** Blocks until `attempt` has a result, trying again at each wake. */
  waitFor<Result>(timeoutMs: number, attempt: () => Result | undefined): Result | HostFailure {
    const deadlineMs = performance.now() + timeoutMs;
    for (;;) {
      const rings = Atomics.load(this.cells, RINGS);
      const result = attempt();
      if (result !== undefined) return result;
      if (this.isPending) return new HostFailure("HOST_INTERRUPTED", "the wait was interrupted");
      const remainingMs = deadlineMs - performance.now();
      if (remainingMs <= 0) return new HostFailure("HOST_TIMED_OUT", "the wait timed out");
      Atomics.wait(this.cells, RINGS, rings, remainingMs);
    }
  }
}
