// Tableau's functions on the parts of a date. %1 is the part's word in PART_GROUPS, and a further `localstr` is the day that
// starts the week, with 0 for Sunday.

export interface DateFunction {
  readonly name: string;
  readonly takes: readonly string[];
  readonly gives: string;
  /** For the parts that have no formula of their own. */
  readonly formula?: string;
  readonly byPart: Readonly<Record<string, string>>;
}

/** Each part as an interval of TIMESTAMPADD, and as the function that extracts it. */
const PARTS = {
  year: ["YEAR", "YEAR"],
  quarter: ["QUARTER", "QUARTER"],
  month: ["MONTH", "MONTH"],
  week: ["WEEK", "WEEK"],
  weekday: ["DAY", "DAYOFWEEK"],
  dayofyear: ["DAY", "DAYOFYEAR"],
  day: ["DAY", "DAYOFMONTH"],
  hour: ["HOUR", "HOUR"],
  minute: ["MINUTE", "MINUTE"],
  second: ["SECOND", "SECOND"],
};

const wordsOf = (word: (names: string[]) => string): Record<string, string> =>
  Object.fromEntries(Object.entries(PARTS).map(([part, names]) => [part, word(names)]));

/** The group that names no function is for all the others. */
export const PART_GROUPS = [
  { functions: [], words: wordsOf(([interval]) => `SQL_TSI_${interval}`) },
  { functions: ["DATEPART", "DATENAME"], words: wordsOf(([, extractor]) => extractor) },
];

const SUNDAY = "0";
const MONDAY = "1";

export const stamp = (moment: string): string => `CAST(${moment} AS TIMESTAMP)`;
const text = (value: string): string => `CAST(${value} AS VARCHAR)`;
const sevenths = (days: string): string => `CAST(FLOOR((${days}) / 7.0) AS INTEGER)`;
export const midnight = (moment: string): string => stamp(`CAST(${moment} AS DATE)`);
export const addDays = (days: string, moment: string): string => `TIMESTAMPADD(SQL_TSI_DAY, ${days}, ${moment})`;

const daysIntoWeek = (moment: string, firstDay: string): string => `MOD(DAYOFWEEK(${moment}) + 6 - ${firstDay}, 7)`;
const weekStart = (moment: string, firstDay: string): string =>
  addDays(`0 - ${daysIntoWeek(moment, firstDay)}`, midnight(moment));
const monthStart = (moment: string): string => addDays(`1 - DAYOFMONTH(${moment})`, midnight(moment));
/** Counted from midnight, so that it holds in a zone whose offset is not whole hours, and in the hour that repeats. */
const unitStart = (moment: string): string =>
  `TIMESTAMPADD(%1, TIMESTAMPDIFF(%1, ${midnight(moment)}, ${stamp(moment)}), ${midnight(moment)})`;

/** Week 1 holds 1 January. */
const week = (firstDay: string): string => sevenths(`DAYOFYEAR(%2) + 12 - ${daysIntoWeek("%2", firstDay)}`);
const weeksBetween = (firstDay: string): string =>
  `TIMESTAMPDIFF(SQL_TSI_WEEK, ${weekStart("%2", firstDay)}, ${weekStart("%3", firstDay)})`;

/** An ISO week belongs to the year of its Thursday. */
const THURSDAY = addDays(`3 - ${daysIntoWeek("%2", MONDAY)}`, midnight("%2"));
const ISO_WEEK = sevenths(`DAYOFYEAR(${THURSDAY}) + 6`);
const ISO_QUARTER = `(CASE WHEN ${ISO_WEEK} > 39 THEN 4 ELSE CAST(FLOOR((${ISO_WEEK} + 12) / 13.0) AS INTEGER) END)`;
const ISO_PARTS = {
  "iso-year": `YEAR(${THURSDAY})`,
  "iso-quarter": ISO_QUARTER,
  "iso-week": ISO_WEEK,
  "iso-weekday": `(${daysIntoWeek("%2", MONDAY)} + 1)`,
};
const isoWeekStart = (number: string): string => addDays(`7 * (${number} - ${ISO_WEEK})`, weekStart("%2", MONDAY));

const forDays = (formula: string): Record<string, string> => ({ day: formula, dayofyear: formula, weekday: formula });

export const DATE_FUNCTIONS: readonly DateFunction[] = [
  {
    name: "DATEADD",
    takes: ["localstr", "int", "datetime"],
    gives: "datetime",
    formula: `TIMESTAMPADD(%1, %2, ${stamp("%3")})`,
    byPart: {},
  },
  {
    // Tableau counts the boundaries between two times, and TIMESTAMPDIFF whole units.
    name: "DATEDIFF",
    takes: ["localstr", "datetime", "datetime"],
    gives: "int",
    formula: `TIMESTAMPDIFF(%1, ${unitStart("%2")}, ${unitStart("%3")})`,
    byPart: {
      year: "(YEAR(%3) - YEAR(%2))",
      quarter: "(4 * (YEAR(%3) - YEAR(%2)) + QUARTER(%3) - QUARTER(%2))",
      month: "(12 * (YEAR(%3) - YEAR(%2)) + MONTH(%3) - MONTH(%2))",
      week: weeksBetween(SUNDAY),
      "iso-week": weeksBetween(MONDAY),
      ...forDays(`TIMESTAMPDIFF(SQL_TSI_DAY, ${midnight("%2")}, ${midnight("%3")})`),
    },
  },
  {
    name: "DATEDIFF",
    takes: ["localstr", "datetime", "datetime", "localstr"],
    gives: "int",
    byPart: { week: weeksBetween("%4") },
  },
  {
    name: "DATENAME",
    takes: ["localstr", "datetime"],
    gives: "str",
    formula: text(`%1(${stamp("%2")})`),
    byPart: {
      month: "MONTHNAME(%2)",
      weekday: "DAYNAME(%2)",
      ...Object.fromEntries(Object.entries(ISO_PARTS).map(([part, number]) => [part, text(`CAST(${number} AS INTEGER)`)])),
    },
  },
  { name: "DATENAME", takes: ["localstr", "datetime", "localstr"], gives: "str", byPart: { week: text(week("%3")) } },
  { name: "DATEPART", takes: ["localstr", "datetime"], gives: "int", formula: `%1(${stamp("%2")})`, byPart: ISO_PARTS },
  { name: "DATEPART", takes: ["localstr", "datetime", "localstr"], gives: "int", byPart: { week: week("%3") } },
  {
    name: "DATETRUNC",
    takes: ["localstr", "datetime"],
    gives: "datetime",
    formula: unitStart("%2"),
    byPart: {
      year: addDays("1 - DAYOFYEAR(%2)", midnight("%2")),
      quarter: `TIMESTAMPADD(SQL_TSI_MONTH, 0 - MOD(MONTH(%2) - 1, 3), ${monthStart("%2")})`,
      month: monthStart("%2"),
      week: weekStart("%2", SUNDAY),
      ...forDays(midnight("%2")),
      "iso-year": isoWeekStart("1"),
      "iso-quarter": isoWeekStart(`13 * ${ISO_QUARTER} - 12`),
      "iso-week": weekStart("%2", MONDAY),
      "iso-weekday": midnight("%2"),
    },
  },
  { name: "DATETRUNC", takes: ["localstr", "datetime", "localstr"], gives: "datetime", byPart: { week: weekStart("%2", "%3") } },
];
