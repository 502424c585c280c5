import { buildNodePackage } from "./lib/node-package.ts";
import { main } from "./lib/run.ts";

await main(buildNodePackage);
