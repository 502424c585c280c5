// The licences of everything that is compiled into, or shipped beside, the driver.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { temporaryFolder } from "../system/cleanup.ts";
import { ROOT } from "../system/paths.ts";
import { capture, progress } from "../system/run.ts";
import { type Target, TARGETS } from "../build/targets.ts";
import { cached } from "../system/cache.ts";
import { downloadCrate, ensureWasmtimeLibrary, LIBRARY_VERSION, type Platform } from "../build/wasmtime.ts";

interface Crate {
  name: string;
  version: string;
  license: string;
  authors: string[];
  manifest_path: string;
}

const RUST_TARGETS: Record<Platform, string> = { linux: "x86_64-unknown-linux-gnu", windows: "x86_64-pc-windows-msvc" };
const LICENSE_FILE = /^(licen[cs]e|copying|copyright|notice|unlicense)/i;
/** Where crates keep further licences, such as those of the C code inside them. */
const LICENSE_FOLDERS = [".", "LICENSES", "zstd", "third_party/fiat"];
const RULE = "=".repeat(100);

const read = (path: string): string => readFileSync(path, "utf8").replaceAll("\r\n", "\n").trim();
const section = (title: string, text: string): string => `${RULE}\n${title}\n${RULE}\n\n${text}\n\n`;
const fromNpm = (path: string): string => read(join(ROOT, "node_modules", path));

/** What wasmtime's own lock file, which pins each crate by checksum, puts into the C library with every feature on. */
function linkedCrates(platform: Platform): Crate[] {
  // Outside the checkout, where cargo finds no workspace above it.
  const folder = temporaryFolder("crates");
  capture("tar", ["-xzf", downloadCrate(), "-C", folder, "--strip-components=1"]);
  const cargo = (...args: string[]): string => capture("cargo", [...args, "--locked", "--all-features"], { cwd: folder });
  const target = RUST_TARGETS[platform];
  const tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", `--target=${target}`);
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  const { packages } = JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${target}`)) as {
    packages: Crate[];
  };
  return packages.filter(({ name, version }) => linked.has(`${name} v${version}`));
}

function licenseTextsOf(crate: Crate): string[] {
  const folders = LICENSE_FOLDERS.map((name) => join(dirname(crate.manifest_path), name)).filter((folder) => existsSync(folder));
  const isLicense = (folder: string, name: string): boolean =>
    (folder.endsWith("LICENSES") || LICENSE_FILE.test(name)) && statSync(join(folder, name)).isFile();
  return folders.flatMap((folder) =>
    readdirSync(folder)
      .sort()
      .filter((name) => isLicense(folder, name))
      .map((name) => read(join(folder, name))),
  );
}

function crateSections(platform: Platform): string {
  const folder = cached(`wasmtime-${LIBRARY_VERSION}-${platform}-licenses`, (result) => {
    progress(`Collecting the licences of wasmtime's crates for ${platform}`);
    const index: string[] = [];
    const users = new Map<string, string[]>();
    for (const crate of linkedCrates(platform)) {
      const texts = new Set(licenseTextsOf(crate));
      const name = `${crate.name} ${crate.version}`;
      const authors = crate.authors.length ? `; by ${crate.authors.join(", ")}` : "";
      index.push(`${name}: ${crate.license}${texts.size ? "" : ` (published without a licence file${authors})`}`);
      for (const text of texts) users.set(text, [...(users.get(text) ?? []), name]);
    }
    const texts = [...users].map(([text, names]) => section(names.join("\n"), text));
    writeFileSync(join(result, "crates.txt"), section("The Rust crates in wasmtime", index.join("\n")) + texts.join(""));
  });
  return readFileSync(join(folder, "crates.txt"), "utf8");
}

function windowsRuntimeSections(): string[] {
  const gcc = read("/usr/share/doc/gcc-mingw-w64-base/copyright");
  const exception = /^GCC RUNTIME LIBRARY EXCEPTION$[^]*?requirements of the license of GCC\./m.exec(gcc);
  if (!exception) throw new Error("GCC's copyright file no longer holds its Runtime Library Exception");
  return [
    section("The MinGW-w64 runtime, linked into the Windows files", read("/usr/share/doc/mingw-w64-common/copyright")),
    section("libgcc, linked into the Windows files: GPL-3.0-or-later with this exception", exception[0]),
  ];
}

function wasmtimeSections(platform: Platform): string[] {
  const runtime = "Copyright Microsoft Corporation. wasmtime's publisher links it in statically.";
  return [
    section(`wasmtime ${LIBRARY_VERSION}`, read(join(dirname(ensureWasmtimeLibrary(platform)), "LICENSE"))),
    section("The Rust standard library, in wasmtime", "Copyright The Rust Project Developers. Used under Apache-2.0, as above."),
    ...(platform === "windows" ? [section("Microsoft's C runtime, in wasmtime.dll", runtime)] : []),
    crateSections(platform),
  ];
}

export function thirdPartyLicenses(target: Target): string {
  const { platform, hasWasmtime } = TARGETS[target];
  return [
    ...coreLicenses(),
    section("wabt, whose wasm2c puts helpers into the C that it writes", fromNpm("wabt/LICENSE")),
    section("SIMDe, whose headers that C includes", read("/usr/share/doc/libsimde-dev/copyright")),
    ...(platform === "windows" ? windowsRuntimeSections() : []),
    ...(hasWasmtime ? wasmtimeSections(platform) : []),
  ].join("");
}

/** Of what is in core.wasm. */
export function coreLicenses(): string[] {
  return [
    section(
      "The AssemblyScript runtime and library",
      `${fromNpm("assemblyscript/NOTICE")}\n\n${fromNpm("assemblyscript/LICENSE")}`,
    ),
    section("The IANA time zone database (public domain), as moment-timezone compiles it", fromNpm("moment-timezone/LICENSE")),
    section("Unicode CLDR's map of Windows time zone names", fromNpm("cldr-core/LICENSE")),
  ];
}
