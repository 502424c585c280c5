import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver } from "../../support/driver.ts";

function sent(condition: string, keys: string): string {
  const driver = new Driver({ powers: { clock: { epochMs: () => Date.UTC(2026, 0, 15), monotonicMs: () => 0 } } });
  driver.server.on(/./, {});
  driver.connect(keys).query(`DELETE FROM root.a WHERE ${condition}`);
  return driver.server.statements.find((sql) => sql.startsWith("DELETE")).replace("DELETE FROM root.a WHERE ", "");
}

for (const model of ["tablemodel=1", "tablemodel=0"]) {
  const keys = `${model};timezone=Europe/Berlin`;

  test(`${model}: a literal gets the offset of its own day, whatever the season is`, () => {
    for (const [written, expected] of [
      ["time > 2021-07-01T12:00:00", "time > 2021-07-01T12:00:00+02:00"],
      ["(time>2021/7/1 12:00:00.123)", "(time>2021/7/1 12:00:00.123+02:00)"],
      ["(time>2021/7/1 12:00:00.123456)", `(time>${Date.UTC(2021, 6, 1, 10, 0, 0, 123)})`],
      ["time > 2021-03-28T01:59:59", "time > 2021-03-28T01:59:59+01:00"],
      ["time > 2021.07.01 AND 1", "time > 2021.07.01T00:00:00+02:00 AND 1"],
      [
        "time IN (2021-07-01,2021-01-01,2021-08-01-1d)",
        "time IN (2021-07-01T00:00:00+02:00,2021-01-01T00:00:00+01:00,2021-08-01T00:00:00+02:00-1d)",
      ],
      ["time > 2021-03-28T03:00:00-10m", "time > 2021-03-28T03:00:00+02:00-10m"],
    ]) {
      assert.is(sent(written, keys), expected);
    }
  });

  test(`${model}: all else goes as written`, () => {
    const texts = ["2021-07-01T12:00:00+08:00", "2021-07-01 12:00:00-05:00", "'2021-07-01'", "2021-07-32"];
    const others = [
      "2021-07-01T25:00:00",
      "2021-07-01x",
      "2021-07-011",
      "2021-07/01",
      "a.2021.07.01",
      "12021-07-01",
      "2021 - 7 - 1",
    ];
    for (const text of [...texts, ...others]) assert.is(sent(`time > ${text}`, keys), `time > ${text}`);
    assert.is(sent("time > 2021-07-01", `${model};timezone=+02:00`), "time > 2021-07-01");
  });
}

test.run();
