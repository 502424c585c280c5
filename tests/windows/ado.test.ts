import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../../scripts/system/paths.ts";
import { windowsPath } from "../../scripts/system/wine.ts";
import { linesOf } from "../native/support/client-checks.ts";
import { Driver } from "../support/driver.ts";
import { COLUMN_NAMES, COLUMNS, createTable, MODELS } from "../support/ten-types.ts";
import { dataSourceKeys, driverKeys, Machine } from "./support/machine.ts";

const SCRIPT = windowsPath(join(ROOT, "tests/windows/clients/ado.vbs"));
/** E_NOTIMPL, as VBScript reports it. When Wine gains one of these calls, its step fails here and can check values. */
const WINE_LACKS_IT = "1BD";
const FAILED = "80004005";
/** ADO's DataTypeEnum. Wine's MSDASQL does not know SQL_BIT, and calls it an integer. */
const ADO_TYPES = {
  BLOB: 128,
  BOOLEAN: 3,
  DATE: 133,
  DOUBLE: 5,
  FLOAT: 4,
  INT32: 3,
  INT64: 20,
  STRING: 129,
  TEXT: 129,
  TIMESTAMP: 20,
};

const machine = new Machine();
machine.writeRegistry(
  driverKeys(),
  ...MODELS.map(({ model }) => dataSourceKeys("HKEY_CURRENT_USER", model, { ISTABLEMODEL: model === "table" ? "1" : "0" })),
);

for (const { model, keys, catalogOf } of MODELS) {
  test(`${model} model: ADO opens a DSN through MSDASQL, writes all ten types and describes them`, () => {
    const catalog = catalogOf("ado");
    const table = `${catalog}.readings`;
    const select = `SELECT time AS moment,${COLUMN_NAMES} FROM ${table}`;
    const label = (name: string) => (model === "tree" ? `${table}.${name}` : name);
    const steps = [
      ["execute", `CREATE DATABASE ${catalog}`, "0"],
      ["execute", createTable(model, table), "0"],
      ["execute", `INSERT INTO ${table} (time,${COLUMN_NAMES}) VALUES (1,${COLUMNS.map(({ literal }) => literal)})`, "0"],
      ["execute", "nonsense", FAILED],
      // It describes the columns, and then cannot fetch.
      [
        "open",
        select,
        [
          WINE_LACKS_IT,
          `moment:${ADO_TYPES.TIMESTAMP}`,
          ...COLUMNS.map(({ name, type }) => `${label(name)}:${ADO_TYPES[type]}`),
        ].join(" "),
      ],
      ["tables", "-", WINE_LACKS_IT],
      ["parameter", `INSERT INTO ${table} (time,c_int32) VALUES (2,?)`, WINE_LACKS_IT],
    ];
    const request = `Provider=MSDASQL.1;Persist Security Info=False;Data Source=${model}`;
    const result = machine.run("cscript", ["//nologo", SCRIPT, request, ...steps.flatMap(([name, sql]) => [name, sql])]);
    const connection = Driver.real().connect(keys);
    try {
      assert.equal(
        linesOf(result),
        steps.map(([name, , output]) => `${name} ${output}`),
      );
      assert.equal(connection.query(select), [[1n, ...COLUMNS.map(({ value }) => value)]]);
    } finally {
      connection.query(`DROP DATABASE ${catalog}`);
    }
  });
}

test.run();
