import { basename } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXAMPLES } from "../../scripts/testing/examples.ts";
import { LINUX_DRIVER } from "../../scripts/system/paths.ts";
import { testServer } from "../../scripts/server/server.ts";
import { odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { runScenario } from "./scenario.ts";

const env = odbcEnvironment(testServer());

for (const [language, { command }] of Object.entries(EXAMPLES)) {
  test(`the reference scenario in ${language}`, () => {
    const lines = runScenario(command, env);
    assert.is(lines[0], `Driver: ${basename(LINUX_DRIVER)}`);
    assert.is(lines.at(-1), "21 rows, every value as written");
    assert.match(lines.at(-2)!, /9007199254741013.*21\.123456789.*设备运行正常21.*北京21号车间.*NULL/);

    // Only the C++ program draws a table, which `npm start` shows.
    if (language !== "C++") return;
    const widths = lines.slice(1, -1).map((line) => line.replace(/\p{Script=Han}/gu, "xx").length);
    assert.equal(widths, Array(23).fill(widths[0]));
  });
}

test.run();
