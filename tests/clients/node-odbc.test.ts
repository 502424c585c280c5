import { test } from "uvu";
import * as assert from "uvu/assert";
import { ClientSuite } from "./support/client-suite.ts";
import { LONG_KEYS, rowAt } from "./support/fixture.ts";

const suite = new ClientSuite("node-odbc").listsTables().reads().reads("cursor").filters().writes();
const { table } = suite.keepsLongValues({ keys: LONG_KEYS }).databases;

// It reads neither the warning 01004 nor the length.
test("node-odbc cuts a text of over four times textsize bytes in silence", () => {
  const rows = [16000, 16001, 1000000].map((length, i) => rowAt(i, { TEXT: "x".repeat(length) }));
  const query = `SELECT c_text FROM ${table.addTable(rows)} ORDER BY time`;
  const read = (keys: string) => suite.run(table, "read", query, [[]], keys).map(([text]) => text!.length);
  assert.equal(read(""), [16000, 16000, 16000]);
  assert.equal(read("textsize=250000"), [16000, 16001, 1000000]);
});

test.run();
