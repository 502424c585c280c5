import { EXAMPLES, referenceConnection } from "./testing/examples.ts";
import { buildLinuxDriver } from "./build/native.ts";
import { main, progress, run } from "./system/run.ts";
import { withServer, type Address } from "./server/server.ts";
import { odbcEnvironment } from "./testing/unixodbc.ts";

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
