import { test } from "uvu";
import { testGrid } from "./support/grid-checks.ts";
import { User } from "./support/linux.ts";
import { LINUX } from "./support/target.ts";

const user = new User().bypassManager();
// wasmtime's output is the reference.
if (LINUX === "linux") user.env.IOTDB_ODBC_ENGINE = "wasm2c";
testGrid(test, (request) => user.run("grid", [request]));

test.run();
