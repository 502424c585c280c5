/** Standard SQL on a table and a device that the server describes, so that binder, planner and finisher are all reached. */
import { test } from "uvu";
import { odbc, type Statement } from "../../support/driver.ts";
import { Campaign } from "../../support/fuzz/campaign.ts";
import { type Grammar, textMaker } from "../../support/fuzz/grammar.ts";
import { MODELS } from "../../support/fuzz/plant.ts";
import { Random } from "../../support/fuzz/random.ts";
import { METERS, openMeters } from "../../support/meters.ts";
import { bindRows } from "../../support/parameters.ts";
import { scaled } from "../../support/soak.ts";

// prettier-ignore
const GRAMMAR: Grammar = {
  statement: ["<query>", "<query>", "<query>", "<query>", "<query>", "<query>", "SELECT <constant> , <constant>", "<query> ; <query>", "EXPLAIN <query>",
    "WITH q AS ( <rows> ) SELECT <value> FROM q <where>", "<rows> UNION <rows> ORDER BY 1", "DELETE FROM <table> WHERE <test>",
    "INSERT INTO <table> ( time , n , d ) VALUES ( <constant> , <constant> , <constant> )", "UPDATE <table> SET s = <value> <where>"],
  query: ["SELECT <distinct> <value> AS v , <value> FROM <source> <where> <order> <limit>", "SELECT <aggregate> , <aggregate> FROM <source> <where>",
    "SELECT <value> AS v , <aggregate> FROM <source> <where> GROUP BY 1 <having> <limit>", "SELECT s , count ( DISTINCT <value> ) FROM <source> GROUP BY s ORDER BY 2"],
  rows: ["SELECT * FROM <table>", "SELECT <distinct> * FROM <source> <where> <order> <limit>",
    "SELECT time , <number> AS n , big , x , <text> s , ok , d , <moment> AS at FROM <source> <where>"],
  source: ["<table>", "<table>", "<table>", "<table>", "<table> m", "( <rows> ) m", "( <rows> ) m", "<table> m JOIN ( SELECT time AS t FROM <table> ) j ON t = <moment>"],
  distinct: ["", "", "DISTINCT"],
  where: ["", "WHERE <test>"],
  having: ["", "HAVING <aggregate> IS NOT NULL", "HAVING count ( * ) > <count>"],
  order: ["", "", "ORDER BY 1 DESC NULLS FIRST", "ORDER BY <value> , 2"],
  limit: ["", "", "", "LIMIT <count>", "LIMIT 2 OFFSET <count>", "FETCH FIRST 2 ROWS ONLY"],
  count: ["1", "0", "3", "9223372036854775807", "?"],
  aggregate: ["count ( * )", "count ( DISTINCT <value> )", "sum ( <number> )", "avg ( DISTINCT <number> )", "min ( <value> )", "max ( <value> )"],
  value: ["<number>", "<text>", "<moment>", "<test>", "<constant>", "CAST ( <value> AS <type> )", "NULLIF ( <value> , NULL )"],
  type: ["INTEGER", "BIGINT", "REAL", "VARCHAR ( 3 )", "DECIMAL ( 5 , 2 )", "DATE", "TIMESTAMP", "BOOLEAN", "BLOB"],
  constant: ["7", "?", "NULL", "-1.5", "1e308 * 10", "'2026-07-01'", "X'00'", "TRUE", "{ts '2026-03-29 02:30:00.1234' }", "CURRENT_DATE", "1 / 0"],
  number: ["n", "n", "big", "x", "2", "0", "-9223372036854775808", "0.1", "?", "<number> <operator> <number>", "- ( <number> )", "<numeric> ( <number> )",
    "{fn <twofold> ( <number> , <number> ) }", "CHAR_LENGTH ( <text> )", "POSITION ( <text> IN <text> )", "EXTRACT ( <field> FROM <moment> )",
    "{fn TIMESTAMPDIFF ( <unit> , <moment> , <moment> ) }", "CASE WHEN <test> THEN <number> ELSE <number> END", "COALESCE ( <number> , <number> )"],
  operator: ["+", "-", "*", "/", "%"],
  numeric: ["ABS", "FLOOR", "SIGN", "SQRT", "ROUND", "EXP"],
  twofold: ["MOD", "POWER", "ROUND", "TRUNCATE", "ATAN2"],
  text: ["s", "s", "'o_%'", "''", "?", "<text> || <text>", "UPPER ( <text> )", "TRIM ( LEADING 'o' FROM <text> )", "SUBSTRING ( <text> FROM <number> FOR <number> )",
    "{fn RIGHT ( <text> , <number> ) }", "{fn INSERT ( <text> , <number> , 1 , <text> ) }", "REPLACE ( <text> , <text> , 'x' )", "{fn MONTHNAME ( <moment> ) }",
    "CASE <number> WHEN 3 THEN <text> END"],
  moment: ["time", "at", "d", "DATE '2026-01-04'", "{ts '9999-12-31 23:59:59.9999' }", "<moment> - INTERVAL '1' <field>",
    "{fn TIMESTAMPADD ( <unit> , <number> , <moment> ) }"],
  field: ["YEAR", "MONTH", "DAY", "SECOND"],
  unit: ["SQL_TSI_DAY", "SQL_TSI_FRAC_SECOND", "SQL_TSI_QUARTER", "SQL_TSI_HOUR"],
  test: ["ok", "<number> <sign> <number>", "<moment> <sign> <moment>", "<text> <sign> <text>", "<value> IS NULL", "NOT ( <test> )", "<test> AND <test>",
    "( <test> OR <test> )", "<number> NOT IN ( 3 , <number> , NULL )", "<moment> BETWEEN <moment> AND <constant>", "<text> LIKE <text> ESCAPE '!'",
    "<number> IS DISTINCT FROM <number>", "( <test> ) IS NOT TRUE", "n IN ( SELECT <number> FROM <table> )"],
  sign: ["=", "<", ">=", "<>"],
};
const PARAMETERS = [2n, 2n, 0.5, "1", "2026-01-04", null, true];

function use(random: Random, statement: Statement, text: string): void {
  statement.ok("SQLPrepareW", text, odbc.SQL_NTS);
  statement.driver.withBuffers([2], (count) => {
    statement.ok("SQLNumParams", count);
    const row = Array.from({ length: count.i16() }, () => random.pick(PARAMETERS));
    if (row.length > 0) statement.ok("SQLDescribeParam", 1, count, null, null, null);
    if (random.oneIn(4)) statement.ok("SQLNumResultCols", count);
    bindRows(statement, [row]).ok("SQLExecute");
  });
  do statement.fetchAll();
  while (statement.ok("SQLMoreResults") !== odbc.SQL_NO_DATA);
}

for (const [m, model] of MODELS.entries()) {
  for (const [r, release] of (["2.0.1", "R26b"] as const).entries()) {
    test(`${model} on ${release}: any query is answered or refused with a cause`, () => {
      const random = new Random(40 + 2 * m + r);
      const randomQuery = textMaker({ ...GRAMMAR, table: [METERS[model]] });
      const { driver, connection } = openMeters(model, { release }, "timezone=Europe/Berlin");
      const campaign = new Campaign(`${model} queries on ${release}`, driver);
      campaign.run(scaled(2000, 50_000), () => {
        const text = (campaign.input = randomQuery(random));
        const statement = connection.statement();
        const isAnswered = campaign.attempt(() => use(random, statement, text));
        const steps = /finished in the driver: (.*)/.exec(driver.logText)?.[1].split(", ") ?? [];
        for (const step of isAnswered ? steps : []) campaign.count(`finished ${step}`);
        // The writes that remain of a batch run now, and may fail.
        statement.call("SQLFreeStmt", odbc.SQL_CLOSE);
        statement.free();
        if (random.oneIn(4)) connection.call("SQLNativeSqlW", text, odbc.SQL_NTS, null, 0, null);
      });
      campaign.expect(0.1, "^success", "^42000").expect(0.005, "^42S22", "^22", "finished compute");
      if (model === "tree" || release === "2.0.1")
        campaign.expect(0.001, ...["filter", "group", "distinct", "sort", "limit"].map((step) => `finished ${step}`));
    });
  }
}

test.run();
