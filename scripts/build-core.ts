import { buildCore } from "./lib/core.ts";
import { main } from "./lib/run.ts";

await main(buildCore);
