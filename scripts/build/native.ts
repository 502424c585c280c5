import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { dialogFiles } from "../generate/dialog-layout.ts";
import { boundaryFiles } from "../generate/native-boundary.ts";
import { entryPointFiles } from "../generate/native-entry-points.ts";
import { buildCore } from "./core.ts";
import { makeIfStale, writeIfChanged } from "../system/files.ts";
import { BUILD, CORE_WASM, GENERATED, LINUX_DRIVER, ROOT, WINDOWS_DRIVER } from "../system/paths.ts";
import { productHeader } from "./product.ts";
import { capture, progress } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";
import { ensureWasmtimeHeaders, ensureWasmtimeLibrary, type Platform } from "./wasmtime.ts";
import { runInWine, succeed, windowsPath } from "../system/wine.ts";

export const MINGW = "x86_64-w64-mingw32";
const NATIVE_GENERATED = join(GENERATED, "native");

interface Target {
  readonly driver: string;
  readonly packages: readonly string[];
  readonly cmakeOptions: readonly string[];
  precompile(folder: string, input: string, output: string): void;
}

const TARGETS: Record<Platform, Target> = {
  linux: {
    driver: LINUX_DRIVER,
    packages: ["gcc", "libc6-dev", "libssl-dev", "unixodbc-dev"],
    cmakeOptions: [],
    precompile: (folder, input, output) => capture(join(folder, "precompile"), [input, output]),
  },
  windows: {
    driver: WINDOWS_DRIVER,
    packages: ["gcc-mingw-w64-x86-64-win32"],
    cmakeOptions: ["-DCMAKE_SYSTEM_NAME=Windows", `-DCMAKE_C_COMPILER=${MINGW}-gcc-win32`],
    // wasmtime's C library compiles only for the system on which it runs.
    precompile: (folder, input, output) => succeed(runInWine(join(folder, "precompile.exe"), [input, output].map(windowsPath))),
  },
};

export interface DriverBuild {
  readonly core: string;
  /** The library to write. wasmtime is put beside it. */
  readonly driver: string;
  /** CMake's folder. */
  readonly workFolder: string;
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
    "product.h": productHeader(),
  })) {
    writeIfChanged(join(NATIVE_GENERATED, name), content);
  }
}

/** Builds the host around any core. */
export function buildDriver(platform: Platform, { core, driver, workFolder, sanitizedFrom }: DriverBuild): void {
  const target = TARGETS[platform];
  ensurePackages(["cmake", "ninja-build", ...target.packages]);
  const wasmtime = ensureWasmtimeLibrary(platform);
  const paths = [`-DWASMTIME_INCLUDE=${ensureWasmtimeHeaders()}`, `-DGENERATED=${NATIVE_GENERATED}`];
  generateNativeSources();
  const [wasm, machineCode] = [join(workFolder, "core.wasm"), join(workFolder, "core.cwasm")];
  const make = (name: string): string => capture("cmake", ["--build", workFolder, "--target", name]);

  install(core, wasm);
  install(wasmtime, join(dirname(driver), basename(wasmtime)));
  const sources = [join(ROOT, "host/native"), join(ROOT, "CMakeLists.txt"), NATIVE_GENERATED];
  makeIfStale(driver, [...sources, wasm, join(ROOT, "scripts/build/native.ts"), join(ROOT, "scripts/build/wasmtime.ts")], () => {
    progress(`Building ${basename(driver)}`);
    const options = [...target.cmakeOptions, `-DSANITIZE=${sanitizedFrom ? "ON" : "OFF"}`];
    capture("cmake", ["-S", ROOT, "-B", workFolder, "-G", "Ninja", ...paths, ...options]);
    if (sanitizedFrom) {
      install(join(sanitizedFrom.workFolder, basename(machineCode)), machineCode);
    } else {
      make("precompile");
      install(wasmtime, join(workFolder, basename(wasmtime)));
      target.precompile(workFolder, wasm, machineCode);
    }
    make("apache_iotdb_odbc");
    install(join(workFolder, basename(target.driver)), driver);
  });
}

export function productBuild(platform: Platform): DriverBuild {
  return { core: CORE_WASM, driver: TARGETS[platform].driver, workFolder: join(BUILD, "cmake", platform) };
}

function buildProduct(platform: Platform): void {
  buildCore();
  buildDriver(platform, productBuild(platform));
}

export function buildLinuxDriver(): void {
  buildProduct("linux");
}

export function buildWindowsDriver(): void {
  buildProduct("windows");
}
