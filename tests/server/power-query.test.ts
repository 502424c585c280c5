/** Power Query's calls and SQL, as far as they are known, with the connector's keys. See docs/reference/tested.md. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { connectorKeys, members } from "../support/connector.ts";
import { Driver, failureOf, odbc } from "../support/driver.ts";
import { claimedBits, numberInfo, textInfo } from "../support/info.ts";
import { execWith, typed } from "../support/parameters.ts";
import { COLUMN_NAMES, COLUMNS, createTable, MODELS, STAMP } from "../support/ten-types.ts";

const { SQL_NTS } = odbc;
const driver = Driver.real({ odbcVersion: odbc.SQL_OV_ODBC3 });
const STAMP_TEXT = `${new Date(Number(STAMP)).toISOString().replace("T", " ").slice(0, -1)}000000`;
const stamp = (text: string) => typed(text, odbc.SQL_C_TYPE_TIMESTAMP);
const whole = (value: number) => typed(value, odbc.SQL_C_SLONG, odbc.SQL_INTEGER);

/** Names are written in brackets, and `[pumps]` after FROM or JOIN gets its database. */
type Shape = [name: string, sql: string, parameters: unknown[], rows: unknown[][]];

// prettier-ignore
const IMPORT: Shape[] = [
  ["a preview", "select [site], [rpm] from [pumps] order by [Time] limit 2", [], [["北", 10], ["北", 20]]],
  ["a page", "select [rpm] from [pumps] order by [rpm] limit 2 offset 1", [], [[20], [30]]],
  ["skipped rows", "select [rpm] from [pumps] order by [rpm] offset 3", [], [[40]]],
  ["a row count", "select count(1) as [C1] from [pumps]", [], [[4n]]],
  ["a range", "select min([rpm]) as [C1], max([rpm]) as [C2] from [pumps]", [], [[10, 40]]],
  ["a text filter", "select [rpm] from [pumps] where [site] = ? and not [flow] is null", ["北"], [[10]]],
  ["a pattern", "select [rpm] from [pumps] where [site] like ? {escape '\\'} order by [rpm]", ["%'s%"], [[30], [40]]],
  [
    "a filter with fractions of a second",
    "select [Time], [rpm] from [pumps] where [Time] > ? and [Time] <= {ts '2026-02-01 00:00:00'}",
    [stamp(`2026-01-01 00:00:00.${"2".padEnd(members.Capabilities.FractionalSecondsScale, "5")}`)],
    [["2026-01-01 00:00:00.500000000", 20]],
  ],
  [
    "a converted column",
    "select [rpm] from [pumps] where { fn convert([rpm], SQL_DOUBLE) } > ? and cast([rpm] as INT64) < ?",
    [20.5, 40n],
    [[30]],
  ],
  [
    "nested filters and renamed columns",
    `select [OTBL].[C1] as [C2], [OTBL].[Time] from (
       select [ITBL].[Time], [ITBL].[rpm] as [C1] from (
         select [_].[Time], [_].[site], [_].[rpm] from [pumps] as [_] where [_].[rpm] in (?, ?, ?)
       ) as [ITBL] where [ITBL].[site] <> ? or [ITBL].[rpm] = ?
     ) as [OTBL] where not [C1] is null and [OTBL].[Time] < ? order by [C2] desc limit 1000001`,
    [whole(10), whole(20), whole(30), "北", whole(10), stamp("2027-01-01 00:00:00")],
    [[30, "2026-02-02 00:00:00.000000000"], [10, "2026-01-01 00:00:00.250000000"]],
  ],
  ["a probe for columns", "select * from (select [site], [rpm] from [pumps]) as [_] where 0 = 1", [], []],
];

/** The steps that Microsoft's page on testing an ODBC connector asks to try, less those above. */
// prettier-ignore
const EDITOR_STEPS: Shape[] = [
  ...COLUMNS.filter(({ type }) => type !== "BLOB").map(({ type, name, value, cType }): Shape => [
    `an equality filter on ${type}`,
    `select [c_int32] from (select [c_int32], [${name}] as [C1] from [all_types]) as [_] where [_].[C1] = ? and [_].[C1] is not null`,
    [type === "TIMESTAMP" ? stamp(STAMP_TEXT) : cType === odbc.SQL_C_CHAR ? value : typed(value, cType, type === "INT32" ? odbc.SQL_INTEGER : type === "INT64" ? odbc.SQL_BIGINT : cType)],
    [[-7]],
  ]),
  ["a filter for nulls", "select [rpm] from (select [rpm], [flow] from [pumps]) as [_] where [_].[flow] is null", [], [[20]]],
  ["an inequality that keeps nulls", "select [rpm] from [pumps] where [flow] <> ? or [flow] is null order by [rpm]", [2.5], [[10], [20], [40]]],
  [
    "a column from two others",
    "select [C1] from (select [rpm], { fn convert([rpm], SQL_DOUBLE) } + [flow] as [C1] from [pumps]) as [_] order by [rpm] limit 2",
    [],
    [[11.5], [null]],
  ],
  [
    "joined texts",
    `select case when [site] is null then null else { fn concat({ fn concat([site], ?) }, [site]) } end as [C1]
     from [pumps] order by [rpm] desc limit 1`,
    ["/"],
    [["it's/it's"]],
  ],
  ["a sort on two columns", "select [rpm] from [pumps] order by [site], [rpm] desc limit 1000", [], [[40], [30], [20], [10]]],
  [
    "groups of two columns",
    `select [site], [C1], count(1) as [C2] from (select [site], { fn dayofmonth([Time]) } as [C1] from [pumps]) as [ITBL]
     group by [site], [C1] order by [site], [C1]`,
    [],
    [["it's", 2, 1n], ["it's", 3, 1n], ["北", 1, 2n]],
  ],
];

// prettier-ignore
const DIRECT_QUERY: Shape[] = [
  [
    "a measure with COALESCE",
    "select sum([C1]) as [C2] from (select coalesce([flow], ?) as [C1] from (select [flow] from [pumps]) as [_]) as [ITBL]",
    [10],
    [[17.5]],
  ],
  [
    "a distinct count that counts the blank",
    "select count(distinct([flow])) + max(case when [flow] is null then ? else ? end) as [C1] from (select [flow] from [pumps]) as [ITBL]",
    [whole(1), whole(0)],
    [[4n]],
  ],
  [
    "a sort that puts blanks first",
    `select [flow] from (
       select [flow], case when [flow] is not null then [flow] else ? end as [C1], case when [flow] is null then ? else ? end as [C2]
       from (select [flow] from [pumps] group by [flow]) as [ITBL]
     ) as [ITBL] order by [ITBL].[C1], [ITBL].[C2] limit 501`,
    [0, whole(0), whole(1)],
    [[null], [1.5], [2.5], [3.5]],
  ],
  [
    "a time axis with a stand-in for blanks",
    `select [Time], [C1] from (
       select [Time], [C1], case when [Time] is not null then [Time] else ? end as [C2]
       from (select [Time], avg([flow]) as [C1] from [pumps] where [Time] >= ? group by [Time]) as [ITBL] where not [C1] is null
     ) as [ITBL] order by [C2] desc limit 3502`,
    [stamp("1899-12-28 00:00:00"), stamp("2026-02-01 00:00:00")],
    [["2026-02-03 00:00:00.000000000", 3.5], ["2026-02-02 00:00:00.000000000", 2.5]],
  ],
  [
    "a ratio that avoids zero",
    `select [site], case when [C2] = ? then null else [C1] / [C2] end as [C3] from (
       select [site], sum({ fn convert([rpm], SQL_DOUBLE) }) as [C1], sum([flow] - ?) as [C2] from [pumps] group by [site]
     ) as [ITBL] order by [site] limit 1000001`,
    [0, 1.5],
    [["it's", 70 / 3], ["北", null]],
  ],
  [
    "a filter on a measure",
    `select [site] from (select [site], max([rpm]) as [C1] from [pumps] group by [site]) as [ITBL]
     where [C1] > ? and [C1] is not null limit 1000001`,
    [whole(20)],
    [["it's"]],
  ],
  [
    "a measure by a column",
    `select [site], [C1] from (select [site], sum([flow]) as [C1] from [pumps] group by [site]) as [ITBL]
     where not [C1] is null order by [C1] desc limit 1000001`,
    [],
    [["it's", 6], ["北", 1.5]],
  ],
  ["a slicer", "select distinct [site] from [pumps] order by [site] limit 101", [], [["it's"], ["北"]]],
  ["a distinct count", "select count(1) as [C1] from (select [site] from [pumps] group by [site]) as [ITBL]", [], [[2n]]],
  [
    "a count with nulls",
    "select count([flow]) + max(case when [flow] is null then ? else ? end) as [C1] from [pumps]",
    [whole(1), whole(0)],
    [[4n]],
  ],
  [
    "a date hierarchy",
    `select [C1], [C2], avg([rpm]) as [C3] from (
       select { fn year([Time]) } as [C1], { fn month([Time]) } as [C2], [rpm] from [pumps] where [Time] >= ?
     ) as [ITBL] group by [C1], [C2] order by [C2] limit 1000001`,
    [stamp("2026-01-01 00:00:00")],
    [[2026, 1, 15], [2026, 2, 35]],
  ],
  [
    "a filter with functions",
    `select [Time], [rpm] from (select [Time], [rpm] from [pumps]) as [_]
     where { fn month([Time]) } = ? and { fn left({ fn ucase(?) }, ?) } = ? order by [rpm] limit 1`,
    [whole(2), "abc", whole(1), "A"],
    [["2026-02-02 00:00:00.000000000", 30]],
  ],
];

// prettier-ignore
const JOINS: Shape[] = [
  [
    "a relationship",
    `select [region], sum({ fn convert([rpm], SQL_DOUBLE) }) as [C1] from (
       select [OTBL].[rpm], [ITBL].[region]
       from (select [site], [rpm] from [pumps] where [rpm] in (?, ?, ?)) as [OTBL]
       inner join (select [site], [region] from [sites]) as [ITBL] on ([OTBL].[site] = [ITBL].[site])
     ) as [ITBL] group by [region] order by [region] limit 1000001`,
    [whole(10), whole(20), whole(40)],
    [["north", 30], ["south", 40]],
  ],
  [
    "a join that matches nulls",
    `select count(1) from [pumps] as [OTBL] inner join [pumps] as [ITBL]
     on ([OTBL].[flow] = [ITBL].[flow] and [OTBL].[flow] is not null or [OTBL].[flow] is null and [ITBL].[flow] is null)`,
    [],
    [[4n]],
  ],
];

for (const { model, catalogOf } of MODELS) {
  const catalog = catalogOf("power_query");
  const connection = driver.newConnection();
  connection.ok("SQLSetConnectAttrW", odbc.SQL_ATTR_LOGIN_TIMEOUT, 15, 0);
  connection.connect(`server=${process.env.IOTDB_TEST_SERVER};${connectorKeys(model)};UID=root;PWD=root`);
  const mark = textInfo(connection, odbc.SQL_IDENTIFIER_QUOTE_CHAR);
  const separator = textInfo(connection, odbc.SQL_CATALOG_NAME_SEPARATOR);
  const spell = (sql: string) =>
    sql.replace(/(from|join|into) \[/g, `$1 [${catalog}]${separator}[`).replace(/\[([^\]]+)\]/g, `${mark}$1${mark}`);
  const statement = () => connection.statement().set(odbc.SQL_ATTR_QUERY_TIMEOUT, 600);
  const list = (name: "SQLTables" | "SQLColumns" | "SQLPrimaryKeys" | "SQLForeignKeys", ...names: (string | null)[]) => {
    const listing = statement();
    listing.ok(name, ...names.flatMap((text) => [text, text === null ? 0 : SQL_NTS]));
    return listing.fetchAll();
  };

  test.before(() => {
    connection.query(`CREATE DATABASE ${catalog}`);
    connection.query(createTable(model, `${catalog}.all_types`));
    connection.query(
      spell(`insert into [all_types] (time, ${COLUMN_NAMES}) values (${STAMP}, ${COLUMNS.map(({ literal }) => literal)})`),
    );
    if (model === "table") {
      connection.query(`CREATE TABLE ${catalog}.pumps (site STRING TAG, rpm INT32 FIELD, flow DOUBLE FIELD)`);
      connection.query(`CREATE TABLE ${catalog}.sites (site STRING TAG, region STRING FIELD)`);
      connection.query(spell("insert into [sites] (time, site, region) values (1, '北', 'north'), (1, 'it''s', 'south')"));
    } else connection.query(`CREATE ALIGNED TIMESERIES ${catalog}.pumps (site STRING, rpm INT32, flow DOUBLE)`);
    connection.query(
      spell(`insert into [pumps] (time, site, rpm, flow) values
        ({ts '2026-01-01 00:00:00.25'}, '北', 10, 1.5), ({ts '2026-01-01 00:00:00.5'}, '北', 20, null),
        ({ts '2026-02-02 00:00:00'}, 'it''s', 30, 2.5), ({ts '2026-02-03 00:00:00'}, 'it''s', 40, 3.5)`),
    );
  });
  test.after(() => void connection.query(`DROP DATABASE ${catalog}`));

  test(`${model}: the questions after connecting`, () => {
    const text = (type: number) => textInfo(connection, type);
    assert.equal([odbc.SQL_DRIVER_ODBC_VER, odbc.SQL_DBMS_NAME, odbc.SQL_SPECIAL_CHARACTERS].map(text), [
      "03.80",
      "Apache IoTDB",
      "",
    ]);
    for (const type of [odbc.SQL_DRIVER_VER, odbc.SQL_DBMS_VER]) assert.match(text(type), /^\d\d\.\d\d\.\d{4}/);
    assert.equal(
      [180, 1750].map((type) => numberInfo(connection, type)),
      [0, 0],
    );
    const [name, length] = [driver.buffer(64), driver.buffer(4)];
    connection.ok("SQLGetConnectAttrW", odbc.SQL_ATTR_CURRENT_CATALOG, null, 0, length);
    connection.ok("SQLGetConnectAttrW", odbc.SQL_ATTR_CURRENT_CATALOG, name, length.i32() + 2, null);
    assert.is(name.wideText(), "");
  });

  test(`${model}: the answers that folding depends on`, () => {
    const missing = (type: number, prefix: string, bits: string) =>
      bits.split(" ").filter((bit) => !claimedBits(connection, type, prefix).includes(bit));
    assert.equal(missing(odbc.SQL_SQL92_PREDICATES, "SQL_SP_", "COMPARISON IN ISNULL ISNOTNULL LIKE BETWEEN"), []);
    assert.equal(missing(odbc.SQL_AGGREGATE_FUNCTIONS, "SQL_AF_", "AVG COUNT MAX MIN SUM DISTINCT ALL"), []);
    assert.equal(missing(odbc.SQL_SQL92_VALUE_EXPRESSIONS, "SQL_SVE_", "CASE CAST COALESCE NULLIF"), []);
    assert.equal(missing(odbc.SQL_CONVERT_FUNCTIONS, "SQL_FN_CVT_", "CONVERT"), []);
    assert.is(numberInfo(connection, odbc.SQL_GROUP_BY), odbc.SQL_GB_GROUP_BY_CONTAINS_SELECT);
    assert.is(textInfo(connection, odbc.SQL_COLUMN_ALIAS), "Y");
    // With no join claimed, an import merges devices itself.
    const joins = claimedBits(connection, odbc.SQL_SQL92_RELATIONAL_JOIN_OPERATORS, "SQL_SRJO_");
    assert.ok(model === "table" ? joins.includes("INNER_JOIN") : joins.length === 0);
  });

  test(`${model}: the navigator lists a table and loads it`, () => {
    assert.ok(list("SQLTables", "%", "", "", "").some(([name]) => name === catalog));
    const tables = list("SQLTables", catalog.replaceAll("_", "\\_"), "", "", "TABLE,VIEW");
    assert.equal(tables[0].slice(0, 4), [catalog, null, "all_types", "TABLE"]);
    const columns = list("SQLColumns", catalog, null, "all\\_types", null);
    // Reports hold these names.
    const time = model === "tree" ? "Time" : "time";
    assert.equal(
      columns.map((row) => row[3]),
      [time, ...COLUMN_NAMES],
    );
    assert.equal(
      list("SQLPrimaryKeys", catalog, null, "all_types").map((row) => row[3]),
      [time],
    );
    assert.equal(list("SQLForeignKeys", null, null, null, catalog, null, "all_types"), []);

    const typeList = statement();
    typeList.ok("SQLGetTypeInfoW", odbc.SQL_ALL_TYPES);
    const types = typeList.fetchAll();
    for (const [, , , name, code, typeName] of columns) {
      const type = types.find((row) => row[0] === typeName && row[1] === code);
      assert.ok(type && (type[2] as number) > 0 && type[8] !== odbc.SQL_PRED_NONE, `${name}`);
    }

    const result = statement().exec(spell(`select ${columns.map((row) => `[${row[3]}]`)} from [all_types] limit 1000`));
    assert.equal(
      result.columns().map(({ type }) => type),
      columns.map((row) => row[4]),
    );
    assert.is(columns[0][4], odbc.SQL_TYPE_TIMESTAMP);
    assert.equal(result.fetchAll(), [
      [STAMP_TEXT, ...COLUMNS.map(({ type, value }) => (type === "TIMESTAMP" ? STAMP_TEXT : value))],
    ]);
    assert.is(result.call("SQLMoreResults"), odbc.SQL_NO_DATA);
  });

  for (const [name, sql, parameters, rows] of [
    ...IMPORT,
    ...EDITOR_STEPS,
    ...DIRECT_QUERY,
    ...(model === "table" ? JOINS : []),
  ]) {
    test(`${model}: ${name}`, () => assert.equal(execWith(statement(), spell(sql), ...parameters).fetchAll(), rows));
  }

  test(`${model}: a refused query leaves the connection usable`, () => {
    assert.is(failureOf(() => connection.query(spell("select [rpm] from [pumps] order rpm"))).state, "42000");
    assert.equal(connection.query(spell("select count([rpm]) from [pumps]")), [[4n]]);
  });
}

test.run();
