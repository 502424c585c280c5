import { copyFileSync, existsSync, mkdirSync, realpathSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { TYPESCRIPT_LOADER } from "../system/child.ts";
import { temporaryFolder } from "../system/cleanup.ts";
import { condaPrefix, ensureConda } from "../system/conda.ts";
import { compileDotnet, dotnetCommand } from "./dotnet.ts";
import { compileCSharp } from "./examples.ts";
import { sha256 } from "../system/files.ts";
import { BUILD, CACHE, ROOT } from "../system/paths.ts";
import { ensurePython, pythonPath, SYSTEM_PYTHON } from "./python.ts";
import { capture, progress } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";

export interface Client {
  /** Installs the client and compiles its program. */
  prepare(): void;
  readonly command: readonly string[];
}

/** pyodbc, arrow-odbc and pandas. */
export const CLIENT_REQUIREMENTS: string = join(ROOT, "tests", "clients", "requirements.txt");

const program = (...names: string[]): string => join(ROOT, "tests", "clients", "programs", ...names);
const MONO_PROGRAM = join(BUILD, "clients", "Client.exe");
const DOTNET_PROGRAM = join(BUILD, "clients", "dotnet", "Client.dll");
/** Debian 12 lacks R's odbc. */
const R_PACKAGES = ["r-base=4.5.3", "r-odbc=1.6.4.1", "r-dbi=1.3.0", "r-dbplyr=2.6.0", "r-dplyr=1.2.1"];
/** The R that has odbc, DBI and dbplyr. */
export const RSCRIPT: readonly string[] = [join(condaPrefix(R_PACKAGES), "bin", "Rscript"), "--vanilla"];
const NODE_ODBC_LOCK = program("node", "package-lock.json");
const NODE_ODBC = join(CACHE, "node-odbc", sha256(NODE_ODBC_LOCK).slice(0, 16));

/** Compiled against this Node's own headers, so that nothing but the locked packages is downloaded. */
function ensureNodeOdbc(): void {
  if (existsSync(NODE_ODBC)) return;
  ensurePackages(["g++", "make", "python3", "unixodbc-dev"]);
  progress("Compiling node-odbc");
  mkdirSync(dirname(NODE_ODBC), { recursive: true });
  const staged = join(temporaryFolder("node-odbc", dirname(NODE_ODBC)), "package");
  mkdirSync(staged);
  for (const name of ["package.json", "package-lock.json"]) copyFileSync(program("node", name), join(staged, name));
  const nodePrefix = dirname(dirname(realpathSync(process.execPath)));
  const env = { ...process.env, npm_config_nodedir: nodePrefix, npm_config_build_from_source: "true" };
  capture("npm", ["ci", "--no-audit", "--no-fund"], { cwd: staged, env });
  if (!existsSync(NODE_ODBC)) renameSync(staged, NODE_ODBC);
}

function fromPython(name: string): Client {
  return { prepare: () => ensurePython(CLIENT_REQUIREMENTS), command: [pythonPath(CLIENT_REQUIREMENTS), "-B", program(name)] };
}

function fromDebian(packages: readonly string[], command: readonly string[]): Client {
  return { prepare: () => ensurePackages(packages), command };
}

/** By the name of their suite in tests/clients. isql and iusql come with unixODBC. */
export const CLIENTS = {
  pyodbc: fromPython("pyodbc_client.py"),
  "arrow-odbc": fromPython("arrow_client.py"),
  mono: { prepare: () => compileCSharp(program("Client.cs"), MONO_PROGRAM), command: ["mono", MONO_PROGRAM] },
  dotnet: { prepare: () => compileDotnet(program("Client.cs"), DOTNET_PROGRAM), command: dotnetCommand(DOTNET_PROGRAM) },
  "node-odbc": {
    prepare: ensureNodeOdbc,
    command: [process.execPath, ...TYPESCRIPT_LOADER, program("node", "client.ts"), join(NODE_ODBC, "node_modules", "odbc")],
  },
  rodbc: fromDebian(["r-cran-rodbc"], ["Rscript", "--vanilla", program("client.R")]),
  "r-dbi": { prepare: () => ensureConda(R_PACKAGES), command: [...RSCRIPT, program("dbi_client.R")] },
  php: fromDebian(["php-cli", "php-odbc"], ["php", program("client.php")]),
  perl: fromDebian(["libdbd-odbc-perl"], ["perl", program("client.pl")]),
  libreoffice: fromDebian(["libreoffice-base", "python3-uno"], [SYSTEM_PYTHON, "-B", program("base_client.py")]),
} satisfies Record<string, Client>;
