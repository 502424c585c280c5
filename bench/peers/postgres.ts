import { once } from "node:events";
import { readdirSync } from "node:fs";
import type { Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { spawnTied } from "../../scripts/system/child.ts";
import { atExit, temporaryFolder } from "../../scripts/system/cleanup.ts";
import { capture } from "../../scripts/system/run.ts";

export const POSTGRES_PACKAGES = ["postgresql", "odbc-postgresql"];
const PORT = "54329";
export const POSTGRES_CONNECTION = `Driver=/usr/lib/x86_64-linux-gnu/odbc/psqlodbcw.so;Servername=127.0.0.1;Port=${PORT};UID=bench`;
/** from_pandas.py fills in the schema. */
export const POSTGRES_URL = `postgresql+psycopg://bench@127.0.0.1:${PORT}/postgres?options=-csearch_path={schema}`;
/** PostgreSQL refuses to run as root. */
const AS_ANOTHER_USER = ["--user", "--map-user=1000", "--map-group=1000"];
const COLUMNS =
  "time int8, site text, device text, temperature float8, humidity float4, counter int8, code int4, running bool, state text";

function program(name: string): string {
  const versions = "/usr/lib/postgresql";
  return join(versions, String(Math.max(...readdirSync(versions).map(Number))), "bin", name);
}

/** Starts a server on loopback, with the benchmark table if `writeRows` fills a file with it. It ends with this process. */
export async function startPostgres(writeRows?: (path: string) => void): Promise<void> {
  const home = temporaryFolder("postgres");
  const data = join(home, "data");
  capture("unshare", [
    ...AS_ANOTHER_USER,
    program("initdb"),
    "-D",
    data,
    "-U",
    "bench",
    "-E",
    "UTF8",
    "--no-locale",
    "--no-sync",
  ]);
  const options = ["-D", data, "-h", "127.0.0.1", "-p", PORT, "-k", home, "-F"];
  const server = spawnTied("TERM", ["unshare", ...AS_ANOTHER_USER, program("postgres"), ...options], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  atExit(() => server.kill("SIGQUIT"));
  await Promise.race([
    new Promise((resolve) =>
      createInterface(server.stderr!).on("line", (line) => line.includes("ready to accept") && resolve(line)),
    ),
    once(server, "exit").then(() => Promise.reject(new Error("PostgreSQL ended while starting"))),
  ]);
  server.unref();
  (server.stderr as Socket).unref();
  if (!writeRows) return;

  const psql = (database: string, command: string): string =>
    capture(program("psql"), ["-X", "-h", home, "-p", PORT, "-U", "bench", "-d", database, "-c", command]);
  const rows = join(home, "rows.tsv");
  writeRows(rows);
  psql("postgres", "CREATE DATABASE odbc_bench");
  psql(
    "odbc_bench",
    `CREATE TABLE readings (${COLUMNS}); COPY readings FROM '${rows}'; CREATE INDEX ON readings (site, device, time)`,
  );
  psql("odbc_bench", "VACUUM ANALYZE");
}
