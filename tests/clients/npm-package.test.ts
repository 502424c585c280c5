import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { temporaryFolder } from "../../scripts/system/cleanup.ts";
import { installedProject, SOURCES_OF_INSTALLS } from "../../scripts/package/node-package.ts";
import { ROOT } from "../../scripts/system/paths.ts";
import { capture } from "../../scripts/system/run.ts";
import { testServer } from "../../scripts/server/server.ts";

const { host, port } = testServer();
const PROGRAM = `import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { connect, type Row } from "iotdb-odbc";

const db = await connect({ host: "${host}", port: ${port} });
const rows: Row[] = (await db.query("SHOW CURRENT_USER")).rows;
await db.close();
const core = readFileSync(createRequire(import.meta.url).resolve("iotdb-odbc/core.wasm"));
console.log(rows[0].CurrentUser, WebAssembly.validate(core));
`;

for (const source of SOURCES_OF_INSTALLS) {
  // Outside the checkout, so that nothing is found in its node_modules.
  const cwd = temporaryFolder("project");
  cpSync(installedProject(source), cwd, { recursive: true, verbatimSymlinks: true });

  test(`installed from ${source}, it is one package, whose types check and whose API queries the server`, () => {
    assert.equal(
      readdirSync(join(cwd, "node_modules")).filter((name) => !name.startsWith(".")),
      ["iotdb-odbc"],
    );
    writeFileSync(join(cwd, "program.ts"), PROGRAM);
    const options = [
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "--typeRoots",
      join(ROOT, "node_modules/@types"),
      "--types",
      "node",
    ];
    capture(join(ROOT, "node_modules/.bin/tsc"), [...options, "program.ts"], { cwd });
    assert.is(capture(process.execPath, ["program.js"], { cwd }), "root true\n");
  });

  test(`installed from ${source}, its command queries the server`, () => {
    const output = capture(
      join(cwd, "node_modules/.bin/iotdb-odbc"),
      ["--json", `Server=${host};Port=${port}`, "SHOW CURRENT_USER"],
      { cwd },
    );
    assert.is(output, '{"CurrentUser":"root"}\n');
  });
}

test.run();
