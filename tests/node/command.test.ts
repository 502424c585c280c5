import { test } from "uvu";
import * as assert from "uvu/assert";
import { listen } from "../support/loopback.ts";
import { ScriptedServer } from "../support/scripted-server.ts";
import { COMMAND, REAL, runProgram } from "./support.ts";

const server = new ScriptedServer({ users: { root: "root", ann: "p;w}" } })
  .on("SELECT *", {
    columns: { 车间: "STRING", n: "INT64", ratio: "FLOAT", on: "BOOLEAN" },
    rows: [
      ["北京1号", 9007199254740993n, 0.1, true],
      ["a\nb🌡️", null, NaN, false],
    ],
  })
  .on("SELECT many", { columns: { n: "INT32" }, rows: Array.from({ length: 100_000 }, (_, i) => [i]) })
  .on("SELECT cut", { columns: { n: "INT32" }, rows: [[1], [2]], blockRows: 1, atFetch: { number: 1, drop: true } })
  .on(/^INSERT/, {});
const KEYS = `port=${(await listen(server)).port}`;
const REAL_KEYS = `Server=${REAL.host};Port=${REAL.port}`;
const run = (args: string[], options = {}) => runProgram(COMMAND, args, options);

test("a table is aligned, with Chinese text and emoji two cells wide", async () => {
  const lines = [
    "| 车间    |                n | ratio | on    |",
    "| ------- | ---------------- | ----- | ----- |",
    "| 北京1号 | 9007199254740993 |   0.1 | true  |",
    "| a\\nb🌡️  |             NULL |   NaN | false |",
    "2 rows\n",
  ];
  assert.equal(await run([KEYS, "SELECT *"]), { output: lines.join("\n"), errors: "", status: 0 });
  assert.is((await run([KEYS, "INSERT INTO t VALUES (1), (2)"])).output, "Done, 2 rows\n");
  assert.equal((await run([KEYS, "SELECT many"])).output.split("\n").slice(-3), ["| 99999 |", "100000 rows", ""]);
});

test("JSON lines keep every digit", async () => {
  const { output } = await run(["--json", KEYS, "SELECT *"]);
  assert.is(
    output,
    '{"车间":"北京1号","n":9007199254740993,"ratio":0.1,"on":true}\n{"车间":"a\\nb🌡️","n":null,"ratio":"NaN","on":false}\n',
  );
});

test("the SQL can come from standard input, and the password from the environment", async () => {
  const options = { input: "\ufeffSELECT *;\r\n", env: { IOTDB_PASSWORD: "p;w}" } };
  for (const args of [[`${KEYS};uid=ann`], [`${KEYS};uid=ann;`, "-"], [`${KEYS};pwd=root`]])
    assert.match((await run(args, options)).output, /2 rows\n$/);
});

test("an error has its status and SQLSTATE, and a cut result never looks whole", async () => {
  assert.equal(await run([KEYS, "oops"]), { output: "", errors: "Error 42000: No script for: oops\n", status: 1 });
  const cut = await run([`${KEYS};batchsize=1`, "SELECT cut"]);
  assert.equal([cut.status, cut.output, cut.errors.slice(0, 11)], [1, "", "Error 08S01"]);
  for (const args of [[], ["check"], ["--jsn", KEYS, "x"], [KEYS, "SELECT", "*"]]) {
    const { status, errors } = await run(args);
    assert.equal([status, errors.includes("--help")], [2, true]);
  }
  assert.match((await run(["--help"])).output, "IOTDB_PASSWORD");
});

test("a reader that leaves early is no error", async () => {
  const result = await runProgram("bash", ["-o", "pipefail", "-c", '"$0" --json "$1" "SELECT many" | head -n 1', COMMAND, KEYS]);
  assert.equal(result, { output: '{"n":0}\n', errors: "", status: 0 });
});

const silent = await listen(new ScriptedServer({ stallAt: 0 }));
for (const [keys, failingStep, cause] of [
  ["port=x", "Read the keys", "The key port takes"],
  ["port=1", "Reach 127.0.0.1:1", "refused"],
  [`port=${silent.port};connecttimeoutms=500`, "Get an answer", "did not answer"],
  [`${REAL_KEYS};ssl=1`, "Agree on TLS", "TLS"],
  [`${REAL_KEYS};pwd=wrong`, "Log in", "28000"],
  [`${REAL_KEYS};database=no_such`, "Find the database no_such", "3D000"],
]) {
  test(`check fails at "${failingStep}"`, async () => {
    const { output, errors, status } = await run(["check", keys]);
    assert.match(output, new RegExp(`^(ok .*\n)*FAILED  ${failingStep}.*\n$`));
    assert.equal([status, errors.includes(cause)], [1, true], errors);
  });
}

test("check passes every step on a real server", async () => {
  const { output, status } = await run(["check", `${REAL_KEYS};database=information_schema`]);
  assert.equal(
    [status, output.match(/^ok +\w+/gm).map((line) => line.slice(8))],
    [0, ["Read", "Reach", "Get", "Log", "Run", "Find"]],
  );
});

test.run();
