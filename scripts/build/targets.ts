// The systems for which the library is built.
import { join } from "node:path";
import { BUILD, LINUX_DRIVER, WINDOWS_DRIVER } from "../system/paths.ts";
import type { Platform } from "./wasmtime.ts";

export type LinuxTarget = "linux" | "linux-arm64";
export type WindowsTarget = "windows" | "windows-x86";
export type Target = LinuxTarget | WindowsTarget;

export interface TargetFacts {
  readonly platform: Platform;
  /** In the names of packages. */
  readonly architecture: "x64" | "x86" | "arm64";
  readonly driver: string;
  /** Without it, wasm2c is the only engine. */
  readonly hasWasmtime: boolean;
  /** What the names of its binary tools start with. */
  readonly tools: string;
  readonly compiler: string;
  readonly packages: readonly string[];
}

export const TARGETS: Readonly<Record<Target, TargetFacts>> = {
  linux: {
    platform: "linux",
    architecture: "x64",
    driver: LINUX_DRIVER,
    hasWasmtime: true,
    tools: "",
    compiler: "gcc",
    packages: ["gcc", "libc6-dev", "libssl-dev", "unixodbc-dev"],
  },
  "linux-arm64": {
    platform: "linux",
    architecture: "arm64",
    driver: join(BUILD, "linux-arm64", "libapache_iotdb_odbc.so"),
    hasWasmtime: false,
    tools: "aarch64-linux-gnu-",
    compiler: "aarch64-linux-gnu-gcc",
    packages: ["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross"],
  },
  windows: {
    platform: "windows",
    architecture: "x64",
    driver: WINDOWS_DRIVER,
    hasWasmtime: true,
    tools: "x86_64-w64-mingw32-",
    compiler: "x86_64-w64-mingw32-gcc-win32",
    packages: ["gcc-mingw-w64-x86-64-win32"],
  },
  "windows-x86": {
    platform: "windows",
    architecture: "x86",
    driver: join(BUILD, "windows-x86", "apache_iotdb_odbc.dll"),
    hasWasmtime: false,
    tools: "i686-w64-mingw32-",
    compiler: "i686-w64-mingw32-gcc-win32",
    packages: ["gcc-mingw-w64-i686-win32"],
  },
};
