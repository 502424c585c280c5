import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));
export const BUILD: string = join(ROOT, "build");
export const GENERATED: string = join(BUILD, "generated");
export const DIST: string = join(ROOT, "dist");
export const CACHE: string = join(ROOT, ".cache");
export const CORE_WASM: string = join(BUILD, "core.wasm");
export const LINUX_DRIVER: string = join(BUILD, "libapache_iotdb_odbc.so");
export const WINDOWS_DRIVER: string = join(BUILD, "windows", "apache_iotdb_odbc.dll");
