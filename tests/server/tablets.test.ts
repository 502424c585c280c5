import { inspect } from "node:util";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { tcp } from "../../host/node/tcp.ts";
import { Driver, odbc } from "../support/driver.ts";
import { bindRows, typed, watchRows } from "../support/parameters.ts";

const { SQL_PARAM_SUCCESS: OK, SQL_PARAM_ERROR: FAILED } = odbc;
const DAY_MS = 86_400_000n;
const NOW_MS = BigInt(Date.now());
const TTL_MS = 100n * DAY_MS;

let tabletCount = 0;
let statementCount = 0;
const countingNetwork = {
  open(...address) {
    const socket = tcp.open(...address);
    const send = socket.send.bind(socket);
    socket.send = (data, timeoutMs) => {
      const head = Buffer.from(data.subarray(0, 80)).toString("latin1");
      tabletCount += Number(head.includes("insertTablet"));
      statementCount += Number(head.includes("INSERT"));
      return send(data, timeoutMs);
    };
    return socket;
  },
};
const driver = Driver.real({ powers: { sockets: { network: countingNetwork, allows: () => true } } });
const table = driver.connect("database=tablets");
const tree = driver.connect("tablemodel=0");

test.before(() => [table.query("CREATE DATABASE tablets"), tree.query("CREATE DATABASE root.tablets")]);
test.after(() => [table.query("DROP DATABASE tablets"), tree.query("DROP DATABASE root.tablets")]);

const sometimes = (rare, usual) => fc.oneof({ weight: 1, arbitrary: rare }, { weight: 25, arbitrary: usual });
const orNull = (values) => fc.option(values, { freq: 4 });
const as = (cType, sqlType) => (value) => typed(value, cType, sqlType);
const text = fc.oneof(fc.constantFrom("", "a", "'", "null", "中文"), fc.string({ unit: "binary", maxLength: 20 }));

const FIELDS = {
  "o BOOLEAN": fc.boolean(),
  "i INT32": fc.integer().map(as(odbc.SQL_C_SLONG, odbc.SQL_INTEGER)),
  "j INT32": sometimes(fc.constantFrom("x", "1.5", "3000000000"), fc.integer().map(String)),
  "l INT64": fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  "f FLOAT": fc.float().map(as(odbc.SQL_C_FLOAT, odbc.SQL_REAL)),
  "d DOUBLE": sometimes(fc.constantFrom(NaN, Infinity, -0), fc.double()),
  "x TEXT": text.map(as(odbc.SQL_C_CHAR, odbc.SQL_VARCHAR)),
  "s STRING": text,
  "b BLOB": fc.uint8Array(),
  "ts TIMESTAMP": fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  "dt DATE": sometimes(fc.constant("0999-01-01"), fc.constantFrom("1000-01-01", "2024-02-29", "9999-12-31")),
};
const NAMES = Object.keys(FIELDS).map((field) => field.split(" ")[0]);
// Few times, out of order and over several partitions, so that rows repeat; some are past the TTL or in the wrong unit.
const time = sometimes(
  fc.constantFrom(null, NOW_MS - 2n * TTL_MS, NOW_MS * 1000n),
  fc.bigInt(0n, 12n).map((days) => NOW_MS - 5n * days * DAY_MS),
);
const fieldValues = Object.values(FIELDS).map(orNull);

/** Each row's status, as an array gives it or as one statement a row does. */
function insertArray(connection, sql, rows) {
  const statement = bindRows(connection.statement(), rows);
  const outcome = watchRows(statement, rows.length);
  statement.call("SQLExecDirectW", sql, odbc.SQL_NTS);
  return outcome().statuses;
}
const insertSingly = (connection, sql, rows) => rows.flatMap((row) => insertArray(connection, sql, [row]));

/** Executes one prepared statement for each row, after as many plain rows as it takes for them to go as tablets. */
function insertStream(connection, sql, [plain, ...rows], usesTablets) {
  const statement = connection.statement();
  statement.ok("SQLPrepareW", sql, odbc.SQL_NTS);
  const outcome = watchRows(statement, 1);
  const write = (row) => (bindRows(statement, [row]).call("SQLExecute"), outcome().statuses[0]);
  const warmUp = () => {
    const before = tabletCount;
    for (let left = usesTablets ? 1000 : 10; left > 0 && tabletCount === before; left--) write(plain);
    assert.is(tabletCount > before, usesTablets);
  };
  return [write(plain), ...rows.map((row) => (warmUp(), write(row)))];
}

// Whether a NULL replaces an attribute depends on the server's cache, even in SQL. So only device b has NULL, and always.
const label = fc.constantFrom("a", "b", "", "null");
const CASES = [
  ...["t", '"we.ird t"'].map((name) => ({
    title: `table ${name}`,
    connection: table,
    usesTablets: name === "t",
    columns: ["g", "a", ...NAMES],
    row: fc.tuple(time, orNull(label), label, ...fieldValues).map((row) => (row[1] === "b" ? row.with(2, null) : row)),
    order: " ORDER BY g, time",
    create(id) {
      const created = name.replace(/t\b/, `t${id}`);
      const fields = Object.keys(FIELDS).map((field) => `${field} FIELD`);
      table.query(`CREATE TABLE ${created} (g STRING TAG, a STRING ATTRIBUTE, ${fields}) WITH (TTL=${TTL_MS})`);
      return created;
    },
  })),
  ...[false, true].map((isAligned) => ({
    title: isAligned ? "an aligned device" : "a device",
    connection: tree,
    usesTablets: true,
    columns: NAMES,
    row: fc.tuple(time, ...fieldValues),
    order: "",
    create(id) {
      const device = `root.tablets.\`d.${id}\``;
      if (isAligned) tree.query(`CREATE ALIGNED TIMESERIES ${device}(${Object.keys(FIELDS)})`);
      else for (const field of Object.keys(FIELDS)) tree.query(`CREATE TIMESERIES ${device}.${field}`);
      tree.query(`SET TTL TO root.tablets.** ${TTL_MS}`);
      return device;
    },
  })),
];

let nextId = 0;
for (const { title, connection, usesTablets, columns, row, order, create } of CASES) {
  const compare = (insertQuickly, rows) => {
    const [quick, slow] = [insertQuickly, insertSingly].map((insert) => {
      const target = create(nextId++);
      const sql = `INSERT INTO ${target} (time, ${columns}) VALUES (?${", ?".repeat(columns.length)})`;
      const statuses = insert(connection, sql, rows, usesTablets);
      const stored = connection.query(`SELECT time, ${columns} FROM ${target}${order}`);
      return [statuses, ...stored].map((line) => inspect(line, { breakLength: Infinity, compact: true })).join("\n");
    });
    assert.fixture(quick, slow);
  };

  test(`${title}: an array stores what its rows would as SQL, and fails where they would`, () => {
    const tabletsBefore = tabletCount;
    const property = fc.property(fc.array(row, { minLength: 2, maxLength: 40, size: "max" }), (rows) =>
      compare(insertArray, rows),
    );
    fc.assert(property, { seed: 11, numRuns: Number(process.env.RUNS ?? 12), endOnFailure: true });
    assert.is(tabletCount > tabletsBefore, usesTablets);
  });

  test(`${title}: so does a stream of single rows`, () => {
    const plain = [NOW_MS - 90n * DAY_MS, ...columns.map((name) => ({ g: "plain", a: "plain", o: true })[name] ?? null)];
    compare(insertStream, [plain, ...fc.sample(row, { seed: 12, numRuns: usesTablets ? 80 : 10 })]);
  });
}

const numbered = (count) => Array.from({ length: count }, (_, i) => [NOW_MS + BigInt(i), i]);

test("a table that another client has just dropped is not made again", () => {
  table.query("CREATE TABLE gone (v DOUBLE FIELD)");
  assert.equal(insertArray(table, "INSERT INTO gone VALUES (?, ?)", numbered(3)), [OK, OK, OK]);
  driver.connect("database=tablets").query("DROP TABLE gone");
  assert.equal(insertArray(table, "INSERT INTO gone VALUES (?, ?)", numbered(3)), [FAILED, FAILED, FAILED]);
  assert.not(table.query("SHOW TABLES").some(([name]) => name === "gone"));
});

test("a new device starts as SQL and goes on as tablets", () => {
  const [tablets, statements] = [tabletCount, statementCount];
  const statuses = insertArray(tree, "INSERT INTO root.tablets.fresh (time, v) VALUES (?, ?)", numbered(30_000));
  assert.ok(statuses.every((status) => status === OK));
  assert.equal([tabletCount - tablets, statementCount - statements], [1, 2]);
  assert.equal(tree.query("SELECT count(v), sum(v) FROM root.tablets.fresh"), [[30_000n, (30_000 * 29_999) / 2]]);
});

test.run();
