import { test } from "uvu";
import * as assert from "uvu/assert";
import { odbc } from "../support/driver.ts";
import { checkSystemData } from "./support/system-data.ts";

const { table } = checkSystemData("mono").databases;

test("once .NET has had its two tries, the catalog lists the key again", () => {
  const { connection, catalog } = table;
  connection.query(`CREATE TABLE ${catalog}.valves (site STRING TAG, turns INT32 FIELD)`);
  const keyRows = () => {
    const statement = connection.statement();
    statement.ok("SQLPrimaryKeysW", catalog, odbc.SQL_NTS, null, 0, "valves", odbc.SQL_NTS);
    return statement.fetchAll().length;
  };
  const result = connection.exec(`SELECT time FROM ${catalog}.valves`);
  assert.is(keyRows(), 2);
  const SQL_CA_SS_COLUMN_KEY = 1212;
  result.ok("SQLColAttribute", 1, SQL_CA_SS_COLUMN_KEY, null, 0, null, connection.driver.buffer(8));
  assert.equal([keyRows(), keyRows(), keyRows()], [0, 0, 2]);
});

test.run();
