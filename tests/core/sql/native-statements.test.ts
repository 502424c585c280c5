/** IoTDB's own statements that cannot run on a shared server, or that only later releases have, reach the server as written. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, ScriptedServer } from "../../support/driver.ts";
import { withoutTypeChecks } from "../../support/type-checks.ts";

const BOTH_MODELS = [
  "CREATE PIPE IF NOT EXISTS p WITH SOURCE ('source.pattern'='root.a') WITH PROCESSOR () WITH SINK ('sink'='do-nothing-sink')",
  "CREATE PIPE p ('sink'='do-nothing-sink')",
  "ALTER PIPE p MODIFY SOURCE ('start-time'='2026-01-01T00:00:00') REPLACE SINK ('sink'='do-nothing-sink')",
  "START PIPE p",
  "STOP PIPE p",
  "DROP PIPE IF EXISTS p",
  "SHOW PIPES WHERE SINK USED BY p",
  "CREATE PIPEPLUGIN plugin AS 'org.example.Sink' USING URI 'file:///plugins/sink.jar?v=1;x'",
  "SHOW PIPEPLUGINS",
  "DROP PIPEPLUGIN plugin",
  "CREATE TOPIC IF NOT EXISTS news WITH ('mode'='live')",
  "SHOW TOPICS",
  "SHOW SUBSCRIPTIONS ON news",
  "DROP SUBSCRIPTION IF EXISTS s",
  "DROP TOPIC news",
  "CREATE FUNCTION smooth AS 'org.example.Smooth' USING URI 'file:///udf/smooth.jar'",
  "DROP FUNCTION smooth",
  "CREATE SERVICE rest AS 'org.example.Rest'",
  "STOP SERVICE rest",
  "SHOW SERVICES ON 1",
  "CREATE MODEL m USING URI 'file:///models/m'",
  "LOAD MODEL m TO DEVICES 'cpu,0'",
  "UNLOAD MODEL m FROM DEVICES 'cpu'",
  "SHOW LOADED MODELS",
  "DROP MODEL m",
  "SHOW AINODES",
  "SHOW AVAILABLE URLS",
  "MIGRATE REGION 1 FROM 2 TO 3",
  "RECONSTRUCT REGION 1, 2 ON 3",
  "EXTEND REGION 1 TO 3",
  "REMOVE REGION 1 FROM 3",
  "REMOVE DATANODE 3",
  "REMOVE CONFIGNODE 1",
  "FLUSH ON CLUSTER",
  "CLEAR ALL CACHE ON LOCAL",
  "START REPAIR DATA",
  "STOP REPAIR DATA ON CLUSTER",
  "SET SYSTEM TO READONLY ON CLUSTER",
  "LOAD CONFIGURATION ON LOCAL",
  "LOAD '/data/1-0-0.tsfile' WITH ('on-success'='none')",
  "KILL QUERY '20260101_000000_00001_1'",
  "KILL ALL QUERIES",
  "ALTER USER ann RENAME TO anne",
  "ALTER USER ann@'10.0.0.1' ACCOUNT UNLOCK",
  "CREATE OR REPLACE VIEW pumps (site STRING TAG, speed INT32 FIELD FROM rpm) RESTRICT WITH (TTL=1000) AS root.plant.**",
];

const TREE_MODEL = [
  "CREATE STATELESS TRIGGER alarm AFTER INSERT ON root.plant.** AS 'org.example.Alarm' WITH ('limit'='5', \"unit\"=\"rpm\")",
  "SHOW TRIGGERS",
  "DROP TRIGGER alarm",
  "CREATE CONTINUOUS QUERY peaks RESAMPLE EVERY 20s BOUNDARY 2026-01-01T00:00:00+08:00 RANGE 40s, 20s TIMEOUT POLICY DISCARD " +
    "BEGIN SELECT max_value(rpm) INTO root.peaks.${2}(::) FROM root.plant.* GROUP BY(10s) FILL(100.0) END",
  "CREATE CQ counts BEGIN SELECT count(*) INTO root.counts.d(n) FROM root.plant.pump GROUP BY(1h) END",
  "SHOW CONTINUOUS QUERIES",
  "DROP CQ peaks",
  "CREATE VIEW root.views.pump.speed AS root.plant.pump.rpm",
  "CREATE VIEW root.views.pump(twice, mean) AS SELECT rpm * 2, (rpm + flow) / 2 FROM root.plant.pump",
  "ALTER VIEW root.views.pump.speed AS SELECT rpm FROM root.plant.fan",
  "ALTER VIEW root.views.pump.speed RENAME TO root.views.pump.rate",
  "SHOW VIEW root.views.**",
  "DELETE VIEW root.views.**",
  "ALTER TIMESERIES root.plant.pump.rpm SET DATA TYPE INT64",
  "ALTER TIMESERIES IF EXISTS root.plant.** SET STORAGE_PROPERTIES encoding=PLAIN, compressor=LZ4",
  "SHOW TIMESERIES root.plant.** ORDER BY TIMESERIES DESC LIMIT 5",
  "DELETE PARTITION root.plant 0, 1",
  "SET SPACE QUOTA devices=5, disk='100g' ON root.plant",
  "SET THROTTLE QUOTA request='10req/sec', type='read' ON ann",
  "SHOW SPACE QUOTA root.plant",
  "SHOW DISK_USAGE FROM root.plant.** ORDER BY SizeInBytes DESC LIMIT 3",
  "SHOW DATA SERIESSLOTID WHERE DATABASE = root.plant",
  "SET CONFIGURATION 'enable_seq_space_compaction'='false' \"slow_query_threshold\"=\"100\" ON 1",
  "LOAD '/data' SGLEVEL=1 VERIFY=true ONSUCCESS=NONE",
  "UNLOAD '/data/1-0-0.tsfile' '/archive'",
  "REMOVE '/data/1-0-0.tsfile'",
  "SETTLE root.plant",
  "VERIFY CONNECTION DETAILS",
  "REPAIR DATA PARTITION TABLE",
  'CALL INFERENCE(m, "SELECT rpm FROM root.plant.pump", window=tail(96), generateTime=true)',
  "CREATE MODEL tuned WITH HYPERPARAMETERS (epochs=3) FROM MODEL m ON DATASET (PATH root.plant.pump.rpm([0, 100)))",
  "GRANT ALL ON root.** TO USER ann WITH GRANT OPTION",
  "SELECT smooth(rpm, 'window'='5'), smooth(*) FROM root.plant.pump",
  "DEBUG SELECT rpm FROM root.plant.pump",
];

const TABLE_MODEL = [
  "ALTER DATABASE IF EXISTS works SET PROPERTIES TTL='INF'",
  "COUNT DATABASES",
  "CREATE TABLE valves (at TIMESTAMP TIME, id STRING TAG COMMENT 'the valve''s', n INT32 FIELD) COMMENT 'all; of them'",
  "COMMENT ON COLUMN pumps.rpm IS 'turns?'",
  "COMMENT ON TABLE pumps IS NULL",
  "ALTER TABLE pumps RENAME COLUMN rpm TO speed",
  "ALTER TABLE pumps ALTER COLUMN rpm SET DATA TYPE INT64",
  "SHOW CREATE TABLE pumps",
  "ALTER VIEW pumps ADD COLUMN rate DOUBLE FIELD FROM flow",
  "SHOW CREATE VIEW pumps",
  "DROP VIEW IF EXISTS pumps",
  "CREATE INDEX by_site ON pumps site",
  "SHOW INDEXES FROM pumps",
  "SHOW FUNCTIONS",
  "SHOW ALL CONFIGURATION ON 1 WITH DESC",
  "SET CONFIGURATION slow_query_threshold='100' ON 1",
  "SHOW QUERIES WHERE elapsed_time > 1.5 ORDER BY start_time LIMIT 3",
  "CREATE USER ann 'Long_enough_123'",
  "GRANT SELECT, INSERT ON DATABASE works TO USER ann WITH GRANT OPTION",
  "GRANT ALL ON works.pumps TO ROLE readers",
  "REVOKE GRANT OPTION FOR DELETE ON ANY FROM USER ann",
  "LIST PRIVILEGES OF USER ann",
  "INSERT INTO archive (time, site, rpm) SELECT time, site, rpm FROM pumps",
  "INSERT INTO archive TABLE pumps",
  "COPY (SELECT * FROM pumps) TO 'pumps.tsfile' WITH (FORMAT TSFILE, TAGS (site))",
  "PREPARE fast FROM SELECT rpm FROM pumps",
  "EXECUTE fast USING 10, 'north'",
  "EXECUTE IMMEDIATE 'SELECT rpm FROM pumps WHERE rpm > ?' USING 10",
  "EXPLAIN EXECUTE fast",
  "DEALLOCATE PREPARE fast",
  "FROM pumps SELECT rpm",
  "SELECT rank() OVER (PARTITION BY site ORDER BY rpm DESC) FROM pumps",
  "SELECT sum(rpm) OVER w FROM pumps WINDOW w AS (ORDER BY time ROWS BETWEEN 1 PRECEDING AND CURRENT ROW)",
  "SELECT lag(rpm, 1) IGNORE NULLS OVER (ORDER BY time), count(*) OVER () FROM pumps",
  "SELECT m.top FROM pumps MATCH_RECOGNIZE (PARTITION BY site ORDER BY time MEASURES RPR_LAST(B.rpm) AS top ONE ROW PER MATCH " +
    "AFTER MATCH SKIP PAST LAST ROW PATTERN (^ A B+ C* | D) DEFINE B AS B.rpm > PREV(B.rpm)) AS m",
  "SELECT * FROM pumps MATCH_RECOGNIZE (ORDER BY time ALL ROWS PER MATCH PATTERN (A{2,} B{1}) DEFINE A AS A.rpm > 10)",
  "SELECT window_start, avg(rpm) FROM HOP(DATA => pumps, SLIDE => 5m, SIZE => 10m) GROUP BY window_start",
  "SELECT * FROM TABLE(SESSION(DATA => TABLE(pumps) PARTITION BY site ORDER BY time, GAP => 2m))",
  "SELECT * FROM FORECAST(MODEL_ID => 'm', TARGETS => (SELECT time, rpm FROM pumps) ORDER BY time, OUTPUT_LENGTH => 3)",
  "SELECT a.rpm, b.rpm FROM pumps a ASOF (TOLERANCE 1s) JOIN pumps b ON a.site = b.site AND a.time >= b.time",
  "SELECT a.rpm FROM pumps a ASOF LEFT JOIN pumps b ON a.time > b.time",
  "SELECT COLUMNS('^r.*') AS \"max_$0\" FROM pumps",
  "SELECT min(COLUMNS(*)) FROM pumps",
  "SELECT site, count(*) FROM pumps GROUP BY ROLLUP (site)",
  "SELECT approx_count_distinct(rpm, 0.01), bit_count(max(rpm), 64), smooth(min(rpm)) FROM pumps",
  "SELECT site FROM pumps UNION ALL SELECT site FROM archive EXCEPT SELECT site FROM pumps",
  "DEBUG SELECT rpm FROM pumps",
];

function serverWithPumps(): ScriptedServer {
  const columns = { ColumnName: "TEXT", DataType: "TEXT", Category: "TEXT" };
  const rows = [
    ["time", "TIMESTAMP", "TIME"],
    ["site", "STRING", "TAG"],
    ["rpm", "INT32", "FIELD"],
  ];
  return new ScriptedServer({ release: "R26b" }).on(/^DESC/i, { columns, rows });
}

for (const [model, keys, statements] of [
  ["table", "database=works", [...BOTH_MODELS, ...TABLE_MODEL]],
  ["tree", "tablemodel=0", [...BOTH_MODELS, ...TREE_MODEL]],
] as const) {
  const driver = new Driver({ server: serverWithPumps().on(/^(?!DESC|USE)/i, {}) });
  const connection = driver.connect(keys);
  for (const sql of statements) {
    test(`${model} model: ${sql}`, () => {
      connection.query(sql);
      assert.is(withoutTypeChecks(driver.server.statements.at(-1)!), sql);
    });
  }
}

function sentFor(sql: string): string {
  const driver = new Driver({ server: serverWithPumps().on(/^(?!DESC|USE)/i, {}) });
  driver.connect("database=works").query(sql);
  return driver.server.statements.at(-1)!;
}

test("a named query takes the place of its name", () => {
  const sent = sentFor("WITH q AS MATERIALIZED (SELECT rpm FROM pumps) SELECT rpm FROM q");
  assert.is(sent.trim(), 'SELECT rpm FROM (SELECT rpm FROM pumps) "q"');
});

test("no condition names the table behind MATCH_RECOGNIZE, which is out of its scope", () => {
  const sql = "SELECT rpm + 1 FROM pumps MATCH_RECOGNIZE (MEASURES count(*) AS rpm PATTERN (A+) DEFINE A AS rpm > 10) AS m";
  assert.is(sentFor(sql), sql);
});

test.run();
