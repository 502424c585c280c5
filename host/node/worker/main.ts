/** The thread that runs one connection's core, which blocks while it waits. */
import { parentPort, workerData } from "node:worker_threads";
import { Host } from "../host.ts";
import { Interrupt } from "../interrupt.ts";
import { Refusal } from "./calls.ts";
import { grantedPowers } from "./grants.ts";
import type { Report, Request, Setup, WireBatch } from "./messages.ts";
import { Service } from "./service.ts";

const setup = workerData as Setup;
const report = (message: Report, moved: ArrayBuffer[] = []): void => parentPort!.postMessage(message, moved);
const options = { interrupt: new Interrupt(setup.interrupt), memoryLimitPages: setup.memoryLimitPages };
const service = new Service(new Host(setup.module, grantedPowers(setup.sandbox, report), options));

function buffersOf({ columns }: WireBatch): ArrayBuffer[] {
  return columns
    .flatMap(Object.values)
    .filter(ArrayBuffer.isView)
    .map(({ buffer }) => buffer as ArrayBuffer);
}

parentPort!.on("message", ({ method, values }: Request) => {
  try {
    const value = (service[method as keyof Service] as (...values: unknown[]) => unknown)(...values);
    report({ kind: "result", value, warnings: service.takeWarnings() }, method === "fetch" ? buffersOf(value as WireBatch) : []);
  } catch (error) {
    report(error instanceof Refusal ? { kind: "failure", diagnostics: error.diagnostics } : { kind: "thrown", error });
  }
});
