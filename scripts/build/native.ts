import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { dialogFiles } from "../generate/dialog-layout.ts";
import { boundaryFiles } from "../generate/native-boundary.ts";
import { entryPointFiles } from "../generate/native-entry-points.ts";
import { buildCore } from "./core.ts";
import { makeIfStale, writeIfChanged } from "../system/files.ts";
import { BUILD, CORE_WASM, GENERATED, ROOT } from "../system/paths.ts";
import { productHeader } from "./product.ts";
import { capture, progress } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";
import { wasm2cGlueFiles } from "../generate/wasm2c-glue.ts";
import { arm64Includes } from "../system/arm64-root.ts";
import { runInWine, succeed, windowsPath } from "../system/wine.ts";
import { type LinuxTarget, type Target, TARGETS, type WindowsTarget } from "./targets.ts";
import { translateCore } from "./wasm2c.ts";
import { ensureWasmtimeHeaders, ensureWasmtimeLibrary } from "./wasmtime.ts";

const NATIVE_GENERATED = join(GENERATED, "native");

export interface DriverBuild {
  readonly core: string;
  /** The library to write. wasmtime is put beside it, if the target has that. */
  readonly driver: string;
  /** CMake's folder. */
  readonly workFolder: string;
  /** Spends half the time on wasm2c's output, which then runs slower. */
  readonly isQuick?: boolean;
  /** Builds with ASan and UBSan, around the machine code of this earlier build of the same core. */
  readonly sanitizedFrom?: DriverBuild;
}

/** Replaces the file rather than its bytes, which a running process may have mapped. */
function install(source: string, destination: string): void {
  if (existsSync(destination) && readFileSync(source).equals(readFileSync(destination))) return;
  mkdirSync(dirname(destination), { recursive: true });
  copyFileSync(source, `${destination}.new`);
  renameSync(`${destination}.new`, destination);
}

export function generateNativeSources(): void {
  for (const [name, content] of Object.entries({
    ...boundaryFiles(),
    ...entryPointFiles(),
    ...dialogFiles(),
    ...wasm2cGlueFiles(),
    "product.h": productHeader(),
  })) {
    writeIfChanged(join(NATIVE_GENERATED, name), content);
  }
}

/** SIMDe, which wasm2c's output includes, without the machine's other headers. */
function simdeInclude(): string {
  const folder = join(GENERATED, "simde-include");
  mkdirSync(folder, { recursive: true });
  if (!existsSync(join(folder, "simde"))) symlinkSync("/usr/include/simde", join(folder, "simde"));
  return folder;
}

function cmakeOptions(target: Target, translated: string, { isQuick, sanitizedFrom }: DriverBuild): string[] {
  const { platform, compiler, hasWasmtime } = TARGETS[target];
  const isArm = target === "linux-arm64";
  const options = {
    ...(platform === "windows" && { CMAKE_SYSTEM_NAME: "Windows" }),
    ...(isArm && { CMAKE_SYSTEM_NAME: "Linux", CMAKE_SYSTEM_PROCESSOR: "aarch64" }),
    ...(target !== "linux" && { CMAKE_C_COMPILER: compiler }),
    GENERATED: NATIVE_GENERATED,
    TRANSLATED: translated,
    TRANSLATED_OPTIMIZATION: process.env.IOTDB_ODBC_DEBUG === "1" || isQuick ? "-O1" : "-O2",
    TRANSLATED_LIBRARY: sanitizedFrom ? join(sanitizedFrom.workFolder, "libtranslated.a") : "",
    WASMTIME_INCLUDE: hasWasmtime ? ensureWasmtimeHeaders() : "",
    FURTHER_INCLUDES: [simdeInclude(), ...(isArm ? arm64Includes() : [])].join(";"),
    SANITIZE: sanitizedFrom ? "ON" : "OFF",
  };
  return Object.entries(options).map(([name, value]) => `-D${name}=${value}`);
}

function precompile(target: Target, { workFolder, sanitizedFrom }: DriverBuild): void {
  const [wasm, machineCode] = [join(workFolder, "core.wasm"), join(workFolder, "core.cwasm")];
  if (sanitizedFrom) return install(join(sanitizedFrom.workFolder, basename(machineCode)), machineCode);
  const wasmtime = ensureWasmtimeLibrary(TARGETS[target].platform);
  capture("cmake", ["--build", workFolder, "--target", "precompile"]);
  install(wasmtime, join(workFolder, basename(wasmtime)));
  makeIfStale(machineCode, [wasm, join(ROOT, "host/native/engine"), join(ROOT, "scripts/build/wasmtime.ts")], () => {
    // wasmtime's C library compiles only for the system on which it runs.
    if (target === "linux") capture(join(workFolder, "precompile"), [wasm, machineCode]);
    else succeed(runInWine(join(workFolder, "precompile.exe"), [wasm, machineCode].map(windowsPath)));
  });
}

/** Builds the host around any core. */
export function buildDriver(target: Target, build: DriverBuild): void {
  const { core, driver, workFolder } = build;
  const { platform, packages, hasWasmtime } = TARGETS[target];
  ensurePackages(["cmake", "ninja-build", "libsimde-dev", ...packages]);
  generateNativeSources();
  install(core, join(workFolder, "core.wasm"));
  const wasmtime = hasWasmtime ? ensureWasmtimeLibrary(platform) : undefined;
  if (wasmtime) install(wasmtime, join(dirname(driver), basename(wasmtime)));
  const sources = ["host/native", "CMakeLists.txt", "scripts/build", "package-lock.json"].map((path) => join(ROOT, path));
  makeIfStale(driver, [...sources, NATIVE_GENERATED, core], () => {
    progress(`Building ${relative(BUILD, driver)}`);
    const translated = join(dirname(core), "wasm2c");
    translateCore(core, translated);
    capture("cmake", ["-S", ROOT, "-B", workFolder, "-G", "Ninja", ...cmakeOptions(target, translated, build)]);
    if (hasWasmtime) precompile(target, build);
    capture("cmake", ["--build", workFolder, "--target", "apache_iotdb_odbc"]);
    install(join(workFolder, basename(TARGETS[target].driver)), driver);
  });
}

export function productBuild(target: Target): DriverBuild {
  return { core: CORE_WASM, driver: TARGETS[target].driver, workFolder: join(BUILD, "cmake", target) };
}

/** What must be kept in one folder. */
export function libraryFiles(target: Target): string[] {
  const { driver, platform, hasWasmtime } = TARGETS[target];
  return hasWasmtime ? [driver, join(dirname(driver), basename(ensureWasmtimeLibrary(platform)))] : [driver];
}

export function buildProduct(target: Target): void {
  buildCore();
  buildDriver(target, productBuild(target));
}

export function buildLinuxDriver(target: LinuxTarget = "linux"): void {
  buildProduct(target);
}

export function buildWindowsDrivers(): void {
  for (const target of ["windows", "windows-x86"] satisfies WindowsTarget[]) buildProduct(target);
}
