/** A replay, not Access: the calls of a linked table, as far as they are known. See docs/reference/tested.md. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf } from "../support/driver.ts";
import { guide } from "../support/guide.ts";
import { answerOf, T0, T1, T2, T3, usePumps } from "../support/pumps.ts";
import { connectAsAccess, LinkedTable, type Row } from "./support/linked-table.ts";
import { listed, quoted } from "./support/replay.ts";

const { database, root, table, tree } = usePumps("access_replay");
const MODELS = [
  { model: "table", keys: `database=${database}`, name: "pumps", key: ["time", "site", "device"], admin: table },
  { model: "tree", keys: `tablemodel=0;database=${root}`, name: "fan", key: ["Time"], admin: tree },
];
const pick = (rows: (Row | undefined)[], ...names: string[]) => rows.map((row) => row && names.map((name) => row[name]));

test("the probe for MSysConf finds no table, also with no database or a missing one", () => {
  for (const keys of ["", "tablemodel=0", `database=${database}_missing`]) connectAsAccess(keys).close();
});

for (const { model, keys, name, key, admin } of MODELS) {
  test(`${model} model: linking lists the table, and finds a key that Access can use`, () => {
    const connection = connectAsAccess(keys);
    const tables = listed(connection, "SQLTablesW", null, null, null, "'TABLE','VIEW','SYSTEM TABLE','ALIAS','SYNONYM'");
    assert.ok(tables.some(([, schema, table, type]) => schema === null && table === name && type === "TABLE"));
    assert.equal(
      new LinkedTable(connection, name).key.map(({ name }) => name),
      key,
    );
  });

  test(`${model} model: a filter, and a totals query on short text`, () => {
    const connection = connectAsAccess(`${keys};timestamps=datetime;textsize=255`);
    const linked = new LinkedTable(connection, name);
    assert.not(linked.columns.some(({ isLong }) => isLong));
    const filter = `WHERE (([running] = 1 ) AND (([${key[0]}] >= {ts '2026-01-01 00:00:00'} ) AND ([day] < {d '2026-03-01'} ) ) )`;
    assert.equal(pick(linked.open(`${filter} ORDER BY [${name}].[rpm] DESC`), "rpm", "running"), [
      [30, true],
      [10, true],
    ]);
    const totals = `SELECT [note] ,COUNT(* ) ,SUM([flow] ) FROM [${name}] WHERE NOT(([note] IS NULL ) ) GROUP BY [note] ORDER BY [note]`;
    assert.equal(answerOf(connection, quoted(connection, totals)), [
      ["hot", 1, 6],
      ["ok", 2, 1.5],
    ]);
  });

  for (const timestamps of ["epoch", "datetime"]) {
    const title = `${model} model, timestamps=${timestamps}`;
    const link = (name: string, more = "") => new LinkedTable(connectAsAccess(`${keys};timestamps=${timestamps};${more}`), name);
    const seen = (ticks: number) =>
      timestamps === "epoch" ? `${ticks}` : new Date(ticks).toISOString().replace("T", " ").replace("Z", "000000");

    /** Makes a table or device of these rows of a time, `site`, `rpm`, `ok` and `note`, and returns what reads it back. */
    const create = (name: string, rows: string[]) => {
      const fullName = model === "table" ? name : `\`${root}\`.${name}`;
      admin.query(
        model === "table"
          ? `CREATE TABLE ${name} (site STRING TAG, rpm INT32 FIELD, ok BOOLEAN FIELD, note TEXT FIELD)`
          : `CREATE ALIGNED TIMESERIES ${root}.${name} (site STRING, rpm INT32, ok BOOLEAN, note TEXT)`,
      );
      admin.query(`INSERT INTO ${fullName} (time, site, rpm, ok, note) VALUES ${rows.map((row) => `(${row})`)}`);
      return () => answerOf(admin, `SELECT time, site, rpm, ok, note FROM ${fullName} ORDER BY time, site`);
    };

    test(`${title}: every key finds its row, also with a NULL tag and with no value but one`, () => {
      const rows = Array.from({ length: 25 }, (_, i) => [
        T0 + i * 10 * 86_400_001,
        i % 3 ? `'热 ${i % 2}'` : "NULL",
        i,
        "NULL",
        "NULL",
      ]);
      create(`opened_${timestamps}`, rows.map(String));
      assert.equal(
        pick(link(`opened_${timestamps}`).open(`ORDER BY [rpm]`), key[0], "site", "rpm"),
        rows.map(([time], i) => [seen(time as number), i % 3 ? `热 ${i % 2}` : null, i]),
      );
    });

    test(`${title}: a row is edited, added and deleted`, () => {
      const name = `edited_${timestamps}`;
      const stored = create(name, [
        `${T0}, 'n', 10, true, 'memo'`,
        `${T1}, NULL, NULL, false, NULL`,
        `${T2}, 's', 30, true, 'x'`,
      ]);
      const linked = link(name);
      const [first, untagged, last] = linked.open(`ORDER BY [${key[0]}]`) as Row[];
      const counts = [
        linked.update(first, { rpm: 11, ok: false, note: null }),
        linked.update(untagged, { note: "it's 热" }),
        linked.insert({ [key[0]]: seen(T3), site: "w", ok: true }),
        linked.delete(last),
      ];
      assert.equal(counts, [1, 1, 1, 1]);
      assert.equal(stored(), [
        [T0, "n", 11, false, null],
        [T1, null, null, false, "it's 热"],
        [T3, "w", null, true, null],
      ]);
      assert.equal(pick(linked.open("WHERE ([ok] = 1 )"), "site"), [["w"]]);
    });

    test(`${title}: a row that has changed, or has a NULL boolean, is a write conflict; readonly refuses`, () => {
      const name = `contested_${timestamps}`;
      const stored = create(name, [`${T0}, 'n', 10, true, NULL`, `${T1}, 'n', 20, NULL, NULL`]);
      const linked = link(name);
      const [changed, undecided] = linked.open(`ORDER BY [${key[0]}]`) as Row[];
      assert.is(link(name).update(changed, { rpm: 12 }), 1);
      assert.equal(
        [linked.update(changed, { rpm: 13 }), linked.delete(changed), linked.update(undecided, { rpm: 21 })],
        [0, 0, 0],
      );
      assert.match(failureOf(() => link(name, "readonly=1").delete({ ...changed, rpm: 12 })).message, /read-?only/);
      assert.equal(stored(), [
        [T0, "n", 12, true, null],
        [T1, "n", 20, null, null],
      ]);
    });
  }
}

guide("access", "its keys link a table that can be grouped, and its pass-through query runs", ({ block, database }) => {
  Driver.real().connect().query(`CREATE DATABASE ${database}; USE ${database};
    CREATE TABLE pumps (name STRING TAG, speed DOUBLE FIELD, note TEXT FIELD);
    INSERT INTO pumps (time, name, speed) VALUES (1000, 'P1', 1), (2000, 'P1', 2), (3600000, 'P1', 5)`);
  const connection = connectAsAccess(block("ini").replaceAll("\n", ";"));
  const linked = new LinkedTable(connection, "pumps");
  assert.not(linked.columns.some(({ isLong }) => isLong));
  assert.equal(pick(linked.open("ORDER BY [speed]"), "speed"), [[1], [2], [5]]);
  assert.equal(connection.query(block("sql")), [
    ["1970-01-01 00:00:00.000000000", "P1", 1.5],
    ["1970-01-01 01:00:00.000000000", "P1", 5],
  ]);
});

test.run();
