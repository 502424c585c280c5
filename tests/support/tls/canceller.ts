/** A worker that keeps cancelling a handle's call. */
import { workerData } from "node:worker_threads";
import { Interrupt } from "../../../host/node/interrupt.ts";

const CANCEL_EVERY_MS = 1500;

setInterval(() => new Interrupt(workerData.shared).raise(workerData.handle), CANCEL_EVERY_MS);
