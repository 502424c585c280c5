import { buildCore } from "./build/core.ts";
import { main } from "./system/run.ts";

await main(buildCore);
