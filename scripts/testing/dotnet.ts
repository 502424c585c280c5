/** Microsoft's .NET. Programs are compiled without a project, so that nothing comes from NuGet. */
import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { condaPrefix, ensureConda } from "../system/conda.ts";
import { makeIfStale } from "../system/files.ts";
import { ROOT } from "../system/paths.ts";
import { capture, progress } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";

const SDK = "10.0.401";
/** The SDK lacks System.Data.Odbc, which PowerShell ships. */
const PACKAGES = [`dotnet-sdk=${SDK}`, "powershell=7.6.6"];
const HOME = join(condaPrefix(PACKAGES), "lib", "dotnet");
const DOTNET = join(HOME, "dotnet");
const ODBC_LIBRARY = "System.Data.Odbc.dll";
const RUNTIME_OPTIONS = {
  framework: { name: "Microsoft.NETCore.App", version: "10.0.0" },
  // With no ICU, every culture is the invariant one. GetSchema names en-US.
  configProperties: { "System.Globalization.Invariant": true, "System.Globalization.PredefinedCulturesOnly": false },
};

export function ensureDotnet(): void {
  ensurePackages(["openssl"]);
  ensureConda(PACKAGES);
}

function frameworkReferences(): string[] {
  const pack = join(HOME, "packs", "Microsoft.NETCore.App.Ref");
  const folder = join(pack, readdirSync(pack)[0], "ref", "net10.0");
  return readdirSync(folder).flatMap((name) => (name.endsWith(".dll") ? [join(folder, name)] : []));
}

/** Compiles a C# file to `program`, a path that ends in `.dll`, with what it needs beside it. The symbol `NET` is defined. */
export function compileDotnet(source: string, program: string): void {
  ensureDotnet();
  makeIfStale(program, [source, import.meta.filename], () => {
    progress(`Compiling ${relative(ROOT, source)} for .NET`);
    mkdirSync(dirname(program), { recursive: true });
    const library = join(dirname(program), ODBC_LIBRARY);
    copyFileSync(join(condaPrefix(PACKAGES), "powershell", ODBC_LIBRARY), library);
    writeFileSync(program.replace(/\.dll$/, ".runtimeconfig.json"), JSON.stringify({ runtimeOptions: RUNTIME_OPTIONS }));
    const compiler = join(HOME, "sdk", SDK, "Roslyn", "bincore", "csc.dll");
    const references = [...frameworkReferences(), library].map((path) => `-r:${path}`);
    const options = ["-nologo", "-optimize", "-warnaserror", "-define:NET", `-out:${program}`, ...references];
    capture(DOTNET, [compiler, ...options, source], { env: { ...process.env, DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: "1" } });
  });
}

/** Runs what `compileDotnet` made. The program's arguments follow. */
export function dotnetCommand(program: string): string[] {
  return [DOTNET, program];
}
