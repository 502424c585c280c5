/** SQL as tools write it, and then damaged a token at a time. */
import { type Grammar, textMaker } from "./grammar.ts";

// prettier-ignore
const GRAMMAR: Grammar = {
  statement: ["<query>", "<query>", "<query>", "<query> ;", "EXPLAIN <query>", "( <query> )", "<insert>", "DELETE FROM <table> <where>",
    "SELECT <items> INTO root.b.c ( a ) FROM <table>", "UPDATE <table> SET <column> = <value> <where>", "CREATE USER ann <value>"],
  insert: ["INSERT INTO <table> ( time , <column> ) VALUES ( <value> , <value> )", "INSERT INTO <table> VALUES ( ? , ? ) , ( <value> )",
    "INSERT INTO <table> ( \"Time\" , c_text ) ALIGNED VALUES ( ? , ? )"],
  query: ["SELECT <top> <items> FROM <source> <where> <order> <limit>"],
  top: ["", "", "", "", "TOP 5", "TOP ( 0 )", "DISTINCT TOP 1", "LAST"],
  items: ["*", "*", "<item>", "<item> , <items>"],
  item: ["<column>", "<column>", "<column> AS x", "<column> y", "<expression>", "count ( * )", "min ( <column> )", "x.*", "( Time ) 'at'"],
  column: ["time", "Time", "`Time`", "\"time\"", "c_int32", "c_text", "c_date", "x.c_double", "t.Time", "`c_blob`", "温度"],
  table: ["t", "root.plant.t", "root.plant.t", "`root.plant`.`t`", "\"plant\"..\"t\"", "root.**"],
  source: ["<table>", "<table>", "<table> x", "<table> AS x", "( <query> ) x", "( SELECT * FROM <table> ) AS x",
    "{oj t LEFT OUTER JOIN u ON <test> }", "t MATCH_RECOGNIZE ( PATTERN ( a ? b {1,2} ) )"],
  where: ["", "WHERE <test>", "WHERE <test>"],
  test: ["1 = 0", "1 <> 1", "( 0 = 0 )", "<value> < <column>", "<column> >= <expression>", "NOT <column> IS NULL", "<test> AND <test>",
    "( <test> OR <test> )", "<column> IN ( <value> , <value> )", "time BETWEEN <value> AND <value>", "c_text LIKE <value> {escape '\\' }"],
  expression: ["<value>", "<value>", "<column>", "<expression> + <expression>", "CASE WHEN <test> THEN <value> ELSE <value> END", "<call>", "<call>"],
  call: ["{fn <constant> ( ) }", "{fn <unary> ( <expression> ) }", "{fn <unary> ( <call> ) }", "{fn <binary> ( <expression> , <expression> ) }",
    "{fn SUBSTRING ( <expression> , <value> , 2 ) }", "{fn CONVERT ( <expression> , <type> ) }", "{fn EXTRACT ( YEAR FROM <expression> ) }",
    "{fn TIMESTAMPADD ( SQL_TSI_HOUR , <value> , <expression> ) }", "{fn POSITION ( <value> IN <column> ) }"],
  unary: ["ABS", "UCASE", "LENGTH", "SIGN", "YEAR", "DAYOFWEEK", "CEILING", "SQRT"],
  binary: ["CONCAT", "MOD", "LEFT", "RIGHT", "IFNULL", "ROUND", "LOCATE"],
  constant: ["NOW", "CURDATE", "USER", "DATABASE", "PI"],
  type: ["SQL_BIGINT", "SQL_VARCHAR", "SQL_DOUBLE", "SQL_DATE"],
  value: ["?", "?", "?", "7", "-1.5", "99999999999999999999", "'it''s'", "'2026-07-01'", "X'00'", "NULL", "now ( )", "2021-07-01T12:00:00.5",
    "2021/01/31", "0000-02-30", "{d '2026-01-04' }", "{t '23:59:59' }", "{ts '2026-03-29 02:30:00.123' }", "{ts '9999-12-31 23:59:59' }"],
  order: ["", "", "", "ORDER BY <column> DESC , x", "GROUP BY <column>", "FILL ( PREVIOUS )"],
  limit: ["", "", "", "", "LIMIT 0", "LIMIT 3 OFFSET 9223372036854775807", "LIMIT ?", "SLIMIT 1 ALIGN BY DEVICE"],
};

export const randomSql = textMaker(GRAMMAR);
