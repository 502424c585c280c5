import { Worker } from "node:worker_threads";

/** Starts a module on a thread that does not keep the process alive. */
export function startWorker(module: URL, workerData?: unknown): Worker {
  // Run from source, a worker needs the TypeScript loader, which Node 20 does not pass on to it.
  const fromSource = (): string =>
    `import(${JSON.stringify(import.meta.resolve("tsx/esm/api"))}).then((tsx) => (tsx.register(), import(${JSON.stringify(module.href)})))`;
  const isSource = module.pathname.endsWith(".ts");
  const worker = new Worker(isSource ? fromSource() : module, { eval: isSource, execArgv: [], workerData });
  worker.unref();
  return worker;
}
