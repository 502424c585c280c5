import { extname } from "node:path";
import type { Worker } from "node:worker_threads";
import { Interrupt } from "../interrupt.ts";
import { startWorker } from "../thread.ts";
import type { Diagnostic, Report, Request, Sandbox, Setup, Step } from "../worker/messages.ts";
import type { Service } from "../worker/service.ts";
import { coreModule, memoryPagesOf } from "./core-module.ts";
import { abortError, errorOf, OdbcError } from "./errors.ts";

/** The core drops an interrupt that comes between two of its calls, so it is raised until the request ends. */
const INTERRUPT_EVERY_MS = 10;

export interface LinkOptions {
  sandbox?: Sandbox;
  onWarning(warning: Diagnostic): void;
  onStep?(step: Step): void;
}

interface Job extends Request {
  resolve(value: unknown): void;
  reject(error: unknown): void;
  signal?: AbortSignal;
}

/** Carries requests to a connection's thread, one at a time. Only a request in progress keeps the process alive. */
export class Link {
  /** The first is in progress. */
  private readonly jobs: Job[] = [];
  private readonly interrupt = new Interrupt();
  private readonly worker: Worker;
  private handle = 0;
  private interrupting: NodeJS.Timeout | undefined;
  private ending: OdbcError | undefined;

  private constructor(
    setup: Omit<Setup, "interrupt">,
    private readonly options: LinkOptions,
  ) {
    const entry = new URL(`../worker/main${extname(import.meta.url)}`, import.meta.url);
    this.worker = startWorker(entry, { ...setup, interrupt: this.interrupt.shared } satisfies Setup);
    this.worker.on("message", (report: Report) => this.receive(report));
    this.worker.on("error", (error) => this.end(errorOf("08S01", `The connection's thread failed: ${error.message}`, error)));
    this.worker.on("exit", () => this.end(errorOf("08S01", "The connection's thread has ended")));
  }

  static async start(options: LinkOptions): Promise<Link> {
    const { log, ...grants } = options.sandbox ?? {};
    const memoryLimitPages = memoryPagesOf(grants.memoryMiB);
    const sandbox = options.sandbox && { ...grants, hasLog: log !== undefined };
    const link = new Link({ module: await coreModule(memoryLimitPages), memoryLimitPages, sandbox }, options);
    link.handle = await link.ask("handle", []);
    return link;
  }

  async ask<Method extends keyof Service>(
    method: Method,
    values: Parameters<Service[Method]>,
    signal?: AbortSignal,
  ): Promise<ReturnType<Service[Method]>> {
    if (this.ending) throw this.ending;
    if (signal?.aborted) throw abortError(signal);
    let job: Job;
    const onAbort = (): void => this.abort(job);
    signal?.addEventListener("abort", onAbort);
    try {
      return (await new Promise((resolve, reject) => {
        if (this.jobs.push((job = { method, values, resolve, reject, signal })) === 1) this.startNext();
      })) as ReturnType<Service[Method]>;
    } finally {
      signal?.removeEventListener("abort", onAbort);
    }
  }

  async close(endsByItself: boolean = false): Promise<void> {
    this.end(errorOf("08003", "The connection is closed"));
    if (endsByItself) return this.worker.unref();
    this.worker.ref();
    await this.worker.terminate();
  }

  private startNext(): void {
    clearInterval(this.interrupting);
    const [job] = this.jobs;
    if (!job) return this.worker.unref();
    this.worker.ref();
    try {
      this.worker.postMessage({ method: job.method, values: job.values } satisfies Request);
    } catch (error) {
      this.receive({ kind: "thrown", error });
    }
  }

  private abort(job: Job): void {
    const place = this.jobs.indexOf(job);
    if (place === 0) this.interrupting = setInterval(() => this.interrupt.raise(this.handle), INTERRUPT_EVERY_MS);
    else if (place > 0) this.jobs.splice(place, 1)[0].reject(abortError(job.signal!));
  }

  private receive(report: Report): void {
    if (report.kind === "log") return this.options.sandbox?.log?.(report.line);
    if (report.kind === "step") return this.options.onStep?.(report.step);
    const job = this.jobs.shift();
    if (!job) return;
    this.startNext();
    if (report.kind === "thrown") return job.reject(report.error);
    if (report.kind === "failure") {
      const isAbort = job.signal?.aborted && report.diagnostics[0].sqlState === "HY008";
      return job.reject(isAbort ? abortError(job.signal!) : new OdbcError(report.diagnostics));
    }
    job.resolve(report.value);
    report.warnings.forEach((warning) => this.options.onWarning(warning));
  }

  private end(reason: OdbcError): void {
    this.ending ??= reason;
    clearInterval(this.interrupting);
    this.jobs.splice(0).forEach((job) => job.reject(reason));
  }
}
