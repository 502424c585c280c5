import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { temporaryFolder } from "../system/cleanup.ts";
import { sha256 } from "../system/files.ts";
import { CACHE } from "../system/paths.ts";
import { progress } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";

const DEFAULT_VERSION = "2.0.1-beta";
const DEFAULT_SHA256 = "2965232ef82fb759ecd898f88cd15b3e8a8291297f0b79e66c9f1dc458d2deb4";
const COPY_DEPENDENCIES = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies";
const FILES_PER_PROGRESS_LINE = 50;

export function serverVersion(): string {
  const version = process.env.IOTDB_VERSION || DEFAULT_VERSION;
  if (!/^\d[\w.-]*$/.test(version)) throw new Error(`IOTDB_VERSION takes a release such as ${DEFAULT_VERSION}, not "${version}"`);
  return version;
}

export function serverJarsFolder(): string {
  return join(CACHE, "iotdb", serverVersion());
}

/** An artifact of IoTDB, with all that it needs at run time. */
export interface Jars {
  readonly artifact: string;
  readonly version: string;
  /** Of all the jars, joined in the order of their names. */
  readonly sha256: string | undefined;
  readonly folder: string;
}

function projectFile({ artifact, version }: Jars): string {
  return `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>local</groupId><artifactId>server</artifactId><version>0</version><packaging>pom</packaging>
  <dependencies>
    <dependency><groupId>org.apache.iotdb</groupId><artifactId>${artifact}</artifactId><version>${version}</version></dependency>
  </dependencies>
</project>`;
}

async function runMaven(folder: string, args: readonly string[]): Promise<void> {
  const common = ["--batch-mode", "--strict-checksums", `-Dmaven.repo.local=${join(CACHE, "maven")}`];
  const maven = spawn("mvn", [...common, ...args], { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
  const errors: string[] = [];
  let fileCount = 0;
  createInterface(maven.stderr).on("line", (line) => errors.push(line));
  createInterface(maven.stdout).on("line", (line) => {
    if (line.includes("[ERROR]")) errors.push(line);
    if (line.includes("Downloaded from") && ++fileCount % FILES_PER_PROGRESS_LINE === 0) console.error(`    ${fileCount} files`);
  });
  const [status] = await once(maven, "close");
  if (status !== 0) throw new Error(`Maven failed\n${errors.join("\n")}`);
}

/** Installs Java and downloads the jars. It needs the machine's network, so it comes before the private one. */
export async function ensureJars(wanted: Jars): Promise<void> {
  if (spawnSync("java", ["-version"]).error) ensurePackages(["default-jre-headless"]);
  const { folder } = wanted;
  if (existsSync(folder)) return;

  const name = `${wanted.artifact} ${wanted.version}`;
  ensurePackages(["maven"]);
  progress(`Downloading ${name} with Maven (once)`);
  mkdirSync(dirname(folder), { recursive: true });
  const work = temporaryFolder("download", dirname(folder));
  const jars = join(work, "jars");
  writeFileSync(join(work, "pom.xml"), projectFile(wanted));
  await runMaven(work, [COPY_DEPENDENCIES, "-DincludeScope=runtime", `-DoutputDirectory=${jars}`]);

  const digest = sha256(jars);
  if (wanted.sha256 === undefined) progress(`${name} has no pinned checksum; its jars give ${digest}`);
  else if (digest !== wanted.sha256) throw new Error(`The jars of ${name} give ${digest}, not ${wanted.sha256}`);
  if (!existsSync(folder)) renameSync(jars, folder);
}

/** The ConfigNode depends on the DataNode, so its closure is the class path of both. */
export function ensureServerJars(): Promise<void> {
  const version = serverVersion();
  const sha256 = version === DEFAULT_VERSION ? DEFAULT_SHA256 : undefined;
  return ensureJars({ artifact: "iotdb-confignode", version, sha256, folder: serverJarsFolder() });
}
