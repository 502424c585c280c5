import { test } from "uvu";
import * as assert from "uvu/assert";
import { BIG, createTable, MODELS, STAMP } from "../support/ten-types.ts";
import { connect, OdbcError, REAL, rejection } from "./support.ts";

const FULL = {
  c_blob: Buffer.of(0, 255),
  c_boolean: true,
  c_date: "2026-01-04",
  c_double: 0.1,
  c_float: 2.5,
  c_int32: -7,
  c_int64: BIG,
  c_string: "车间 🌡",
  c_text: "it's; -- ?",
  c_timestamp: STAMP,
};
const NAMES = Object.keys(FULL);
const SPARSE = { ...Object.fromEntries(NAMES.map((name) => [name, null])), c_boolean: false, c_text: "", c_blob: Buffer.of() };

for (const { model, catalogOf } of MODELS) {
  const database = catalogOf("node_api");
  const keys = { ...REAL, user: "root", password: "root", isTableModel: model === "table", database };
  const tableOf = (name: string) => (model === "table" ? name : `${database}.${name}`);
  const select = (table: string, names: string[]) =>
    `SELECT time AS t, ${names.map((name) => `${name} AS ${name}`)} FROM ${tableOf(table)}`;
  let db: Awaited<ReturnType<typeof connect>>;

  test(`${model}: all ten types and their NULLs are inserted and read back`, async () => {
    db = await connect(keys);
    assert.match(db.serverVersion, /^\d\.\d+\.\d+/);
    await db.query(`CREATE DATABASE ${database}`);
    for (const table of ["typed", "bulk", "long_text", "faulty"])
      assert.is((await db.query(createTable(model, tableOf(table)))).rowCount, -1);
    assert.is(
      await db.insert(tableOf("typed"), [
        { time: 1, ...FULL },
        { time: 2n, ...SPARSE },
        { time: new Date(3), c_int32: 3 },
      ]),
      3,
    );
    const { rows, columns, rowCount } = await db.query(`${select("typed", NAMES)} WHERE time < ? ORDER BY time`, [3]);
    assert.equal(
      [rows, rowCount],
      [
        [
          { t: 1n, ...FULL },
          { t: 2n, ...SPARSE },
        ],
        2,
      ],
    );
    assert.equal(
      columns.slice(1).map(({ type }) => `c_${type.toLowerCase()}`),
      NAMES,
    );
  });

  test(`${model}: each kind of value is a parameter`, async () => {
    const insert = `INSERT INTO ${tableOf("typed")} (time, ${NAMES}) VALUES (?${", ?".repeat(NAMES.length)})`;
    assert.is((await db.query(insert, [4, ...Object.values(FULL)])).rowCount, 1);
    const found = await db.query(`${select("typed", NAMES)} WHERE c_text = ? AND c_int64 = ? AND time > ?`, [
      FULL.c_text,
      BIG,
      new Date(1),
    ]);
    assert.equal(found.rows, [{ t: 4n, ...FULL }]);
  });

  test(`${model}: with timestamps=datetime a time is a Date`, async () => {
    const dated = await connect({ ...keys, timestamps: "datetime", timezone: "Asia/Shanghai" });
    const { rows } = await dated.query(`${select("typed", ["c_timestamp"])} WHERE time = 1`);
    await dated.close();
    assert.equal(rows, [{ t: new Date(1), c_timestamp: new Date(Number(STAMP)) }]);
  });

  test(`${model}: columns go in and come out as typed arrays, over many batches`, async () => {
    const length = 45_000;
    const time = BigInt64Array.from({ length }, (_, i) => BigInt(i));
    const c_double = Float64Array.from({ length }, (_, i) => i / 7);
    const c_int32 = Array.from({ length }, (_, i) => (i === 30_000 ? null : i));
    const c_string = Array.from({ length }, (_, i) => (i % 1000 === 1 ? null : i % 1000 === 2 ? "" : `泵${i >> 2}`));
    assert.is(await db.insert(tableOf("bulk"), { time, c_double, c_int32, c_string }), length);
    const { rowCount, columns } = await db.queryColumns(`${select("bulk", ["c_double", "c_int32", "c_string"])} ORDER BY time`);
    assert.equal([rowCount, columns.t.values, columns.c_double.values, columns.c_double.nulls], [length, time, c_double, null]);
    assert.equal([columns.c_int32.values, columns.c_string.values], [Int32Array.from(c_int32), c_string]);
    assert.equal(
      columns.c_int32.nulls,
      Uint8Array.from(c_int32, (value) => Number(value === null)),
    );

    let count = 0;
    for await (const row of db.iterate(`${select("bulk", ["c_double", "c_string"])} ORDER BY time`))
      assert.is(row.c_string, c_string[count++]);
    assert.is(count, length);
    assert.equal(
      (await db.queryColumns(`${select("bulk", ["c_double"])} WHERE time < 0`)).columns.c_double.values,
      new Float64Array(),
    );
  });

  test(`${model}: values of any length arrive whole`, async () => {
    const sizes = [0, 15, 16, 600, 600, 3, 200_000, 3_000_000, 1];
    const rows = sizes.map((size, time) => ({ time, c_text: "温a".repeat(size), c_blob: Buffer.alloc(size, "xyz") }));
    await db.insert(
      tableOf("long_text"),
      (async function* () {
        yield* rows;
      })(),
    );
    const read = await db.query(`${select("long_text", ["c_text", "c_blob"])} ORDER BY time`);
    assert.equal(
      read.rows.map((row, i) => row.c_text === rows[i].c_text && rows[i].c_blob.equals(row.c_blob as Buffer)),
      sizes.map(() => true),
    );
  });

  test(`${model}: tables and columns are listed, and a listed table can be written`, async () => {
    const tables = await db.listTables(database);
    assert.equal(
      tables,
      ["bulk", "faulty", "long_text", "typed"].map((name) => ({ database, name })),
    );
    const columns = await db.listColumns(tables[2]);
    assert.equal([columns.slice(1).map(({ name }) => name), columns[0].nullable, columns[1].type], [NAMES, false, "BLOB"]);
    assert.equal(await db.listColumns(tableOf("long_text")), columns);
    assert.equal(await db.listColumns(tableOf("long_tex_")), []);
    assert.is(await db.insert(tables[3], [{ [columns[0].name]: 9, c_int32: 9 }]), 1);
  });

  test(`${model}: an error has its SQLSTATE, an insert's has its row, and the connection goes on`, async () => {
    const error = await rejection(db.query("SELEC 1"));
    assert.instance(error, OdbcError);
    assert.equal([error.sqlState, error.nativeCode], ["42000", 700]);
    const values = Array.from({ length: 10_010 }, (_, i) => (i === 10_005 ? 2 ** 31 : i));
    const refusal = await rejection(db.insert(tableOf("faulty"), { time: values, c_int32: values }));
    assert.equal([refusal.sqlState, refusal.row], ["22003", 10_005]);
    assert.is((await db.query(select("faulty", ["c_int32"]))).rowCount, 10_005);
    assert.is((await rejection(db.query(select("typed", ["c_int32"]), [1]))).sqlState, "07002");
    await db.query(`DROP DATABASE ${database}`);
    await Promise.all([db.close(), db.close()]);
    assert.is((await rejection(db.query("SHOW VERSION"))).sqlState, "08003");
  });
}

test("a wrong password is 28000, and an unknown key a warning", async () => {
  assert.is((await rejection(connect(`Server=${REAL.host};Port=${REAL.port};PWD=wrong`))).sqlState, "28000");
  const warnings = [];
  await (await connect({ ...REAL, databse: "x" }, { onWarning: (warning) => warnings.push(warning) })).close();
  assert.equal(
    warnings.map(({ sqlState, message }) => [sqlState, message]),
    [["01S00", "The driver ignores the unknown key databse"]],
  );
});

test.run();
