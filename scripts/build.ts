import { buildLinuxDriver } from "./lib/native.ts";
import { main } from "./lib/run.ts";

await main(buildLinuxDriver);
