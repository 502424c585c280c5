import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { buildWheel, WHEEL_NAME } from "../scripts/package/wheel.ts";
import { TYPESCRIPT_LOADER } from "../scripts/system/child.ts";
import { filesBelow, makeIfStale } from "../scripts/system/files.ts";
import { ensureJars } from "../scripts/server/server-jars.ts";
import { BUILD, CACHE, ROOT } from "../scripts/system/paths.ts";
import { compileDotnet, dotnetCommand } from "../scripts/testing/dotnet.ts";
import { ensurePython, pythonPath } from "../scripts/testing/python.ts";
import { capture } from "../scripts/system/run.ts";
import { ensurePackages } from "../scripts/system/system-packages.ts";
import { POSTGRES_PACKAGES } from "./peers/postgres.ts";

/** A program, in any language, that takes the number of rows as its last argument and prints a Measurement. */
export interface Contender {
  readonly name: string;
  readonly command: readonly string[];
  readonly rows: number;
  readonly env?: Readonly<Record<string, string>>;
  /** For one so slow that it runs fewer times, and without warming up. */
  readonly rounds?: number;
}

const OUTPUT = join(BUILD, "bench");
const PROGRAM = join(OUTPUT, "bench");
export const IDLE_DRIVER: string = join(OUTPUT, "idle_driver.so");
const DATA_READER = join(OUTPUT, "dotnet", "DataReader.dll");
const PEERS = join(ROOT, "bench", "peers");
const REQUIREMENTS = join(PEERS, "requirements.txt");
const JDBC = {
  artifact: "iotdb-jdbc",
  version: "2.0.1-beta",
  sha256: "3d4645df7f682e3853dc4851b1d1afca06df0714808d0f0b9f0007ee23a5308b",
  folder: join(CACHE, "iotdb-jdbc"),
};

export async function buildContenders(): Promise<void> {
  ensurePackages(["gcc", "libc6-dev", "unixodbc-dev", "default-jdk-headless", ...POSTGRES_PACKAGES]);
  ensurePython(REQUIREMENTS);
  buildWheel({ folder: OUTPUT });
  compileDotnet(join(PEERS, "DataReader.cs"), DATA_READER);
  await ensureJars(JDBC);
  const sources = filesBelow(join(ROOT, "bench")).filter((file) => /\.([ch]|java)$/.test(file));
  makeIfStale(PROGRAM, sources, () => {
    mkdirSync(OUTPUT, { recursive: true });
    const units = sources.filter((file) => file.endsWith(".c") && !file.startsWith(PEERS));
    const options = ["-O2", "-Wall", "-Wextra", "-Werror"];
    capture("gcc", [...options, "-shared", "-fPIC", join(PEERS, "idle_driver.c"), "-o", IDLE_DRIVER]);
    capture("javac", ["-Xlint:all", "-Werror", "-d", OUTPUT, join(PEERS, "JdbcReader.java")]);
    capture("gcc", [...options, "-pthread", ...units, "-lodbc", "-o", PROGRAM]);
  });
}

/** One of the WORKS of main.c. */
export function inC(work: string, rows: number, env: Contender["env"] = {}, name: string = work): Contender {
  return { name, command: [PROGRAM, work], rows, env };
}

export function jdbc(rows: number): Contender {
  const command = ["java", "-cp", `${OUTPUT}:${join(JDBC.folder, "*")}`, "JdbcReader"];
  return { name: "official JDBC driver, warm", command, rows, rounds: 3 };
}

export function nodeApi(rows: number): Contender {
  return { name: "the Node API", command: [process.execPath, ...TYPESCRIPT_LOADER, join(ROOT, "bench", "node-reader.ts")], rows };
}

export function intoPandas(client: "arrow-odbc" | "official", rows: number, name: string, rounds: number): Contender {
  return { name, command: [pythonPath(REQUIREMENTS), join(PEERS, "into_pandas.py"), client], rows, rounds };
}

/** As select_rows of table.c. */
const firstRows = (rows: number): string => `SELECT * FROM readings WHERE time < ${1_767_225_600_000 + rows}`;

export function fetchAll(rows: number): Contender {
  return { name: "pyodbc", command: [pythonPath(REQUIREMENTS), join(PEERS, "fetch_all.py"), firstRows(rows)], rows };
}

export function dataReader(rows: number): Contender {
  return { name: "DataReader", command: [...dotnetCommand(DATA_READER), firstRows(rows)], rows };
}

export function fromPandas(url: string, rows: number, name: string, rounds?: number): Contender {
  const env = { BENCH_URL: url, BENCH_TABLE: "frame", PYTHONPATH: join(OUTPUT, WHEEL_NAME) };
  return { name, command: [pythonPath(REQUIREMENTS), join(PEERS, "from_pandas.py")], rows, env, rounds };
}
