// Writes the connector's dialect file, in the order that the SDK's schema asks for.
import { DATE_FUNCTIONS, type DateFunction, PART_GROUPS } from "./dates.ts";
import { FUNCTIONS, type TableauFunction } from "./functions.ts";

const DATE_LEVELS = [
  "YEAR",
  "QTR",
  "MONTH",
  "WEEK",
  "DAY",
  "HOUR",
  "MINUTE",
  "SECOND",
  "ISO_YEAR",
  "ISO_QTR",
  "ISO_WEEK",
  "ISO_WEEKDAY",
];
const AGGREGATIONS = [
  ...["COUNT", "COUNTD", "SUM", "AVG", "MIN", "MAX", "WEEKDAY", "MONTHYEAR", "MDY", ...DATE_LEVELS].map((name) => `AGG_${name}`),
  ...DATE_LEVELS.map((name) => `TRUNC_${name}`),
];

/** Tableau's own formulas for these round by a cast to NUMERIC, which is a DOUBLE here. */
const REMOVED = ["HEXBINX", "HEXBINY"];

const CLAUSES = {
  Select: "SELECT %1",
  From: "FROM %1",
  Where: "WHERE %1",
  Group: "GROUP BY %1",
  Having: "HAVING %1",
  OrderBy: "ORDER BY %1",
  Top: "LIMIT %1",
};

const escape = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");

/** Its content is a text, or other elements. */
function element(name: string, attributes: Record<string, string>, content: string | string[] = []): string {
  const tag = [name, ...Object.entries(attributes).map(([key, value]) => `${key}="${escape(value)}"`)].join(" ");
  if (typeof content === "string") return `<${tag}>${escape(content)}</${name}>`;
  return content.length === 0 ? `<${tag}/>` : `<${tag}>\n${content.join("\n").replace(/^/gm, "  ")}\n</${name}>`;
}

const optional = (name: string, text?: string): string[] => (text === undefined ? [] : [element(name, {}, text)]);
const argumentsOf = (types: readonly string[]): string[] => types.map((type) => element("argument", { type }));
const partsOf = (values: Record<string, string>): string[] =>
  Object.entries(values).map(([name, value]) => element("part", { name, value }));

function functionElement({ group, name, takes, gives, formula, ofOneRow }: TableauFunction): string {
  return element("function", { group, name, "return-type": gives }, [
    element("formula", {}, formula),
    ...optional("unagg-formula", ofOneRow),
    ...argumentsOf(takes),
  ]);
}

function dateFunctionElement({ name, takes, gives, formula, byPart }: DateFunction): string {
  return element("date-function", { name, "return-type": gives }, [
    ...optional("formula", formula),
    ...Object.entries(byPart).map(([part, text]) => element("formula", { part }, text)),
    ...argumentsOf(takes),
  ]);
}

function formatElement(): string {
  const groups = PART_GROUPS.map(({ functions, words }) =>
    element("date-part-group", {}, [...functions.map((name) => element("date-function", { name })), ...partsOf(words)]),
  );
  return element("sql-format", {}, [
    element("date-parts", {}, groups),
    element("format-date-literal", { formula: "(DATE '%1')", format: "yyyy-MM-dd" }),
    element("format-datetime-literal", { formula: "(TIMESTAMP '%1')", format: "yyyy-MM-dd HH:mm:ss.SSS" }),
    element("format-false", { literal: "FALSE", predicate: "(1 = 0)" }),
    element("format-order-by", { value: "Nulls" }),
    element("format-select", {}, partsOf(CLAUSES)),
    element("format-string-literal", { value: "Standard" }),
    element("format-true", { literal: "TRUE", predicate: "(1 = 1)" }),
    element("id-quotes", { value: '"' }),
  ]);
}

export function dialectFile(): string {
  const dialect = element("dialect", { name: "IoTDBDialect", class: "iotdb_odbc", version: "18.1" }, [
    element("function-map", {}, [
      ...FUNCTIONS.map(functionElement),
      ...DATE_FUNCTIONS.map(dateFunctionElement),
      ...REMOVED.map((name) => element("remove-function", { name }, argumentsOf(["real", "real"]))),
    ]),
    element(
      "supported-aggregations",
      {},
      AGGREGATIONS.map((value) => element("aggregation", { value })),
    ),
    formatElement(),
  ]);
  return `<?xml version="1.0" encoding="utf-8"?>\n${dialect}\n`;
}
