import { chmodSync, existsSync, mkdirSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { capture } from "../../scripts/system/run.ts";
import { linesOf, LOG_NAME, WHO_AM_I } from "./support/client-checks.ts";
import { connectionString, User } from "./support/linux.ts";

const FULL_BYTES = 10 * 1024 * 1024;
const modeOf = (path: string) => statSync(path).mode & 0o777;

/** Runs a query as a new user, after `prepare` has had its way with the log's path. Returns that path. */
function logAfter(prepare: (log: string) => void, keys = ""): string {
  const user = new User();
  const log = join(user.home, LOG_NAME);
  prepare(log);
  assert.equal(linesOf(user.run("query", [connectionString() + keys, WHO_AM_I], "/")), ["root"]);
  return log;
}

function fill(log: string, bytes: number): void {
  writeFileSync(log, "older");
  truncateSync(log, bytes);
}

test("is made in the home folder, for its owner alone, whatever the umask", () => {
  const umask = process.umask(0);
  const log = logAfter(() => {});
  process.umask(umask);
  assert.is(modeOf(log), 0o600);
  assert.match(readFileSync(log, "utf8"), /^\d{4}-\d\d-\d\dT.*\n$/s);
});

test("one that others could read is closed to them, and appended to", () => {
  const log = logAfter((path) => {
    writeFileSync(path, "older\n");
    chmodSync(path, 0o644);
  });
  assert.is(modeOf(log), 0o600);
  assert.match(readFileSync(log, "utf8"), /^older\n./);
});

test("level 0 makes no file", () => {
  assert.not.ok(existsSync(logAfter(() => {}, ";loglevel=0")));
});

test("rotates at 10 MiB, replacing the last rotated file", () => {
  const log = logAfter((path) => {
    fill(path, FULL_BYTES);
    writeFileSync(`${path}.1`, "oldest");
  });
  assert.is(statSync(`${log}.1`).size, FULL_BYTES);
  assert.match(readFileSync(log, "utf8"), /^\d{4}-/);
  assert.equal([modeOf(log), modeOf(`${log}.1`)], [0o600, 0o600]);
});

test("does not rotate sooner", () => {
  assert.not.ok(existsSync(`${logAfter((path) => fill(path, FULL_BYTES - 100_000))}.1`));
});

const OBSTACLES: Record<string, (log: string) => void> = {
  "a folder": (log) => mkdirSync(log),
  "a link into a missing folder": (log) => symlinkSync(`${log}-missing/log`, log),
  "a full disk": (log) => symlinkSync("/dev/full", log),
  "a pipe that no one reads": (log) => capture("mkfifo", [log]),
};
for (const [name, prepare] of Object.entries(OBSTACLES)) {
  test(`${name} in its place stops nothing`, () => void logAfter(prepare));
}

test.run();
