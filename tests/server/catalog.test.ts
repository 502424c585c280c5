import { test } from "uvu";
import * as assert from "uvu/assert";
import type { FunctionName } from "../../host/node/bindings.ts";
import { type Connection, Driver, odbc } from "../support/driver.ts";

type Name = string | null;

const TYPES = ["BOOLEAN", "INT32", "INT64", "FLOAT", "DOUBLE", "TEXT", "STRING", "BLOB", "TIMESTAMP", "DATE"];
const database = `catalog_${process.pid}`;
const root = `root.${database}_tree`;
const DEVICES = ["`a-b`.`c.d`", "hall.pump", "pump_1", "pumpx1", root, "wide"];
const driver = Driver.real();
const table = driver.connect();
const tree = driver.connect("isTableModel=0");
const MODELS = [
  { keys: "", connection: table, catalog: database, quote: '"' },
  { keys: "isTableModel=0", connection: tree, catalog: root, quote: "`" },
];

/** Each name is followed by its length. */
const withLengths = (values: (Name | number)[]) =>
  values.flatMap((value) => (typeof value === "number" ? [value] : [value, value === null ? 0 : odbc.SQL_NTS]));

function ask(connection: Connection, name: FunctionName, values: (Name | number)[], statement = connection.statement()) {
  statement.ok(name, ...withLengths(values));
  return statement.fetchAll();
}

const tables = (connection: Connection, ...names: Name[]) => ask(connection, "SQLTablesW", names);
const columns = (connection: Connection, ...names: Name[]) => ask(connection, "SQLColumnsW", names);
const tableNames = (connection: Connection, ...names: Name[]) => tables(connection, ...names).map((row) => row[2]);

function typeInfo(connection: Connection, sqlType: number) {
  const statement = connection.statement();
  statement.ok("SQLGetTypeInfoW", sqlType);
  return statement;
}

test.before(() => {
  table.query(`CREATE DATABASE ${database}`);
  table.query(`CREATE TABLE ${database}.wide (id STRING TAG, ${TYPES.map((type) => `c_${type} ${type} FIELD`).join()})`);
  for (const name of ["pumpx1", "pump_1"]) table.query(`CREATE TABLE ${database}.${name} (speed INT32 FIELD)`);
  tree.query(`CREATE DATABASE ${root}`);
  tree.query(`CREATE ALIGNED TIMESERIES ${root}.wide (${TYPES.map((type) => `c_${type.toLowerCase()} ${type}`).join()})`);
  for (const name of DEVICES.slice(0, -1)) {
    tree.query(`INSERT INTO ${name === root ? root : `${root}.${name}`} (time, speed, \`x.y\`) VALUES (1, 2.5, true)`);
  }
});

test.after(() => {
  table.query(`DROP DATABASE ${database}`);
  tree.query(`DROP DATABASE ${root}`);
});

for (const { keys, connection, catalog, quote } of MODELS) {
  const model = keys ? "tree" : "table";

  test(`${model} model: enumerations`, () => {
    assert.equal(
      tables(connection, "%", "", "", "").filter((row) => row[0] === catalog),
      [[catalog, null, null, null, null]],
    );
    assert.equal(tables(connection, "", "%", "", ""), []);
    const hasViews = tables(connection, "information_schema", null, "%", "VIEW").length > 0;
    const types = (hasViews ? ["TABLE", "VIEW"] : ["TABLE"]).map((type) => [null, null, null, type, null]);
    assert.equal(tables(connection, "", "", "", "%"), types);
  });

  test(`${model} model: patterns and type lists`, () => {
    const named = (pattern: string, types: Name = null) => tableNames(connection, catalog, null, pattern, types);
    assert.equal(tables(connection, catalog, "", "wide", ""), [[catalog, null, "wide", "TABLE", null]]);
    assert.equal(named("pump_1"), ["pump_1", "pumpx1"]);
    assert.equal(named("pump\\_1"), ["pump_1"]);
    assert.equal(named("%x_"), ["pumpx1"]);
    assert.equal(named("WIDE"), keys ? [] : ["wide"]);
    for (const odd of ["' OR 'a' = 'a", "*", "**", "`", "%'\\", "a..b"]) assert.equal(named(odd), [], odd);
    for (const types of ["'VIEW', 'TABLE'", "table,VIEW", "%"]) assert.equal(named("wide", types), ["wide"]);
    assert.equal(named("wide", "VIEW,SYSTEM TABLE"), []);
    assert.equal(tables(connection, catalog, "dbo", "%", null), []);
    assert.ok(tables(connection, "%", null, null, "TABLE").some((row) => row[0] === catalog && row[2] === "wide"));
  });

  test(`${model} model: SQL_ATTR_METADATA_ID`, () => {
    const statement = connection.statement().set(odbc.SQL_ATTR_METADATA_ID, odbc.SQL_TRUE);
    const rows = ask(connection, "SQLTablesW", [catalog, "", `${quote}pump_1${quote} `, null], statement);
    assert.equal(rows, [[catalog, null, "pump_1", "TABLE", null]]);
  });

  test(`${model} model: the key is the time and the tags`, () => {
    const time = keys ? "Time" : "time";
    const key = keys ? [time] : [time, "id"];
    const wide = [catalog, null, "wide"];
    assert.equal(
      ask(connection, "SQLPrimaryKeysW", wide),
      key.map((name, i) => [...wide, name, i + 1, "PRIMARY"]),
    );
    const unknown = [null, null, null, null];
    assert.equal(ask(connection, "SQLStatisticsW", [...wide, odbc.SQL_INDEX_UNIQUE, odbc.SQL_ENSURE]), [
      [...wide, null, null, null, odbc.SQL_TABLE_STAT, null, null, ...unknown],
      ...key.map((name, i) => [...wide, 0, null, "PRIMARY", odbc.SQL_INDEX_OTHER, i + 1, name, ...unknown]),
    ]);
    const special = (name: string, nullable: number, kind = odbc.SQL_BEST_ROWID) =>
      ask(connection, "SQLSpecialColumnsW", [kind, catalog, "", name, odbc.SQL_SCOPE_CURROW, nullable]);
    assert.equal(
      special("wide", odbc.SQL_NULLABLE).map((row) => row[1]),
      key,
    );
    assert.equal(
      special("wide", odbc.SQL_NO_NULLS).map((row) => row[1]),
      keys ? key : [],
    );
    assert.equal(special("pump_1", odbc.SQL_NO_NULLS), [
      [odbc.SQL_SCOPE_SESSION, time, odbc.SQL_BIGINT, "TIMESTAMP", 19, 8, 0, odbc.SQL_PC_NOT_PSEUDO],
    ]);
    assert.equal(special("wide", odbc.SQL_NULLABLE, odbc.SQL_ROWVER), []);
  });

  test(`${model} model: a key's table is named, not matched`, () => {
    const keyed = (name: string, statement = connection.statement()) =>
      ask(connection, "SQLPrimaryKeysW", [catalog, "", name], statement).map((row) => row[2]);
    assert.equal(keyed("pump_1"), ["pump_1"]);
    for (const name of ["%", "", "missing", "*"]) assert.equal(keyed(name), [], name);
    assert.equal(keyed(`${quote}pump_1${quote}`, connection.statement().set(odbc.SQL_ATTR_METADATA_ID, odbc.SQL_TRUE)), [
      "pump_1",
    ]);
  });

  test(`${model} model: a column pattern keeps the ordinal`, () => {
    const speed = columns(connection, catalog, null, "pump\\_1", "sp%");
    assert.equal(
      speed.map((row) => [row[3], row[16], row[17]]),
      [["speed", keys ? 3 : 2, "YES"]],
    );
    const [time] = columns(connection, catalog, null, "wide", null);
    assert.equal([time[3], time[5], time[10], time[17]], [keys ? "Time" : "time", "TIMESTAMP", odbc.SQL_NO_NULLS, "NO"]);
  });

  for (const options of ["", "timestamps=datetime;widetext=1;textsize=77"]) {
    test(`${model} model: SQLColumns, SQLDescribeCol and SQLGetTypeInfo agree (${options})`, () => {
      const other = driver.connect(`${keys};${options}`);
      const listed = columns(other, catalog, null, "wide", "%");
      const described = other.exec(`SELECT * FROM ${quote}${catalog}${quote}.${quote}wide${quote}`).columns();
      assert.equal(new Set(listed.map((row) => row[5])), new Set(TYPES));
      assert.equal(
        listed.map((row) => [row[3], row[4], row[6], row[16]]),
        described.map(({ name, type, size }, i) => [name.split(".").at(-1), type, size, i + 1]),
      );
      const known = typeInfo(other, odbc.SQL_ALL_TYPES).fetchAll();
      for (const row of listed)
        assert.ok(known.some(([name, type, size]) => name === row[5] && type === row[4] && size === row[6]));
    });
  }
}

test("without a catalog, the current one is searched", () => {
  assert.equal(tableNames(driver.connect(`database=${database}`), null, null, null, null), ["pump_1", "pumpx1", "wide"]);
});

test("tree model: every listed device can be queried by its listed names", () => {
  const quoted = (name: unknown) => `\`${String(name).replaceAll("`", "``")}\``;
  assert.equal(tableNames(tree, root, null, "%", null), DEVICES);
  assert.equal(tableNames(tree, root, null, "hall.%", null), ["hall.pump"]);
  for (const device of DEVICES.slice(0, -1)) {
    const names = columns(tree, root, null, device.replaceAll("_", "\\_"), null).map((row) => row[3]);
    assert.equal(names, ["Time", "x.y", "speed"]);
    assert.equal(tree.query(`SELECT ${names.map(quoted).join()} FROM ${quoted(root)}.${quoted(device)}`), [[1n, true, 2.5]]);
  }
});

test("tree model: SQLColumns takes an unescaped _ as a wildcard, even if a device has that very name", () => {
  const devices = (pattern: string) => columns(tree, root, null, pattern, "speed").map((row) => row[2]);
  assert.equal(devices("pump_1"), ["pump_1", "pumpx1"]);
  assert.equal(devices("pump\\_1"), ["pump_1"]);
  assert.equal(devices("pump__"), ["pump_1", "pumpx1"]);
  assert.equal(devices("pump_1%"), ["pump_1", "pumpx1"]);
  assert.equal(devices("hall_pump"), ["hall.pump"]);
});

test("tree model: SQLColumns for one device sends the server no wildcard but that for its measurements", () => {
  const texts = (...labels: string[]) => Object.fromEntries(labels.map((label) => [label, "TEXT"]));
  // The scripted server refuses every other statement.
  const scripted = new Driver();
  scripted.server
    .on("SHOW DATABASES", { columns: texts("Database"), rows: [["root.other"], ["root.sg"]] })
    .on("SHOW DEVICES root.`sg`.`pump_1`", { columns: texts("Device"), rows: [["root.sg.pump_1"]] })
    .on("SHOW TIMESERIES root.`sg`.`pump_1`.*", {
      columns: texts("Timeseries", "DataType"),
      rows: [["root.sg.pump_1.s", "FLOAT"]],
    });
  const rows = columns(scripted.connect("isTableModel=0"), "root.sg", null, "pump\\_1", null);
  assert.equal(
    rows.map((row) => row[3]),
    ["Time", "s"],
  );
});

test("tree model: the columns of many devices, over several pages", () => {
  const many = `${root}_many`;
  const measurements = Array.from({ length: 30 }, (_, i) => `m${i + 10}`);
  const devices = Array.from({ length: 40 }, (_, i) => `d${i + 10}`);
  tree.query(`CREATE DATABASE ${many}`);
  try {
    for (const name of devices) tree.query(`CREATE ALIGNED TIMESERIES ${many}.${name} (${measurements.join(" INT32,")} INT32)`);
    const expected = devices.flatMap((device) => ["Time", ...measurements].map((name) => `${device}.${name}`));
    assert.equal(
      columns(tree, many, null, null, null).map((row) => `${row[2]}.${row[3]}`),
      expected,
    );
  } finally {
    tree.query(`DROP DATABASE ${many}`);
  }
});

test("the type list is ordered, and has the rows by which clients size parameters", () => {
  const codes = typeInfo(table, odbc.SQL_ALL_TYPES)
    .fetchAll()
    .map((row) => Number(row[1]));
  assert.equal(
    codes,
    [...codes].sort((a, b) => a - b),
  );
  const probed = [odbc.SQL_VARCHAR, odbc.SQL_WVARCHAR, odbc.SQL_VARBINARY, odbc.SQL_TYPE_TIMESTAMP];
  const firstRows = probed.map((type) => typeInfo(table, type).fetchAll()[0]);
  assert.equal(
    firstRows.map(([name, , size]) => `${name} ${size}`),
    ["STRING 4000", "STRING 4000", "BLOB 65535", "TIMESTAMP 23"],
  );
  assert.equal(typeInfo(table, odbc.SQL_GUID).fetchAll(), []);
});

test("every listed type is a cast target", () => {
  for (const [name] of typeInfo(table, odbc.SQL_ALL_TYPES).fetchAll()) {
    assert.equal(table.query(`SELECT CAST(c_string AS ${name}) FROM ${database}.wide`), []);
  }
});

test("an ODBC 2 program gets the old codes and column names", () => {
  const statement = typeInfo(Driver.real({ odbcVersion: odbc.SQL_OV_ODBC2 }).connect(), odbc.SQL_DATE);
  assert.is(statement.columns()[2].name, "PRECISION");
  assert.equal(
    statement.fetchAll().map((row) => row.slice(0, 2)),
    [["DATE", odbc.SQL_DATE]],
  );
});

const NAMES = [database, "", "wide"];
const named = (prefix: string) => `${prefix}_CAT/${prefix}_QUALIFIER ${prefix}_SCHEM/${prefix}_OWNER ${prefix}_NAME`;
const SIZES = "DATA_TYPE TYPE_NAME COLUMN_SIZE/PRECISION BUFFER_LENGTH/LENGTH DECIMAL_DIGITS/SCALE";
const FACTS = `${SIZES} NUM_PREC_RADIX/RADIX NULLABLE REMARKS COLUMN_DEF SQL_DATA_TYPE SQL_DATETIME_SUB CHAR_OCTET_LENGTH ORDINAL_POSITION IS_NULLABLE`;
const GRANT = "GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE";
/** A label is written ODBC 3/ODBC 2 where they differ. */
// prettier-ignore
const RESULTS: [FunctionName, (Name | number)[], rows: number, labels: string][] = [
  ["SQLTablesW", [...NAMES, ""], 1, `${named("TABLE")} TABLE_TYPE REMARKS`],
  ["SQLColumnsW", [...NAMES, "id"], 1, `${named("TABLE")} COLUMN_NAME ${FACTS}`],
  ["SQLPrimaryKeysW", NAMES, 2, `${named("TABLE")} COLUMN_NAME KEY_SEQ PK_NAME`],
  ["SQLStatisticsW", [...NAMES, odbc.SQL_INDEX_ALL, odbc.SQL_QUICK], 3, `${named("TABLE")} NON_UNIQUE INDEX_QUALIFIER INDEX_NAME TYPE ORDINAL_POSITION/SEQ_IN_INDEX COLUMN_NAME ASC_OR_DESC/COLLATION CARDINALITY PAGES FILTER_CONDITION`],
  ["SQLSpecialColumnsW", [odbc.SQL_BEST_ROWID, ...NAMES, odbc.SQL_SCOPE_SESSION, odbc.SQL_NULLABLE], 2, `SCOPE COLUMN_NAME ${SIZES} PSEUDO_COLUMN`],
  ["SQLForeignKeysW", [...NAMES, ...NAMES], 0, `${named("PKTABLE")} PKCOLUMN_NAME ${named("FKTABLE")} FKCOLUMN_NAME KEY_SEQ UPDATE_RULE DELETE_RULE FK_NAME PK_NAME DEFERRABILITY`],
  ["SQLProceduresW", NAMES, 0, `${named("PROCEDURE")} NUM_INPUT_PARAMS NUM_OUTPUT_PARAMS NUM_RESULT_SETS REMARKS PROCEDURE_TYPE`],
  ["SQLProcedureColumnsW", [...NAMES, "%"], 0, `${named("PROCEDURE")} COLUMN_NAME COLUMN_TYPE ${FACTS}`],
  ["SQLTablePrivilegesW", NAMES, 0, `${named("TABLE")} ${GRANT}`],
  ["SQLColumnPrivilegesW", [...NAMES, "%"], 0, `${named("TABLE")} COLUMN_NAME ${GRANT}`],
];

test("every result has ODBC's columns, by their names in ODBC 3 and 2", () => {
  const old = Driver.real({ odbcVersion: odbc.SQL_OV_ODBC2 }).connect();
  for (const [name, values, rows, labels] of RESULTS) {
    for (const connection of [table, old]) {
      const statement = connection.statement();
      assert.is(ask(connection, name, values, statement).length, rows, name);
      const expected = labels.split(" ").map((label) => label.split("/").at(connection === old ? -1 : 0));
      assert.equal(
        statement.columns().map((column) => column.name),
        expected,
      );
    }
  }
});

test("with SQL_ATTR_METADATA_ID, a null catalog is HY009", () => {
  const statement = table.statement().set(odbc.SQL_ATTR_METADATA_ID, odbc.SQL_TRUE);
  for (const [name, values] of RESULTS) {
    assert.is(
      statement.fails(name, ...withLengths(values.map((value) => (value === database ? null : value)))).state,
      "HY009",
      name,
    );
  }
});

test("a bad argument has its own SQLSTATE", () => {
  const noTable = [database, "", null];
  const faults: [string, FunctionName, (Name | number)[]][] = [
    ["HY004", "SQLGetTypeInfoW", [77]],
    ["HY009", "SQLPrimaryKeysW", noTable],
    ["HY009", "SQLStatisticsW", [...noTable, 0, 0]],
    ["HY009", "SQLSpecialColumnsW", [odbc.SQL_BEST_ROWID, ...noTable, 0, 0]],
    ["HY009", "SQLForeignKeysW", [...noTable, ...noTable]],
    ["HY009", "SQLColumnPrivilegesW", [...noTable, "%"]],
    ["HY097", "SQLSpecialColumnsW", [3, ...NAMES, 0, 0]],
    ["HY098", "SQLSpecialColumnsW", [odbc.SQL_ROWVER, ...NAMES, 3, 0]],
    ["HY099", "SQLSpecialColumnsW", [odbc.SQL_BEST_ROWID, ...NAMES, 0, 2]],
    ["HY100", "SQLStatisticsW", [...NAMES, 2, 0]],
    ["HY101", "SQLStatisticsW", [...NAMES, 0, 2]],
  ];
  for (const [state, name, values] of faults) assert.is(table.statement().fails(name, ...withLengths(values)).state, state, name);
  assert.equal(typeInfo(table, odbc.SQL_INTERVAL_DAY).fetchAll(), []);
});

test.run();
