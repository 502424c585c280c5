import { test } from "uvu";
import * as assert from "uvu/assert";
import { ClientSuite } from "./support/client-suite.ts";
import { LONG_KEYS, rowAt } from "./support/fixture.ts";

const suite = new ClientSuite("node-odbc").listsTables().reads().reads("cursor").filters().writes();
const { table } = suite.keepsLongValues({ keys: LONG_KEYS }).databases;

// It reads neither the warning 01004 nor the length, and its cursor would skip a row that is marked as failed.
for (const command of ["read", "cursor"]) {
  test(`${command}: a text that is too long for node-odbc's buffer is an error that names the key`, () => {
    const lengths = [4000, 4001, 16000, 16001, 1000000];
    const name = table.addTable(lengths.map((length, i) => rowAt(i, { TEXT: "x".repeat(length) })));
    const read = (count: number, keys = "") =>
      suite
        .run(table, command, `SELECT c_text FROM ${name} ORDER BY time LIMIT ${count}`, [[]], keys)
        .map(([text]) => text!.length);
    assert.equal(read(3), lengths.slice(0, 3));
    assert.throws(() => read(4), /22001[^]*c_text.*textsize/);
    assert.equal(read(1, "widetext=1"), [4000]);
    assert.throws(() => read(2, "widetext=1"), /22001/);
    assert.equal(read(5, "textsize=250000"), lengths);
  });
}

test.run();
