import { mkdirSync, renameSync } from "node:fs";
import { basename, dirname, extname, isAbsolute, join } from "node:path";
import { filesBelow, makeIfStale } from "../../../scripts/system/files.ts";
import { MINGW } from "../../../scripts/build/native.ts";
import { BUILD, ROOT } from "../../../scripts/system/paths.ts";
import { capture } from "../../../scripts/system/run.ts";
import type { Platform } from "../../../scripts/build/wasmtime.ts";

export const CLIENTS = join(ROOT, "tests/native/clients");
const TOOLCHAINS = {
  linux: { c: "gcc", cpp: "g++", suffix: "", linking: ["-lodbc", "-pthread"] },
  windows: { c: `${MINGW}-gcc-win32`, cpp: `${MINGW}-g++-win32`, suffix: ".exe", linking: ["-static", "-lodbc32", "-lpthread"] },
};
const VARIANTS = {
  plain: { suffix: "", options: [] },
  // At a random address, a program can land in ASan's own range on newer kernels.
  sanitized: { suffix: "-sanitized", options: ["-g", "-no-pie", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"] },
  library: { suffix: ".so", options: ["-shared", "-fPIC"] },
};
export type Variant = keyof typeof VARIANTS;

/** Compiles a C or C++ file, which may include the headers in clients/, and returns the program's path. */
export function compileProgram(
  platform: Platform,
  source: string,
  libraries: readonly string[] = [],
  variant: Variant = "plain",
): string {
  const { c, cpp, suffix, linking } = TOOLCHAINS[platform];
  const program = join(BUILD, "tests", platform, basename(source, extname(source)) + VARIANTS[variant].suffix + suffix);
  makeIfStale(program, [source, ...filesBelow(CLIENTS).filter((file) => file.endsWith(".h"))], () => {
    mkdirSync(dirname(program), { recursive: true });
    // Two suites may want the same program at once.
    const partial = `${program}.${process.pid}${suffix}`;
    const [compiler, standard] = source.endsWith(".cpp") ? [cpp, "-std=c++17"] : [c, "-std=gnu11"];
    const options = [standard, "-Wall", "-Wextra", "-Werror", ...VARIANTS[variant].options, "-I", CLIENTS, "-o", partial];
    // A library given by its path takes the driver manager's place.
    const usual = linking.filter((flag) => !flag.startsWith("-lodbc") || !libraries.some(isAbsolute));
    capture(compiler, [...options, source, ...libraries.map((name) => (isAbsolute(name) ? name : `-l${name}`)), ...usual]);
    renameSync(partial, program);
  });
  return program;
}

/** One of the programs in clients/. */
export function compileClient(platform: Platform, name: string, variant: Variant = "plain"): string {
  return compileProgram(platform, join(CLIENTS, `${name}.c`), [], variant);
}
