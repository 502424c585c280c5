import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { writeIfChanged } from "./files.ts";
import { BUILD, CACHE, ROOT } from "./paths.ts";
import { capture, progress } from "./run.ts";
import { ensurePackages } from "./system-packages.ts";

/** Debian 12's Wine 8 loads neither ODBC drivers nor wasmtime, so Wine 10 runs in a Debian 13 root of its own. */
const SUITE = "trixie";
const WINE_ROOT = join(CACHE, `wine-${SUITE}`);
const BASE_PACKAGES = ["wine", "wine64", "libgnutls30t64", "locales"];
const PACKAGES_FOR_32_BITS = ["wine32:i386", "libgnutls30t64:i386"];
/** A 64-bit Windows, which runs 32-bit programs too, and a 32-bit one. */
const CLEAN_PREFIXES = { win64: join(BUILD, "wine-win64"), win32: join(BUILD, "wine-win32") };
export type WindowsKind = keyof typeof CLEAN_PREFIXES;
const LOADERS = { win64: "wine64", win32: "/usr/lib/wine/wine" };
/** In the order that Windows gives. */
const HOSTS = "::1 localhost\n127.0.0.1 localhost\n";
const REGISTRY_FILES = ["system.reg", "user.reg", "userdef.reg"];
const PROJECT_MOUNT = "/mnt";
export const SCREEN_PACKAGES: readonly string[] = ["xvfb", "fonts-wine", "fonts-wqy-microhei"];
/** Its one socket is in the run's own /tmp. X clients try the network's abstract sockets first, so the number is one that no desktop has. */
const START_SCREEN = `export DISPLAY=:6667; mkfifo /tmp/ready
  Xvfb $DISPLAY -screen 0 1920x1200x24 -nolisten tcp -nolisten local -noreset -displayfd 3 3>/tmp/ready >/tmp/screen.log 2>&1 &
  read -r _ </tmp/ready || { cat /tmp/screen.log >&2; exit 1; };`;
const LOCALES = ["en_US", "zh_CN"] as const;

export interface WineOptions {
  /** Sets the ANSI code page: `en_US` (the default) gives 1252, and `zh_CN` gives 936. */
  readonly locale?: (typeof LOCALES)[number];
  /** The folder that holds the registry and drive C, from copyWinePrefix. Only one program may run in it at a time. */
  readonly prefix?: string;
  /** That of the prefix. */
  readonly kind?: WindowsKind;
  /** A folder inside the project. */
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly timeoutMs?: number;
  /** For runInWine: gives the program a screen of its own, in Xvfb. */
  readonly hasScreen?: boolean;
}

function debianMirror(): string[] {
  const targets = capture("apt-get", ["indextargets", "--format", "$(ORIGIN) $(LABEL) $(REPO_URI)"]).split("\n");
  const mirror = targets.find((target) => target.startsWith("Debian Debian "));
  return mirror ? [mirror.split(" ")[2]] : [];
}

function bootstrap(): void {
  ensurePackages(["debootstrap", "debian-archive-keyring"]);
  progress("Installing Wine 10 in a Debian 13 root (2.2 GB with its 32-bit half, a few minutes)");
  mkdirSync(CACHE, { recursive: true });
  const partial = mkdtempSync(`${WINE_ROOT}.partial-`);
  const options = ["--variant=minbase", `--include=${BASE_PACKAGES.join(",")}`];
  try {
    // In a mount namespace of its own, an interrupted run leaves nothing mounted.
    capture("unshare", ["--mount", "debootstrap", ...options, SUITE, partial, ...debianMirror()]);
    if (!existsSync(WINE_ROOT)) renameSync(partial, WINE_ROOT);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}

function ensureLocale(locale: string): void {
  if (existsSync(join(WINE_ROOT, "usr/lib/locale", `${locale}.utf8`))) return;
  capture("chroot", [WINE_ROOT, "localedef", "--no-archive", "-i", locale, "-f", "UTF-8", `${locale}.UTF-8`]);
}

function ensureCleanPrefix(kind: WindowsKind): void {
  if (existsSync(CLEAN_PREFIXES[kind])) return;
  progress(`Setting up Wine's registry and drive C (${kind})`);
  const prefix = `${CLEAN_PREFIXES[kind]}.partial`;
  rmSync(prefix, { recursive: true, force: true });
  mkdirSync(prefix, { recursive: true });
  succeed(runInWineRoot(`${LOADERS[kind]} wineboot --init && wineserver64 -w`, [], { prefix, env: { WINEARCH: kind } }));
  renameSync(prefix, CLEAN_PREFIXES[kind]);
}

function ensureInRoot(packages: readonly string[]): void {
  const missing = packages.filter((name) => {
    const query = [`--admindir=${WINE_ROOT}/var/lib/dpkg`, "-W", "-f=${db:Status-Status}", name];
    return spawnSync("dpkg-query", query, { encoding: "utf8" }).stdout !== "installed";
  });
  if (missing.length === 0) return;
  progress(`Installing ${missing.join(", ")} in Wine's root`);
  const install = 'dpkg --add-architecture i386 && apt-get update && apt-get install -y --no-install-recommends "$@"';
  succeed(runInWineRoot(install, missing, { env: { DEBIAN_FRONTEND: "noninteractive" }, timeoutMs: 900_000 }));
}

/** Makes the root and a clean prefix if need be, and adds further Debian packages to the root. */
export function ensureWine(extraPackages: readonly string[] = [], kind: WindowsKind = "win64"): void {
  if (process.getuid?.() !== 0) throw new Error("Wine runs in a chroot, so the Windows build and its tests need root");
  if (!existsSync(WINE_ROOT)) bootstrap();
  LOCALES.forEach(ensureLocale);
  writeIfChanged(join(WINE_ROOT, "etc/hosts"), HOSTS);
  if (!existsSync(CLEAN_PREFIXES[kind])) ensureInRoot(PACKAGES_FOR_32_BITS);
  ensureCleanPrefix(kind);
  ensureInRoot(extraPackages);
}

/** Makes `folder`, in build/, a prefix of its own. Wine's libraries are large, so they are hard links: do not write to them. */
export function copyWinePrefix(folder: string, kind: WindowsKind = "win64"): string {
  ensureWine([], kind);
  capture("cp", ["--archive", "--link", CLEAN_PREFIXES[kind], folder]);
  for (const name of REGISTRY_FILES) {
    rmSync(join(folder, name));
    copyFileSync(join(CLEAN_PREFIXES[kind], name), join(folder, name));
  }
  return folder;
}

function pathInRoot(path: string): string {
  const inside = relative(ROOT, path);
  if (inside.startsWith("..")) throw new Error(`Wine sees only the project's folder, and ${path} is outside it`);
  return join(PROJECT_MOUNT, inside);
}

/** What a Windows program calls a file of the project. */
export function windowsPath(path: string): string {
  return `Z:${pathInRoot(path).replaceAll("/", "\\")}`;
}

/** Runs a shell script in the root, on the caller's network, with `args` as "$@". Whatever it starts ends with it. */
export function runInWineRoot(script: string, args: readonly string[], options: WineOptions = {}): SpawnSyncReturns<string> {
  const locale = options.locale ?? LOCALES[0];
  const enter = `root=$1 project=$2; shift 2
    mount -t proc proc "$root/proc" && mount --rbind /dev "$root/dev" && mount -t tmpfs tmpfs "$root/tmp" &&
    mount --bind "$project" "$root${PROJECT_MOUNT}" && exec chroot "$root" "$@"`;
  const namespaces = ["--mount", "--pid", "--fork", "--kill-child"];
  const command = ["env", `--chdir=${pathInRoot(options.cwd ?? ROOT)}`, `LC_ALL=${locale}.UTF-8`, "sh", "-c", script, "sh"];
  return spawnSync("unshare", [...namespaces, "sh", "-c", enter, "sh", WINE_ROOT, ROOT, ...command, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: options.timeoutMs ?? 300_000,
    killSignal: "SIGKILL",
    env: {
      PATH: "/usr/sbin:/usr/bin:/sbin:/bin:/usr/lib/wine",
      HOME: "/tmp",
      WINEPREFIX: pathInRoot(options.prefix ?? CLEAN_PREFIXES.win64),
      WINEDEBUG: "-all",
      // No offer to download Mono or Gecko, and no debugger that waits after a crash.
      WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
      ...options.env,
    },
  });
}

/** Runs a Windows program: a file of the project, or one of Wine's own such as `reg`. */
export function runInWine(program: string, args: readonly string[] = [], options: WineOptions = {}): SpawnSyncReturns<string> {
  ensureWine(options.hasScreen ? SCREEN_PACKAGES : []);
  // The server writes the registry to disk as it stops.
  const script = `${options.hasScreen ? START_SCREEN : ""} ${LOADERS[options.kind ?? "win64"]} "$@"; status=$?; wineserver64 -k; wineserver64 -w; exit $status`;
  return runInWineRoot(script, [program.startsWith("/") ? windowsPath(program) : program, ...args], options);
}

/** Returns what a run printed, or throws with its output if it failed. */
export function succeed(result: SpawnSyncReturns<string>): string {
  if (result.status === 0) return result.stdout;
  const cause = result.error?.message ?? result.status ?? result.signal;
  throw new Error(`A program in Wine's root ended with ${cause}\n${result.stdout}${result.stderr}`.trim());
}
