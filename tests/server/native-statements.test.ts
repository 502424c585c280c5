/** IoTDB's own SQL keeps the meaning that the server gives it. tests/core has the statements that cannot run on a shared server. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { type Connection, failureOf } from "../support/driver.ts";
import { answerOf, useDatabases } from "../support/pumps.ts";

const { driver, database, root, table, tree, deviceNamed } = useDatabases("native");
const [a, b, device] = [`${root}.a`, `${root}.b`, deviceNamed("a").name];

test.before(() => {
  const rows = ["1, 10, 1.5, 'ok'", "2, 20, NULL, 'ok'", "3, 30, 4.5, 'hot'", "9, 40, 6.0, 'ok'"];
  tree.query(`CREATE TIMESERIES ${a}.rpm(speed) WITH DATATYPE=INT32, ENCODING=RLE, COMPRESSOR=SNAPPY TAGS(unit=rpm)`);
  for (const series of ["flow DOUBLE", "note TEXT", "ok BOOLEAN"]) tree.query(`CREATE TIMESERIES ${a}.${series}`);
  tree.query(`INSERT INTO ${a} (time, rpm, flow, note, ok) VALUES ${rows.map((row, i) => `(${row}, ${i % 2 === 0})`)}`);
  tree.query(`CREATE ALIGNED TIMESERIES ${b} (rpm INT32 ENCODING=PLAIN COMPRESSOR=LZ4)`);
  tree.query(`INSERT INTO ${b} (timestamp, rpm) ALIGNED VALUES (1, 5), (2, 6)`);
  tree.query(`INSERT INTO ${root}.\`1st\` (time, \`flow.in\`) VALUES (1, 0.5)`);

  table.query(
    "CREATE TABLE readings (id STRING TAG, owner STRING ATTRIBUTE, rpm INT32 FIELD, flow DOUBLE FIELD, note TEXT FIELD)",
  );
  table.query(`INSERT INTO readings (id, owner, time, rpm, flow, note) VALUES ${rows.map((row) => `('a', 'ann', ${row})`)}`);
  table.query("INSERT INTO readings (id, owner, time, rpm) VALUES ('b', 'bob', 1, 5), ('b', 'bob', 2, 6)");
});

function answers(title: string, connection: Connection, cases: [sql: string, rows: unknown[][]][]): void {
  for (const [sql, rows] of cases) test(`${title}: ${sql}`, () => assert.equal(answerOf(connection, sql), rows));
}

/** For results whose further columns depend on the release or the configuration. */
const leading = (count: number, connection: Connection, sql: string) =>
  answerOf(connection, sql).map((row) => row.slice(0, count));
const namesIn = (connection: Connection, sql: string) => leading(1, connection, sql).flat();

// prettier-ignore
answers("paths", tree, [
  [`SELECT rpm FROM ${a}`, [[1, 10], [2, 20], [3, 30], [9, 40]]],
  [`SELECT * FROM ${b}`, [[1, 5], [2, 6]]],
  [`SELECT a.rpm, b.rpm FROM ${root} LIMIT 2`, [[1, 10, 5], [2, 20, 6]]],
  [`SELECT rpm FROM ${a}, ${b} WHERE time = 1`, [[1, 10, 5]]],
  [`SELECT rpm FROM ${root}.* WHERE time = 1 ALIGN BY DEVICE`, [[1, a, 10], [1, b, 5]]],
  [`SELECT ** FROM ${b} LIMIT 1`, [[1, 5]]],
  [`SELECT \`flow.in\` FROM ${root}.\`1st\``, [[1, 0.5]]],
  [`SELECT speed FROM ${a} LIMIT 1`, [[1, 10]]],
  [`SELECT rpm, missing FROM ${a} LIMIT 1`, [[1, 10]]],
  [`SELECT rpm FROM ${root}.missing`, []],
  [`SELECT rpm FROM ${a} WHERE ${b}.rpm > 5`, [[2, 20]]],
  [`SELECT rpm FROM ${a} WHERE rpm == 10 || rpm == 20`, [[1, 10], [2, 20]]],
  [`SELECT rpm FROM ${a} WHERE rpm > 10 && rpm != 30`, [[2, 20], [9, 40]]],
  [`SELECT rpm FROM ${a} WHERE rpm > 10 & rpm < 30 | time = 1`, [[1, 10], [2, 20]]],
  [`SELECT !ok FROM ${a} LIMIT 2`, [[1, false], [2, true]]],
  [`SELECT rpm FROM ${a} WHERE note = "hot"`, [[3, 30]]],
  [`SELECT note FROM ${a} WHERE note REGEXP '^h.*t$'`, [[3, "hot"]]],
  [`SELECT note FROM ${a} WHERE note NOT REGEXP '^h'`, [[1, "ok"], [2, "ok"], [9, "ok"]]],
  [`SELECT note FROM ${a} WHERE note LIKE 'h_t'`, [[3, "hot"]]],
  [`SELECT rpm FROM ${a} WHERE rpm CONTAINS (10, 30)`, [[1, 10], [3, 30]]],
  [`SELECT rpm FROM ${a} WHERE rpm NOT IN (10, 30) AND time BETWEEN 1 AND 5`, [[2, 20]]],
  [`SELECT rpm FROM ${a} WHERE timestamp < 2`, [[1, 10]]],
  [`SELECT rpm FROM ${a} WHERE time = 1970-01-01T08:00:00.002+08:00`, [[2, 20]]],
  [`SELECT rpm FROM ${a} WHERE time = 1970/01/01 00:00:00.002`, [[2, 20]]],
  [`SELECT rpm FROM ${a} WHERE time >= 1970-01-02T00:00:00 - 1d + 5ms`, [[9, 40]]],
  [`SELECT count(rpm) FROM ${a} WHERE time < now() - 1h30m`, [[4]]],
  [`SELECT -rpm, rpm / 4.0, rpm * .5e1 FROM ${a} LIMIT 1`, [[1, -10, 2.5, 50]]],
  [`SELECT rpm AS "a b", flow AS 'c' FROM ${a} LIMIT 1`, [[1, 10, 1.5]]],
  [`SELECT CASE WHEN rpm > 15 THEN "high" ELSE "low" END FROM ${a} LIMIT 2`, [[1, "low"], [2, "high"]]],
  [`SELECT CAST(rpm AS TEXT), cast(rpm, 'type'='DOUBLE') FROM ${a} LIMIT 1`, [[1, "10", 10]]],
  [`SELECT SUBSTRING(note FROM 2 FOR 1), REPLACE(note, 'o', '0'), ROUND(flow, 0) FROM ${a} LIMIT 1`, [[1, "k", "0k", 2]]],
  [`SELECT rpm, flow FROM ${a} WHERE time < 4 FILL(PREVIOUS)`, [[1, 10, 1.5], [2, 20, 1.5], [3, 30, 4.5]]],
  [`SELECT rpm, flow FROM ${a} WHERE time < 4 FILL(PREVIOUS, 1ms)`, [[1, 10, 1.5], [2, 20, 1.5], [3, 30, 4.5]]],
  [`SELECT rpm, flow FROM ${a} WHERE time < 4 FILL(LINEAR)`, [[1, 10, 1.5], [2, 20, 3], [3, 30, 4.5]]],
  [`SELECT rpm, flow FROM ${a} WHERE time < 3 FILL(-1.5)`, [[1, 10, 1.5], [2, 20, -1.5]]],
  [`SELECT count(rpm), sum(rpm), avg(rpm), extreme(rpm), min_value(rpm), max_value(rpm) FROM ${a}`, [[4, 100, 25, 40, 10, 40]]],
  [`SELECT first_value(rpm), last_value(rpm), min_time(rpm), max_time(rpm), time_duration(rpm) FROM ${a}`, [[10, 40, 1, 9, 8]]],
  [`SELECT max_by(time, rpm), min_by(note, rpm), mode(note), var_pop(rpm) FROM ${a}`, [[9, "ok", "ok", 125]]],
  [`SELECT count_if(rpm > 10, KEEP >= 2, 'ignoreNull'='false') FROM ${a}`, [[1]]],
  [`SELECT count_time(*) FROM ${a}`, [[4]]],
  [`SELECT count(*) FROM ${b}`, [[2]]],
  [`SELECT sum(rpm) FROM ${a} GROUP BY ([0, 12), 4ms)`, [[0, 60], [4, null], [8, 40]]],
  [`SELECT sum(rpm) FROM ${a} GROUP BY ((0, 12], 4ms)`, [[4, 60], [8, null], [12, 40]]],
  [`SELECT sum(rpm) FROM ${a} GROUP BY TIME ([0, 6), 4ms, 2ms)`, [[0, 60], [2, 50], [4, null]]],
  [`SELECT count(rpm) FROM ${a} GROUP BY ([1970-01-01T00:00:00, 1970-03-01T00:00:00), 1mo)`, [[0, 4], [2678400000, 0]]],
  [`SELECT __endTime, sum(rpm) FROM ${a} GROUP BY ([0, 8), 4ms)`, [[0, 3, 60], [4, 7, null]]],
  [`SELECT sum(rpm) FROM ${a} GROUP BY ([0, 12), 4ms) HAVING count(rpm) > 1`, [[0, 60]]],
  [`SELECT sum(rpm) FROM ${a} GROUP BY TAGS(unit)`, [["rpm", 100]]],
  [`SELECT count(rpm) FROM ${a} GROUP BY VARIATION(rpm, 10, ignoreNull=false)`, [[1, 2], [3, 2]]],
  [`SELECT count(rpm) FROM ${a} GROUP BY CONDITION(rpm > 10, KEEP >= 2, ignoreNull=true)`, [[2, 3]]],
  [`SELECT count(rpm) FROM ${a} GROUP BY SESSION(3ms)`, [[1, 3], [9, 1]]],
  [`SELECT sum(rpm) FROM ${a} GROUP BY COUNT(rpm, 2)`, [[1, 30], [3, 70]]],
  [`SELECT LAST rpm FROM ${a}`, [[9, `${a}.rpm`, "40", "INT32"]]],
  [`SELECT LAST * FROM ${b} WHERE time >= 1 ORDER BY TIMESERIES DESC`, [[2, `${b}.rpm`, "6", "INT32"]]],
  [`SELECT count(rpm) FROM ${a}, ${b} ORDER BY DEVICE DESC ALIGN BY DEVICE`, [[b, 2], [a, 4]]],
  [`SELECT rpm FROM ${a}, ${b} ORDER BY TIME ASC, DEVICE DESC LIMIT 2 ALIGN BY DEVICE`, [[1, b, 5], [1, a, 10]]],
  [`SELECT rpm FROM ${a} LIMIT 1 ALIGN BY TIME`, [[1, 10]]],
  [`SELECT rpm, flow FROM ${a} ORDER BY flow DESC NULLS FIRST, rpm + 1 LIMIT 2`, [[2, 20, null], [9, 40, 6]]],
  [`SELECT rpm FROM ${a} OFFSET 1 LIMIT 1`, [[2, 20]]],
  [`SELECT rpm FROM ${a} OFFSET 3`, [[9, 40]]],
  [`SELECT rpm, flow, note FROM ${a} LIMIT 1 SLIMIT 1 SOFFSET 1`, [[1, 1.5]]],
  [`SELECT rpm, flow FROM ${a} SLIMIT 1 LIMIT 1 OFFSET 1`, [[2, 20]]],
  [`SELECT diff(rpm), diff(flow, 'ignoreNull'='false') FROM ${a} WHERE time < 4`,
    [[1, null, null], [2, 10, null], [3, 10, null]]],
  [`SELECT top_k(rpm, 'k'='1') FROM ${a}`, [[9, 40]]],
  [`SELECT bottom_k(rpm, "k"="1") FROM ${a}`, [[1, 10]]],
  [`SELECT string_contains(note, 's'='h'), string_matches(note, 'regex'='o.') FROM ${a} LIMIT 1`, [[1, false, true]]],
  [`SELECT derivative(rpm), time_difference(rpm) FROM ${a} LIMIT 1`, [[2, 10, 1]]],
  [`SELECT M4(rpm, 'windowSize'='10') FROM ${a}`, [[1, 10], [9, 40]]],
  [`SELECT const(rpm, 'value'='7', 'type'='INT32'), on_off(rpm, 'threshold'='15'), in_range(rpm, 'lower'='5', 'upper'='15') FROM ${a} LIMIT 1`,
    [[1, 7, false, true]]],
  [`SELECT string_contains(note, 's'='x -> {x > 15 ? 1 : 0;}') FROM ${a} LIMIT 1`, [[1, false]]],
  [`SELECT change_points(note) FROM ${a}`, [[1, "ok"], [3, "hot"], [9, "ok"]]],
  [`SELECT abs(sin(rpm - 10) - 1) FROM ${a} LIMIT 1`, [[1, 1]]],
  [`COUNT DATABASES ${root}`, [[1]]],
  [`COUNT STORAGE GROUP ${root}`, [[1]]],
  [`COUNT DEVICES ${root}.**`, [[3]]],
  [`COUNT DEVICES ${root}.** WHERE time > 5`, [[1]]],
  [`COUNT TIMESERIES ${root}.**`, [[6]]],
  [`COUNT TIMESERIES ${root}.** WHERE TAGS(unit) = 'rpm'`, [[1]]],
  [`COUNT TIMESERIES ${root}.** WHERE TIMESERIES CONTAINS 'flow'`, [[2]]],
  [`COUNT TIMESERIES ${root}.** WHERE DATATYPE = BOOLEAN`, [[1]]],
  [`COUNT TIMESERIES ${a}.* GROUP BY LEVEL = 2`, [[a, 4]]],
  [`COUNT NODES ${root}.** LEVEL = 2`, [[3]]],
  [`SHOW CHILD NODES ${root}.\`1st\``, [["`flow.in`"]]],
  [`SHOW CHILD PATHS ${root}.\`1st\``, [[`${root}.1st.\`flow.in\``, "TIMESERIES"]]],
  [`SELECT count(rpm) FROM ${root}.* GROUP BY LEVEL = 1`, [[6]]],
  [`SELECT count(rpm) FROM ${root}.** GROUP BY ([0, 4), 2ms), LEVEL = 0, 1`, [[0, 2], [2, 3]]],
  [`SELECT rp* FROM ${a} LIMIT 1`, [[1, 10]]],
]);

// prettier-ignore
answers("table form", tree, [
  [`SELECT rpm, flow FROM ${device} WHERE time < 4 FILL(PREVIOUS)`, [[10, 1.5], [20, 1.5], [30, 4.5]]],
  [`SELECT Time, rpm, flow FROM ${device} WHERE time < 4 FILL(LINEAR)`, [[1, 10, 1.5], [2, 20, 3], [3, 30, 4.5]]],
  [`SELECT Time, sum(rpm) FROM ${device} GROUP BY ([0, 12), 4ms)`, [[0, 60], [4, null], [8, 40]]],
  [`SELECT max(rpm) AS highest FROM ${device} GROUP BY ([0, 12), 4ms) HAVING count(rpm) > 1`, [[30]]],
  [`SELECT count(*) FROM ${device} GROUP BY ([0, 12), 4ms)`, [[3], [0], [1]]],
  [`SELECT Time, count(t.rpm) FROM ${device} t GROUP BY SESSION(3ms)`, [[1, 3], [9, 1]]],
  [`SELECT count(rpm) FROM ${device} GROUP BY VARIATION(rpm, 10)`, [[2], [2]]],
  [`SELECT count(rpm) FROM ${device} GROUP BY CONDITION(rpm > 10, KEEP >= 2)`, [[3]]],
  [`SELECT sum(rpm) FROM ${device} GROUP BY COUNT(rpm, 2)`, [[30], [70]]],
  [`SELECT count(rpm) FROM ${device} GROUP BY LEVEL = 1`, [[4]]],
  [`SELECT LAST rpm FROM ${device}`, [[`${a}.rpm`, "40", "INT32"]]],
  [`SELECT rpm FROM ${device} LIMIT 1 ALIGN BY DEVICE`, [[a, 10]]],
  [`SELECT rpm, flow FROM ${device} LIMIT 1 SLIMIT 1`, [[10]]],
  [`SELECT first_value(rpm), last_value(rpm), max_time(rpm), extreme(rpm), min_value(rpm) FROM ${device}`, [[10, 40, 9, 40, 10]]],
  [`SELECT count_time(*) FROM ${device}`, [[4]]],
  [`SELECT count_if(rpm > 10, KEEP >= 2) FROM ${device}`, [[1]]],
  [`SELECT Time, top_k(rpm, 'k'='1') FROM ${device}`, [[9, 40]]],
  [`SELECT rpm, diff(rpm) FROM ${device} WHERE time < 4`, [[10, null], [20, 10], [30, 10]]],
  [`SELECT string_contains(note, 's'='h') AS has FROM ${device} LIMIT 1`, [[false]]],
  [`SELECT CAST(rpm AS TEXT), CAST(rpm AS INT64), sqrt(rpm - 6) FROM ${device} LIMIT 1`, [["10", 10, 2]]],
  [`SELECT note FROM ${device} WHERE note REGEXP '^h'`, [["hot"]]],
  [`SELECT rpm FROM ${device} WHERE rpm == 10 || rpm > 20 && rpm != 30`, [[10], [40]]],
  [`SELECT rpm FROM ${device} WHERE note = "hot"`, [[30]]],
  [`SELECT rpm FROM ${device} WHERE time >= 1970-01-02T00:00:00 - 1d + 5ms AND time < now() - 1h`, [[40]]],
  [`SELECT speed FROM ${device} LIMIT 1`, [[10]]],
  [`SELECT mode(note), var_pop(rpm), min_by(note, rpm) FROM ${device}`, [["ok", 125, "ok"]]],
]);

// prettier-ignore
answers("table model", table, [
  ["TABLE readings ORDER BY time, id LIMIT 1", [[1, "a", "ann", 10, 1.5, "ok"]]],
  ["SELECT r.* FROM readings r ORDER BY time, id LIMIT 1", [[1, "a", "ann", 10, 1.5, "ok"]]],
  ["SELECT rpm FROM readings WHERE id = 'a' ORDER BY time OFFSET 1 LIMIT 1", [[20]]],
  ["SELECT rpm FROM readings WHERE id = 'b' ORDER BY time LIMIT ALL", [[5], [6]]],
  ["SELECT flow FROM readings WHERE id = 'a' ORDER BY flow DESC NULLS FIRST LIMIT 2", [[null], [6]]],
  ["SELECT time, flow FROM readings WHERE id = 'a' AND time < 4 FILL METHOD PREVIOUS ORDER BY time",
    [[1, 1.5], [2, 1.5], [3, 4.5]]],
  ["SELECT time, flow FROM readings WHERE id = 'a' AND time < 4 FILL METHOD PREVIOUS TIME_BOUND 1ms TIME_COLUMN 1 ORDER BY time",
    [[1, 1.5], [2, 1.5], [3, 4.5]]],
  ["SELECT time, id, flow FROM readings WHERE time < 4 FILL METHOD LINEAR TIME_COLUMN 1 FILL_GROUP 2 ORDER BY id, time",
    [[1, "a", 1.5], [2, "a", 3], [3, "a", 4.5], [1, "b", null], [2, "b", null]]],
  ["SELECT flow FROM readings WHERE id = 'a' AND time < 3 FILL METHOD CONSTANT -1.5 ORDER BY flow", [[-1.5], [1.5]]],
  ["SELECT date_bin(4ms, time) AS bin, sum(rpm) FROM readings WHERE id = 'a' GROUP BY 1 ORDER BY bin", [[0, 60], [8, 40]]],
  ["SELECT date_bin(4ms, time, 1), count(*) FROM readings WHERE id = 'a' GROUP BY date_bin(4ms, time, 1) ORDER BY 1",
    [[1, 3], [9, 1]]],
  ["SELECT date_bin_gapfill(4ms, time) AS bin, sum(rpm) FROM readings WHERE time >= 0 AND time < 12 AND id = 'a' GROUP BY 1 ORDER BY 1",
    [[0, 60], [4, null], [8, 40]]],
  ["SELECT date_bin_gapfill(4ms, time), id, avg(rpm) FROM readings WHERE time BETWEEN 0 AND 11 AND id = 'a' GROUP BY 1, id FILL METHOD PREVIOUS ORDER BY 1",
    [[0, "a", 20], [4, "a", 20], [8, "a", 40]]],
  ["SELECT first(rpm), last(rpm), first_by(note, rpm), last_by(time, rpm) FROM readings WHERE id = 'a'", [[10, 40, "ok", 9]]],
  ["SELECT max_by(time, rpm), min_by(note, rpm), extreme(rpm), mode(note), var_pop(rpm) FROM readings WHERE id = 'a'",
    [[9, "ok", 40, "ok", 125]]],
  ["SELECT id, last(time), last_by(rpm, time) FROM readings GROUP BY id ORDER BY id", [["a", 9, 40], ["b", 2, 6]]],
  ["SELECT diff(rpm), diff(flow, false) FROM readings WHERE id = 'a' AND time < 4", [[null, null], [10, null], [10, null]]],
  ["SELECT rpm FROM readings WHERE time = 1970-01-01T08:00:00.003+08:00", [[30]]],
  ["SELECT rpm FROM readings WHERE time = 1970-01-01 00:00:00.003", [[30]]],
  ["SELECT rpm FROM readings WHERE time >= 1970-01-02T00:00:00 - 1d + 5ms AND time < now() - 1h", [[40]]],
  ["SELECT note || '!', concat(note, id), upper(note), strpos(note, 'k'), starts_with(note, 'o'), strcmp(note, 'ok') FROM readings WHERE time = 1 AND id = 'a'",
    [["ok!", "oka", "OK", 2, true, 0]]],
  ["SELECT trim(LEADING 'o' FROM note), trim(note, 'k'), substring(note FROM 2 FOR 1), replace(note, 'k') FROM readings WHERE time = 1 AND id = 'a'",
    [["k", "o", "k", "o"]]],
  ["SELECT CAST(rpm AS STRING), CAST(rpm AS INT64), CAST(rpm AS BOOLEAN), TRY_CAST(note AS INT32) FROM readings WHERE time = 1 AND id = 'a'",
    [["10", 10, true, null]]],
  ["SELECT rpm % 3, rpm / 4, round(flow, 1), sign(-rpm), log10(rpm), ceil(flow) FROM readings WHERE time = 1 AND id = 'a'",
    [[1, 2, 1.5, -1, 1, 2]]],
  ["SELECT if(rpm > 15, 'high', 'low') FROM readings WHERE id = 'a' AND time < 3 ORDER BY time", [["low"], ["high"]]],
  ["SELECT count(*) FROM readings WHERE note LIKE 'h!_t' ESCAPE '!' OR note != U&'\\006Fk'", [[1]]],
  ["SELECT CAST(X'6869' AS STRING) FROM readings LIMIT 1", [["hi"]]],
  ["SELECT CURRENT_USER, CURRENT_DATABASE FROM readings LIMIT 1", [["root", database]]],
  ["SELECT x.rpm, y.rpm FROM readings x JOIN readings y ON x.time = y.time WHERE x.id = 'a' AND y.id = 'b' ORDER BY 1",
    [[10, 5], [20, 6]]],
  ["SELECT time, x.rpm, y.rpm FROM (SELECT time, rpm FROM readings WHERE id = 'a') x FULL JOIN (SELECT time, rpm FROM readings WHERE id = 'b') y USING (time) ORDER BY time",
    [[1, 10, 5], [2, 20, 6], [3, 30, null], [9, 40, null]]],
  ["SELECT n FROM (SELECT max(rpm) FROM readings) AS q (n)", [[40]]],
  ["SHOW DEVICES FROM readings WHERE owner = 'ann' LIMIT 1", [["a", "ann"]]],
  ["COUNT DEVICES FROM readings WHERE id LIKE '_'", [[2]]],
  ["DESC readings",
    [["time", "TIMESTAMP", "TIME"], ["id", "STRING", "TAG"], ["owner", "STRING", "ATTRIBUTE"], ["rpm", "INT32", "FIELD"], ["flow", "DOUBLE", "FIELD"], ["note", "TEXT", "FIELD"]]],
  [`SHOW TABLES FROM ${database}`, [["readings", "INF"]]],
  ["SHOW CURRENT_USER", [["root"]]],
  ["SHOW CURRENT_DATABASE", [[database]]],
  ["SHOW CURRENT_SQL_DIALECT", [["TABLE"]]],
  ["SELECT DISTINCT date_bin(1h 30m, time, 1969-12-31T23:00:00) FROM readings", [[-3600000]]],
]);

test("tree model: listings of databases, devices and series", () => {
  assert.equal(namesIn(tree, `SHOW DATABASES ${root}`), [root]);
  assert.equal(namesIn(tree, `SHOW STORAGE GROUP DETAILS ${root}`), [root]);
  assert.equal(leading(2, tree, `SHOW DEVICES ${b}`), [[b, "true"]]);
  assert.equal(leading(2, tree, `SHOW DEVICES ${b} WITH DATABASE`), [[b, root]]);
  assert.equal(namesIn(tree, `SHOW DEVICES ${root}.** WHERE DEVICE CONTAINS '1st' LIMIT 1`), [`${root}.1st`]);
  assert.equal(leading(6, tree, `SHOW TIMESERIES ${a}.rpm`), [[`${a}.rpm`, "speed", root, "INT32", "RLE", "SNAPPY"]]);
  assert.equal(namesIn(tree, `SHOW TIMESERIES ${root}.** WHERE TAGS(unit) CONTAINS 'rp'`), [`${a}.rpm`]);
  assert.equal(namesIn(tree, `SHOW LATEST TIMESERIES ${b}.* LIMIT 1 OFFSET 0`), [`${b}.rpm`]);
});

const REPORTS: [Connection[], sql: string, text: RegExp][] = [
  [[table, tree], "SHOW VERSION", /^\d+\.\d+/],
  [[table, tree], "SHOW VARIABLES", /TimestampPrecision/],
  [[table, tree], "SHOW CLUSTER", /DataNode/],
  [[table, tree], "SHOW CLUSTER DETAILS", /ConfigNode/],
  [[table, tree], "SHOW DATANODES", /Running/],
  [[table, tree], "SHOW CONFIGNODES", /Leader/],
  [[table, tree], "SHOW DATA REGIONS", /DataRegion/],
  [[table, tree], "SHOW CLUSTERID", /^[\da-f-]{36}$/],
  [[table, tree], "SHOW CURRENT_TIMESTAMP", /^\d{13}$/],
  [[table], "SHOW DATABASES DETAILS", new RegExp(database)],
  [[table], "SHOW TABLES DETAILS", /readings.*USING/],
  [[table], "DESCRIBE readings DETAILS", /owner,STRING,ATTRIBUTE,USING/],
  [[table], "EXPLAIN SELECT rpm FROM readings WHERE id = 'a'", /TableScan/],
  [[table], "EXPLAIN ANALYZE VERBOSE SELECT count(*) FROM readings", /Fragment Instances Count/],
  [[tree], `EXPLAIN SELECT rpm FROM ${a} WHERE time > 1`, /SeriesScan/],
  [[tree], `EXPLAIN ANALYZE SELECT count(rpm) FROM ${a} GROUP BY ([0, 4), 2ms)`, /Fragment Instances Count/],
  [[tree], "SHOW FUNCTIONS", /TOP_K/],
  [[tree], "SHOW QUERIES WHERE Statement LIKE '%own text%' LIMIT 5", /own text/],
  [[tree], `SHOW SCHEMA REGIONS OF DATABASE ${root}`, /SchemaRegion/],
  [[tree], `SHOW DATA REGIONID WHERE DATABASE = ${root}`, /^\d+/],
  [[tree], `SHOW TIMEPARTITION WHERE DEVICE = ${a}`, /^0,1970/],
  [[tree], `COUNT TIMEPARTITION WHERE DATABASE = ${root}`, /^[1-9]/],
];
for (const [connections, sql, text] of REPORTS) {
  for (const connection of connections) {
    test(`${connection === table ? "table" : "tree"} model: ${sql}`, () => assert.match(connection.query(sql).join("\n"), text));
  }
}

// The tests from here on write. They come last, as the counts above are those of the fixture alone.

test("tree model: SELECT INTO", () => {
  assert.equal(answerOf(tree, `SELECT rpm INTO ${root}.copy(r) FROM ${a} WHERE time < 3`), [[`${a}.rpm`, `${root}.copy.r`, 2]]);
  tree.query(`SELECT * INTO ALIGNED ${root}.twin(::) FROM ${b}`);
  tree.query(`SELECT rpm INTO ${root}.of_\${2}(\${3}_2) FROM ${b}`);
  tree.query(`SELECT max_value(rpm) INTO ${root}.peaks(rpm) FROM ${a} GROUP BY ([0, 4), 4ms) ALIGN BY DEVICE`);
  assert.equal(answerOf(tree, `SELECT copy.r, twin.rpm, of_b.rpm_2, peaks.rpm FROM ${root} WHERE time < 2`), [
    [0, null, null, null, 30],
    [1, 10, 5, 5, null],
  ]);
});

test("tree model: the forms of INSERT and DELETE", () => {
  const path = `${root}.forms`;
  tree.query(`CREATE ALIGNED TIMESERIES ${path} (n DOUBLE, s TEXT, bytes BLOB, day DATE)`);
  tree.query(`INSERT INTO ${path}(timestamp, n, s) ALIGNED VALUES (1, -.5, "say ""hi"""), (2, +1e2, 'it''s')`);
  tree.query(`INSERT INTO ${path}(time, n, bytes, day) ALIGNED VALUES (1970-01-01T00:00:00.003, NaN, X'CAFE', '2026-01-02')`);
  tree.query(`INSERT INTO ${path}(n) ALIGNED VALUES (7)`);
  assert.equal(answerOf(tree, `SELECT n, s, bytes, day FROM ${path} WHERE time < 4`), [
    [1, -0.5, 'say "hi"', null, null],
    [2, 100, "it's", null, null],
    [3, NaN, null, Buffer.from("cafe", "hex"), "2026-01-02"],
  ]);
  tree.query(`DELETE FROM ${path}.n, ${path}.s WHERE time >= 2 AND time <= 1970-01-01T00:00:00.003`);
  assert.equal(answerOf(tree, `SELECT count(n), count(s) FROM ${path}`), [[2, 1]]);
  tree.query(`DELETE FROM ${path}.*`);
  assert.equal(tree.query(`SELECT * FROM ${path}`), []);
});

test("tree model: a series' alias, tags and attributes", () => {
  const path = `${root}.tagged.s`;
  const described = () => tree.query(`SHOW TIMESERIES ${path}`).map((row) => [row[1], row[6], row[7]]);
  tree.query(`CREATE TIMESERIES ${path} WITH DATATYPE=FLOAT, ENCODING=GORILLA TAGS(t1=v1) ATTRIBUTES('a1'='v1')`);
  for (const change of ["RENAME t1 TO t2", "SET t2=v2", "ADD TAGS t3=v3", "ADD ATTRIBUTES a2=v2", "DROP t3, a1"])
    tree.query(`ALTER TIMESERIES ${path} ${change}`);
  assert.equal(described(), [[null, '{"t2":"v2"}', '{"a2":"v2"}']]);
  tree.query(`ALTER TIMESERIES ${path} UPSERT ALIAS=other TAGS(t2=v4) ATTRIBUTES(a2=v5)`);
  assert.equal(described(), [["other", '{"t2":"v4"}', '{"a2":"v5"}']]);
  tree.query(`DROP TIMESERIES ${root}.tagged.**`);
  assert.equal(described(), []);
});

test("tree model: device templates", () => {
  const [template, path] = [`${database}_template`, `${root}.templated`];
  tree.query(`CREATE DEVICE TEMPLATE ${template} ALIGNED (lat FLOAT ENCODING=GORILLA, lon FLOAT)`);
  tree.query(`SET DEVICE TEMPLATE ${template} TO ${path}`);
  tree.query(`CREATE TIMESERIES USING DEVICE TEMPLATE ON ${path}.d1`);
  tree.query(`ALTER DEVICE TEMPLATE ${template} ADD (height INT32)`);
  assert.ok(namesIn(tree, "SHOW DEVICE TEMPLATES").includes(template));
  assert.equal(namesIn(tree, `SHOW NODES IN SCHEMA TEMPLATE ${template}`).sort(), ["height", "lat", "lon"]);
  assert.equal(namesIn(tree, `SHOW PATHS SET DEVICE TEMPLATE ${template}`), [path]);
  assert.equal(namesIn(tree, `SHOW PATHS USING DEVICE TEMPLATE ${template}`), [`${path}.d1`]);
  assert.equal(namesIn(tree, `SHOW DEVICES ${root}.** WHERE TEMPLATE IS NOT NULL`), [`${path}.d1`]);
  tree.query(`INSERT INTO ${path}.d1 (time, lat) ALIGNED VALUES (1, 0.5)`);
  assert.equal(tree.query(`SELECT lat, lon FROM ${deviceNamed("templated.d1").name}`), [[0.5, null]]);
  tree.query(`DEACTIVATE DEVICE TEMPLATE ${template} FROM ${path}.*`);
  tree.query(`UNSET DEVICE TEMPLATE ${template} FROM ${path}`);
  tree.query(`DROP DEVICE TEMPLATE ${template}`);
  assert.not(namesIn(tree, "SHOW SCHEMA TEMPLATES").includes(template));
});

test("tree model: time to live", () => {
  const path = `${root}.brief`;
  const ttl = () => tree.query("SHOW ALL TTL").find(([pattern]) => pattern === path)?.[1];
  tree.query(`SET TTL TO ${path} 3600000`);
  assert.is(ttl(), "3600000");
  assert.equal(namesIn(tree, `SHOW TTL ON ${path}`), [path]);
  tree.query(`SET TTL TO ${path} INF`);
  assert.is(ttl(), "INF");
  tree.query(`UNSET TTL FROM ${path}`);
  assert.is(ttl(), undefined);
});

test("tree model: databases, under both their names", () => {
  const other = `${root}_other`;
  tree.query(`SET STORAGE GROUP TO ${other}`);
  tree.query(`DELETE STORAGE GROUP ${other}`);
  tree.query(`CREATE DATABASE ${other} WITH SCHEMA_REGION_GROUP_NUM=1, DATA_REGION_GROUP_NUM=1`);
  tree.query(`ALTER DATABASE ${other} WITH DATA_REGION_GROUP_NUM=2`);
  assert.equal(namesIn(tree, `SHOW DATABASES ${other}`), [other]);
  tree.query(`DELETE DATABASE ${other}`);
  assert.equal(namesIn(tree, `SHOW DATABASES ${other}`), []);
});

test("tree model: FLUSH keeps the rows", () => {
  tree.query(`FLUSH ${root} TRUE ON LOCAL`);
  assert.equal(answerOf(tree, `SELECT count(rpm) FROM ${a}`), [[4]]);
});

test("tree model: users, roles and privileges", () => {
  const [user, role] = [`user_${process.pid}`, `role_${process.pid}`];
  const listed = (sql: string) => tree.query(sql).flat();
  tree.query(`CREATE USER ${user} 'First_pass_123'`);
  tree.query(`CREATE ROLE ${role}`);
  try {
    tree.query(`ALTER USER ${user} SET PASSWORD 'Second_pass_123'`);
    tree.query(`GRANT READ_DATA, READ_SCHEMA ON ${root}.** TO ROLE ${role} WITH GRANT OPTION`);
    tree.query(`GRANT WRITE_DATA ON ${a}.rpm TO USER ${user}`);
    tree.query(`GRANT ROLE ${role} TO ${user}`);
    assert.ok(listed(`LIST USER OF ROLE ${role}`).includes(user));
    assert.ok(listed(`LIST ROLE OF USER ${user}`).includes(role));
    assert.ok(listed(`LIST PRIVILEGES OF ROLE ${role}`).includes("READ_DATA"));
    const guest = driver.connect(`tablemodel=0;uid=${user};pwd=Second_pass_123`);
    assert.equal(answerOf(guest, `SELECT max(rpm) FROM ${device}`), [[40]]);
    guest.close();
    tree.query(`REVOKE WRITE_DATA ON ${a}.rpm FROM USER ${user}`);
    tree.query(`REVOKE ROLE ${role} FROM ${user}`);
    assert.equal(listed(`LIST PRIVILEGES OF USER ${user}`), []);
  } finally {
    tree.query(`DROP USER ${user}`);
    tree.query(`DROP ROLE ${role}`);
  }
  assert.not(listed("LIST USER").includes(user));
  assert.not(listed("LIST ROLE").includes(role));
});

test("table model: a table's columns and properties", () => {
  const ttl = () => table.query("SHOW TABLES").find(([name]) => name === "valves")?.[1];
  table.query(`CREATE TABLE IF NOT EXISTS valves (time TIMESTAMP TIME, "the id" STRING TAG, n INT64) WITH (TTL=3600000)`);
  assert.is(ttl(), "3600000");
  table.query("ALTER TABLE valves SET PROPERTIES TTL=DEFAULT");
  assert.is(ttl(), "INF");
  table.query("ALTER TABLE IF EXISTS valves ADD COLUMN IF NOT EXISTS maker STRING ATTRIBUTE");
  table.query("ALTER TABLE valves DROP COLUMN IF EXISTS n");
  assert.equal(namesIn(table, `DESC ${database}.valves`), ["time", "the id", "maker"]);
  table.query("DROP TABLE IF EXISTS valves");
  assert.is(failureOf(() => table.query("DESC valves")).state, "42S02");
});

test("table model: the forms of INSERT, UPDATE and DELETE", () => {
  table.query("CREATE TABLE forms (id STRING TAG, owner STRING ATTRIBUTE, bytes BLOB FIELD, day DATE FIELD)");
  table.query(
    "INSERT INTO forms VALUES (1, 'a', 'ann', X'CAFE', '2026-01-02'), (1970-01-01T00:00:00.002, 'b', 'bob', 'hi', NULL)",
  );
  table.query("INSERT INTO forms (id, day) VALUES ('c', '2026-01-03')");
  table.query("UPDATE forms SET owner = upper(owner) || id WHERE id LIKE 'a%'");
  assert.equal(answerOf(table, "SELECT * FROM forms WHERE time < 3 ORDER BY time"), [
    [1, "a", "ANNa", Buffer.from("cafe", "hex"), "2026-01-02"],
    [2, "b", "bob", Buffer.from("hi"), null],
  ]);
  table.query("DELETE FROM forms WHERE id = 'b' AND time <= 1970-01-01T00:00:00.002");
  table.query("DELETE DEVICES FROM forms WHERE id = 'c'");
  assert.equal(namesIn(table, "SELECT id FROM forms"), ["a"]);
  assert.equal(namesIn(table, "SHOW DEVICES FROM forms").sort(), ["a", "b"]);
});

test("table model: a database's properties", () => {
  const other = `${database}_other`;
  const ttl = () => table.query("SHOW DATABASES").find(([name]) => name === other)?.[1];
  table.query(`CREATE DATABASE IF NOT EXISTS ${other} WITH (TTL=3600000, TIME_PARTITION_INTERVAL=86400000)`);
  assert.is(ttl(), "3600000");
  table.query(`DROP DATABASE IF EXISTS ${other}`);
  assert.is(ttl(), undefined);
});

test.run();
