/** Which library the suites test. scripts/test-grid.ts varies it, and the engine. */
import { type LinuxTarget, type Target, TARGETS, type WindowsTarget } from "../../../scripts/build/targets.ts";

const named = process.env.IOTDB_TEST_TARGET;
export const LINUX: LinuxTarget = named === "linux-arm64" ? named : "linux";
export const WINDOWS: WindowsTarget = named === "windows-x86" ? named : "windows";
export const LINUX_DRIVER = TARGETS[LINUX].driver;
export const WINDOWS_DRIVER = TARGETS[WINDOWS].driver;

export const engineOn = (target: Target) =>
  (TARGETS[target].hasWasmtime && (process.env.IOTDB_ODBC_ENGINE || "wasmtime")) || "wasm2c";
