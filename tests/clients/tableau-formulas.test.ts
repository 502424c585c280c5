/** Every formula of the Tableau connector's dialect, on a table and on a device. Tableau is not here. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { answerOf, useDatabases } from "../support/pumps.ts";
import { aggregateOf, meaningOf, wallClock } from "./support/tableau-meaning.ts";
import { below, dialect, type Element, fill, formulasByPart, typesOf } from "./support/taco.ts";

/** A function's first, second and third argument of a type come from that type's three columns. */
// prettier-ignore
const VALUES: Record<string, unknown[][]> = {
  bool: [[true, true, false, false, null, null, true], [true, false, true, null, false, null, null], [false, true, false, true, true, null, true]],
  int: [[7, -7, 0, 40, 3, null, -1], [2, 2, 0, -3, 3, null, null], [1, 2, 3, 4, 5, null, 6]],
  real: [[2.5, -2.5, 0, 0.125, 65, null, -8], [2, 0.5, 0, 2.75, -1, null, 3], [1, 2, 3, 4, 5, null, 6]],
  str: [["Pump A", " it's ", "", "车间车", "abab", null, "%_"], ["p", "it", "x", "车", "abab", null, "_"], ["P", "", "y", "a", "c", null, null]],
  date: [
    ["2026-01-01", "2024-02-29", "2023-12-31", "2021-01-03", "2026-07-15", null, "2025-12-29"],
    ["2026-01-01", "2025-03-01", "2024-01-01", "2020-12-28", null, null, "2026-01-04"],
    ["2020-01-01", "2020-01-02", "2020-01-03", "2020-01-04", "2020-01-05", null, "2020-01-06"],
  ],
  datetime: [
    ["2026-01-31 23:59:59.750", "2024-02-29 00:00:00.000", "2023-12-31 12:30:45.500", "2021-01-03 03:04:05.000", "1969-12-31 22:10:10.250", null, "2025-12-29 08:00:00.000"],
    ["2026-02-01 00:00:00.250", "2024-02-29 00:00:00.000", "2024-01-01 12:29:00.000", "2020-08-15 23:00:00.000", "1970-01-05 01:00:00.000", null, null],
    ["2020-01-01 01:00:00.000", "2020-01-02 01:00:00.000", "2020-01-03 01:00:00.000", "2020-01-04 01:00:00.000", "2020-01-05 01:00:00.000", null, null],
  ],
  numeral: [["12", "-2.75", "0", "1e3", "7.5", null, "3"]],
  stamp: [["2026-01-31 23:59:59.750", "2024-02-29", "2023-12-31 12:30:45", null, null, null, null]],
  large: [[2147483647, -2147483648, 46341, 0, 1, null, 2], [2, 4, 46341, 0, 1, null, 2], [1, 2, 3, 4, 5, null, 6]],
};
const STORED: Record<string, string> = {
  bool: "BOOLEAN",
  int: "INT32",
  large: "INT32",
  real: "DOUBLE",
  date: "DATE",
  datetime: "TIMESTAMP",
};
const TEXT_READ_AS: Record<string, string> = { FLOAT: "numeral", INT: "numeral", DATE: "stamp", DATETIME: "stamp" };
const IDS = VALUES.bool[0].map((_, i) => i);
const ZONE = "+05:30";

const { driver, table, tree, root, tableNamed, deviceNamed } = useDatabases("tableau_formulas");
const COLUMNS = Object.entries(VALUES).flatMap(([kind, columns]) =>
  columns.map((values, i) => ({ kind, name: `${kind}_${i}`, values })),
);

test.before(() => {
  const definitions = ["id INT32", ...COLUMNS.map(({ kind, name }) => `${name} ${STORED[kind] ?? "STRING"}`)];
  table.query(`CREATE TABLE calcs (${definitions.map((definition) => `${definition} FIELD`)})`);
  tree.query(`CREATE ALIGNED TIMESERIES ${root}.calcs (${definitions})`);
  const literal = (value: unknown) => (typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : String(value));
  const rows = IDS.map((id) => `(${id}, ${id}, ${COLUMNS.map(({ values }) => literal(values[id]))})`);
  for (const { name, keys } of [tableNamed("calcs"), deviceNamed("calcs")])
    driver
      .connect(`${keys};timezone=${ZONE}`)
      .query(`INSERT INTO ${name} (time, id, ${COLUMNS.map(({ name }) => name)}) VALUES ${rows}`);
});

const isMoment = (type: string) => type.startsWith("date");
const modelled = (value: unknown, type: string) => (isMoment(type) && value !== null ? wallClock(value as string) : value);

/** The ways that Tableau fills these arguments: as declared, and with the narrower types that it passes without a cast. */
function argumentLists(name: string, types: string[]) {
  const declared = types.map((type) => (type === "str" ? (TEXT_READ_AS[name] ?? type) : type));
  const narrowed = declared.map((kind) => ({ real: "int", datetime: "date" })[kind] ?? kind);
  const widened = declared.map((kind) => (kind === "int" && !types.some(isMoment) ? "large" : kind));
  const lists = name === "STR" ? [declared, widened] : [declared, narrowed, widened];
  return [...new Set(lists.map(String))].map((list) => {
    const kinds = list.split(",").filter(Boolean);
    return kinds.map((kind, i) => {
      const index = kinds.slice(0, i).filter((other) => other === kind).length;
      return { sql: `"calcs"."${kind}_${index}"`, values: VALUES[kind][index].map((value) => modelled(value, kind)) };
    });
  });
}

for (const { title, name: source, keys } of [tableNamed("calcs"), deviceNamed("calcs")]) {
  const connection = driver.connect(`${keys};timestamps=datetime;timezone=${ZONE}`);

  const expectColumn = (sql: string, type: string, expected: unknown[]) => {
    const actual = answerOf(connection, sql).map((row, i) => {
      const value = modelled(typeof row[0] === "bigint" ? Number(row[0]) : row[0], type);
      const wanted = expected[i];
      const isClose =
        typeof value === "number" && typeof wanted === "number" && Math.abs(value - wanted) <= 1e-13 * Math.abs(wanted);
      return isClose && (type === "real" || value === wanted) ? wanted : value;
    });
    assert.equal(actual, expected, sql);
  };
  const expectRows = (formula: string, { attributes }: Element, valueAt: (id: number) => unknown) =>
    expectColumn(
      `SELECT ${formula} AS "value", "id" FROM ${source} "calcs" ORDER BY 2`,
      attributes["return-type"],
      IDS.map(valueAt),
    );

  for (const element of below(dialect, "function")) {
    const { name, group, "return-type": gives } = element.attributes;
    const types = typesOf(element);
    const formula = below(element, "formula")[0].text;
    test(`${title}: ${group} ${name}(${types})`, () => {
      if (name === "NOW" || name === "TODAY") {
        const local = () => Date.now() + 5.5 * 3_600_000;
        const [before, [[text]], after] = [local(), connection.query(`SELECT ${formula} FROM ${source} LIMIT 1`), local()];
        const slack = name === "TODAY" ? 86_400_000 : 60_000;
        return assert.ok(wallClock(text as string) > before - slack && wallClock(text as string) < after + 60_000, `${text}`);
      }
      for (const list of argumentLists(name, types)) {
        const call = (text: string) => fill(text, ...list.map(({ sql }) => sql));
        if (group !== "aggregate") {
          expectRows(call(formula), element, (id) => meaningOf(name, types)(...list.map(({ values }) => values[id])));
          continue;
        }
        const [{ values }] = list;
        const ofRow = (id: number) => aggregateOf(name, [values[id]]);
        expectColumn(`SELECT ${call(formula)} FROM ${source} "calcs"`, gives, [aggregateOf(name, values)]);
        expectColumn(`SELECT ${call(formula)}, "id" FROM ${source} "calcs" GROUP BY 2 ORDER BY 2`, gives, IDS.map(ofRow));
        expectRows(call(below(element, "unagg-formula")[0].text), element, ofRow);
      }
    });
  }

  for (const element of below(below(dialect, "function-map")[0], "date-function")) {
    const { name } = element.attributes;
    const types = typesOf(element).filter((type) => type !== "localstr");
    const firstDays = typesOf(element).at(-1) === "localstr" ? [[0], [1], [6]] : [[]];
    for (const [part, formula] of Object.entries(formulasByPart(element))) {
      test(`${title}: ${name}(${part}, ${typesOf(element).slice(1)})`, () => {
        for (const list of argumentLists(name, types)) {
          for (const firstDay of firstDays) {
            const sql = fill(formula, "", ...list.map(({ sql }) => sql), ...firstDay.map(String));
            expectRows(sql, element, (id) => meaningOf(name, types)(part, ...list.map(({ values }) => values[id]), ...firstDay));
          }
        }
      });
    }
  }
}

test.run();
