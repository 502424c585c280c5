import { mkdirSync, renameSync } from "node:fs";
import { basename, dirname, extname, isAbsolute, join } from "node:path";
import { filesBelow, makeIfStale } from "../../../scripts/system/files.ts";
import { type Target, TARGETS } from "../../../scripts/build/targets.ts";
import { arm64Includes, ensureArm64Root } from "../../../scripts/system/arm64-root.ts";
import { BUILD, ROOT } from "../../../scripts/system/paths.ts";
import { capture } from "../../../scripts/system/run.ts";

export const CLIENTS = join(ROOT, "tests/native/clients");
const TOOLCHAINS = {
  linux: { suffix: "", linking: ["-lodbc", "-pthread"] },
  windows: { suffix: ".exe", linking: ["-static", "-lodbc32", "-lpthread"] },
};

function targetOptions(target: Target): string[] {
  if (target === "windows-x86") return ["-msse2", "-Wl,--enable-stdcall-fixup"];
  if (target !== "linux-arm64") return [];
  const libraries = join(ensureArm64Root(), "usr/lib/aarch64-linux-gnu");
  return [...arm64Includes().flatMap((folder) => ["-idirafter", folder]), `-L${libraries}`, `-Wl,-rpath-link,${libraries}`];
}

const VARIANTS = {
  plain: { suffix: "", options: [] },
  // At a random address, a program can land in ASan's own range on newer kernels.
  sanitized: { suffix: "-sanitized", options: ["-g", "-no-pie", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"] },
  library: { suffix: ".so", options: ["-shared", "-fPIC"] },
};
export type Variant = keyof typeof VARIANTS;

/** Compiles a C or C++ file, which may include the headers in clients/, and returns the program's path. */
export function compileProgram(
  target: Target,
  source: string,
  libraries: readonly string[] = [],
  variant: Variant = "plain",
): string {
  const { suffix, linking } = TOOLCHAINS[TARGETS[target].platform];
  const c = TARGETS[target].compiler;
  const program = join(BUILD, "tests", target, basename(source, extname(source)) + VARIANTS[variant].suffix + suffix);
  makeIfStale(program, [source, ...filesBelow(CLIENTS).filter((file) => file.endsWith(".h"))], () => {
    mkdirSync(dirname(program), { recursive: true });
    // Two suites may want the same program at once.
    const partial = `${program}.${process.pid}${suffix}`;
    const [compiler, standard] = source.endsWith(".cpp") ? [c.replace("gcc", "g++"), "-std=c++17"] : [c, "-std=gnu11"];
    const options = [standard, "-Wall", "-Wextra", "-Werror", ...VARIANTS[variant].options, "-I", CLIENTS, "-o", partial];
    // A library given by its path takes the driver manager's place.
    const usual = linking.filter((flag) => !flag.startsWith("-lodbc") || !libraries.some(isAbsolute));
    capture(compiler, [
      ...options,
      ...targetOptions(target),
      source,
      ...libraries.map((name) => (isAbsolute(name) ? name : `-l${name}`)),
      ...usual,
    ]);
    renameSync(partial, program);
  });
  return program;
}

/** One of the programs in clients/. */
export function compileClient(target: Target, name: string, variant: Variant = "plain"): string {
  return compileProgram(target, join(CLIENTS, `${name}.c`), [], variant);
}
