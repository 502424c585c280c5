import { buildLinuxDriver } from "./build/native.ts";
import { main } from "./system/run.ts";

await main(() => buildLinuxDriver());
