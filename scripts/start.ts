import { EXAMPLES, referenceConnection } from "./lib/examples.ts";
import { buildLinuxDriver } from "./lib/native.ts";
import { main, progress, run } from "./lib/run.ts";
import { withServer, type Address } from "./lib/server.ts";
import { odbcEnvironment } from "./lib/unixodbc.ts";

const example = EXAMPLES["C++"];

function prepare(): void {
  buildLinuxDriver();
  example.prepare();
}

function runScenario(server: Address): void {
  progress("Running examples/reference.cpp through unixODBC");
  run(example.command[0], [referenceConnection(server)], { env: odbcEnvironment(server) });
}

await main(() => withServer(prepare, runScenario));
