import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc } from "../support/driver.ts";

const database = `statements_${process.pid}`;
const root = `root.${database}_tree`;
const pump = `\`${root}\`.\`hall.pump\``;
const driver = Driver.real();
const table = driver.connect(`database=${database}`);
const tree = driver.connect("isTableModel=0");

test.before(() => {
  table.query(`CREATE DATABASE ${database}`);
  table.query(`USE ${database}`);
  table.query("CREATE TABLE pump (id STRING TAG, owner STRING ATTRIBUTE, speed INT32 FIELD)");
  table.query("INSERT INTO pump (time, id, owner, speed) VALUES (1, 'a', 'x', 10), (2, 'a', 'x', 20), (3, 'b', 'y', 30)");
  tree.query(`CREATE DATABASE ${root}`);
  tree.query(`CREATE ALIGNED TIMESERIES ${root}.hall.pump (speed INT32, \`flow.in\` DOUBLE)`);
  tree.query(
    `INSERT INTO ${root}.hall.pump (time, speed, \`flow.in\`) ALIGNED VALUES (1, 10, 0.5), (2, 20, NULL), (3, NULL, 1.5)`,
  );
});

test.after(() => {
  table.query(`DROP DATABASE ${database}`);
  tree.query(`DROP DATABASE ${root}`);
});

test("table model: DDL, INSERT, UPDATE and DELETE", () => {
  table.query("CREATE TABLE valve (id STRING TAG, owner STRING ATTRIBUTE);");
  table.query("ALTER TABLE valve ADD COLUMN note TEXT FIELD");
  const insert = "INSERT INTO valve (time, id, owner, note) VALUES (1, 'a', 'x', 'it''s; -- ?'), (2, 'b', 'x', '阀')";
  assert.is(table.exec(insert).rowCount(), 2);
  assert.is(table.exec("UPDATE valve SET owner = 'y' WHERE id = 'a'").rowCount(), -1);
  assert.equal(table.query("SELECT owner, note /* both */ FROM valve ORDER BY time;"), [
    ["y", "it's; -- ?"],
    ["x", "阀"],
  ]);
  table.query("DELETE FROM valve WHERE time < 2");
  assert.equal(table.query("SELECT id FROM valve"), [["b"]]);
  table.query("DROP TABLE valve");
  assert.is(failureOf(() => table.exec("SELECT * FROM valve")).state, "42S02");
});

test("tree model: DDL, INSERT and DELETE", () => {
  const valve = `${root}.valve`;
  tree.query(`CREATE TIMESERIES ${valve}.note TEXT;`);
  assert.is(tree.exec(`INSERT INTO ${valve} (time, note) VALUES (1, 'a'), (2, "/* b */") -- two`).rowCount(), 2);
  tree.query(`INSERT INTO \`${root}\`.\`valve\` (\`Time\`, \`note\`) VALUES (3, 'c')`);
  tree.query(`DELETE FROM ${valve}.note WHERE time < 2`);
  assert.equal(tree.query(`SELECT note FROM ${valve}`), [
    [2n, "/* b */"],
    [3n, "c"],
  ]);
  tree.query(`DELETE TIMESERIES ${valve}.note`);
  assert.equal(tree.query(`SHOW TIMESERIES ${valve}.*`), []);
});

const ZERO_LIMITS: [string, unknown[][]][] = [
  ["SELECT speed FROM pump LIMIT 0", []],
  ["SELECT speed FROM pump ORDER BY speed LIMIT 0 OFFSET 1", []],
  ["SELECT * FROM (SELECT * FROM pump LIMIT 0) t", []],
  ["SELECT speed FROM (SELECT speed FROM pump ORDER BY speed DESC LIMIT 0) t LIMIT 5", []],
  ["SELECT * FROM (SELECT speed FROM pump ORDER BY time OFFSET 1 LIMIT 0) t", []],
  ["SELECT * FROM (SELECT * FROM (SELECT speed + 1 FROM pump LIMIT 0) a LIMIT 0) b", []],
  ["SELECT count(*) FROM (SELECT id, max(speed) FROM pump GROUP BY id LIMIT 0) t", [[0n]]],
  ["SELECT count(*) FROM (SELECT speed FROM pump LIMIT 0) t", [[0n]]],
  ["SELECT count(*) FROM (SELECT speed FROM pump LIMIT 2) t", [[2n]]],
];
for (const [sql, rows] of ZERO_LIMITS) test(sql, () => assert.equal(table.query(sql), rows));

const [SPEED, FLOW] = [`${root}.hall.pump.speed`, `${root}.hall.pump.\`flow.in\``];
const TREE_QUERIES: [string, string[], unknown[][]][] = [
  [
    `SELECT * FROM ${pump}`,
    ["Time", FLOW, SPEED],
    [
      [1n, 0.5, 10],
      [2n, null, 20],
      [3n, 1.5, null],
    ],
  ],
  [`SELECT * FROM ${pump} LIMIT 0`, ["Time", FLOW, SPEED], []],
  [`SELECT \`speed\`, \`Time\`, \`flow.in\` FROM ${pump} LIMIT 1`, [SPEED, "Time", FLOW], [[10, 1n, 0.5]]],
  [`SELECT \`speed\` FROM ${pump} WHERE \`Time\` > 1`, [SPEED], [[20]]],
  [`SELECT \`Time\` FROM ${pump} ORDER BY \`Time\` DESC`, ["Time"], [[3n], [2n], [1n]]],
  [
    `SELECT \`T\`.\`Time\` AS \`C1\`, \`T\`.\`speed\` AS \`C2\` FROM ${pump} AS \`T\` WHERE \`T\`.\`speed\` > 5 ORDER BY \`C1\` DESC`,
    ["C1", "C2"],
    [
      [2n, 20],
      [1n, 10],
    ],
  ],
  [`SELECT count(*) AS n FROM ${pump}`, ["n"], [[3n]]],
  [`SELECT count(*) AS n FROM ${pump} t WHERE t.speed > 10`, ["n"], [[1n]]],
  [
    `SELECT Time, speed FROM ${root}.hall.pump`,
    ["Time", SPEED],
    [
      [1n, 10],
      [2n, 20],
    ],
  ],
  [
    `SELECT count(speed) AS n, Time FROM ${root}.hall.pump GROUP BY ([0, 4), 2ms)`,
    ["n", "Time"],
    [
      [1n, 0n],
      [1n, 2n],
    ],
  ],
];
for (const [sql, labels, rows] of TREE_QUERIES) {
  test(sql, () => {
    const statement = tree.exec(sql);
    assert.equal([statement.columns().map(({ name }) => name), statement.fetchAll()], [labels, rows]);
  });
}

test("tree model: a table without its database is in the current catalog", () => {
  const connection = driver.connect("isTableModel=0");
  connection.ok("SQLSetConnectAttrW", odbc.SQL_ATTR_CURRENT_CATALOG, root, odbc.SQL_NTS);
  assert.equal(connection.query("SELECT `speed` FROM `hall.pump`"), [[10], [20]]);
});

test.run();
