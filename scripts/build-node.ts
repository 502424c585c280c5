import { buildNodePackage } from "./package/node-package.ts";
import { main } from "./system/run.ts";

await main(buildNodePackage);
