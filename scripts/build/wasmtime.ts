import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { sha256 } from "../system/files.ts";
import { cached } from "../system/cache.ts";
import { capture, progress } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";

/** wasmtime's C library is published inside its Python wheels, and the headers inside a crate. */
export const LIBRARY_VERSION = "48.0.0";
const WHEELS = {
  linux: {
    tag: "manylinux1_x86_64",
    member: "wasmtime/linux-x86_64/_libwasmtime.so",
    name: "libwasmtime.so",
    checksum: "58544d539053dff7bd4cf30c40d7a540862d683013c0dfa6ba46a063f5b682f7",
  },
  windows: {
    tag: "win_amd64",
    member: "wasmtime/win32-x86_64/_wasmtime.dll",
    name: "wasmtime.dll",
    checksum: "21fa500e70f3819a8c0539c3f0be6b3b81ec3c630bb90c47dba4d8a2c1d4c698",
  },
} as const;
const CRATE = {
  name: "wasmtime-c-api-impl",
  version: LIBRARY_VERSION,
  checksum: "32285488ca6e460147ccc2da567e2075a224261cf5f551eceabb116292a6cbb7",
} as const;
/** The parts of the headers that the host uses. */
const FEATURES = ["CRANELIFT", "PARALLEL_COMPILATION"];

export type Platform = keyof typeof WHEELS;

function verify(path: string, checksum: string): void {
  if (sha256(path) !== checksum) throw new Error(`${path} does not have the pinned checksum ${checksum}`);
}

const works = (command: string, ...args: string[]): boolean => spawnSync(command, args).status === 0;

/** Returns the library's path. Its LICENSE lies beside it. */
export function ensureWasmtimeLibrary(platform: Platform): string {
  const { tag, member, name, checksum } = WHEELS[platform];
  const folder = cached(`wasmtime-${LIBRARY_VERSION}-${platform}`, (result, scratch) => {
    if (!works("python3", "-m", "pip", "--version")) ensurePackages(["python3-pip"]);
    progress(`Downloading wasmtime ${LIBRARY_VERSION} for ${platform}`);
    const options = ["--no-deps", "--only-binary=:all:", "--platform", tag, "--dest", scratch];
    capture("python3", ["-m", "pip", "download", ...options, `wasmtime==${LIBRARY_VERSION}`]);
    const wheel = join(scratch, `wasmtime-${LIBRARY_VERSION}-py3-none-${tag}.whl`);
    verify(wheel, checksum);
    capture("python3", ["-m", "zipfile", "--extract", wheel, scratch]);
    renameSync(join(scratch, member), join(result, name));
    renameSync(join(scratch, `wasmtime-${LIBRARY_VERSION}.dist-info/licenses/LICENSE`), join(result, "LICENSE"));
  });
  return join(folder, name);
}

/** `cargo info` downloads one crate without its dependencies. */
export function downloadCrate(): string {
  // Debian 12's own cargo is too old for it, and its newer one has another name.
  if (!works("cargo", "--version")) {
    ensurePackages([readFileSync("/etc/os-release", "utf8").includes("bookworm") ? "cargo-web" : "cargo"]);
  }
  if (!works("cargo", "info", "--help")) throw new Error("Fetching wasmtime's headers needs cargo 1.82 or later");
  capture("cargo", ["info", `${CRATE.name}@${CRATE.version}`]);
  const registries = join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "registry", "cache");
  const candidates = readdirSync(registries).map((name) => join(registries, name, `${CRATE.name}-${CRATE.version}.crate`));
  const crate = candidates.find((path) => existsSync(path));
  if (!crate) throw new Error(`cargo left no copy of ${CRATE.name} in ${registries}`);
  verify(crate, CRATE.checksum);
  return crate;
}

/** Returns the folder to include. */
export function ensureWasmtimeHeaders(): string {
  return cached(`wasmtime-${CRATE.version}-include`, (result) => {
    progress("Downloading wasmtime's headers");
    capture("tar", ["-xzf", downloadCrate(), "-C", result, "--strip-components=2", `${CRATE.name}-${CRATE.version}/include`]);
    const template = readFileSync(join(result, "wasmtime/conf.h.in"), "utf8");
    const define = (_: string, feature: string): string =>
      FEATURES.includes(feature) ? `#define WASMTIME_FEATURE_${feature}` : "";
    writeFileSync(join(result, "wasmtime/conf.h"), template.replace(/#cmakedefine WASMTIME_FEATURE_(\w+)/g, define));
  });
}
