/** SQL as tools write it, and then damaged a token at a time. */
import type { Random } from "./random.ts";

// prettier-ignore
const GRAMMAR: Record<string, string[]> = {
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
  call: ["{fn <unary> ( <expression> ) }", "{fn <unary> ( <call> ) }", "{fn <binary> ( <expression> , <expression> ) }", "{fn <constant> ( ) }",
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

// prettier-ignore
const STRANGERS = [
  ..."(){}'\"`?,.;*<>=!-\0\n\\", "--", "/*", "*/", "/* ? */", "-- '\n", "{fn", "{call", "𝄞", "0", "2021-", "AS", "NOT", "IS", "IN",
  ...new Set(Object.values(GRAMMAR).flatMap((forms) => forms.join(" ").split(" ")).filter((word) => !/^<\w/.test(word))),
];

function expand(random: Random, rule: string, depth: number): string[] {
  const forms = GRAMMAR[rule];
  const words = (depth > 7 ? forms[Number(rule === "call") * 3] : random.pick(forms)).split(" ");
  return words.flatMap((word) => (/^<\w+>$/.test(word) ? expand(random, word.slice(1, -1), depth + 1) : word || []));
}

export function randomSql(random: Random): string {
  let tokens = expand(random, "statement", 0);
  while (random.oneIn(2)) tokens = random.mutate(tokens, STRANGERS);
  if (random.oneIn(20)) tokens.length = random.below(tokens.length);
  const isTight = random.oneIn(5);
  return tokens.map((token) => (isTight && random.oneIn(2) ? token : `${token} `)).join("");
}
