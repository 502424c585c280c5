/** Functions of dates and times: their spellings, and what they compute in a zone. */
import { operation } from "./arithmetic.ts";
import * as calendar from "./calendar.ts";
import type { Scalar } from "./functions.ts";
import type { Type } from "./tree.ts";

const { addToWall, CALENDAR_UNITS, DATE_PARTS, dateText, ELAPSED_MS, NAMED_PARTS, TIME_PARTS, wallOf, wallsApart } = calendar;

/** A timestamp or a date. */
type Moment = number | string;

const STEPS = [-25, -12, -1, 0, 1, 2, 7, 24];
const FIELD_OF: Record<string, string> = { YEAR: "YEAR", MONTH: "MONTH", DAYOFMONTH: "DAY" };
const DURATIONS_MS = { "1ms": 1, "30s": 30_000, "90m": 5_400_000, "1h": 3_600_000, "1d": 86_400_000, "1w": 604_800_000 };

/** Spellings that start with `$0` are sums, and bind as such. */
export function dateScalars(zone: calendar.Zone): Scalar[] {
  const wall = (at: Moment) => (typeof at === "string" ? wallOf(at) : zone.wall(at));
  const instant = (at: Moment) => (typeof at === "string" ? zone.instant(wallOf(at)) : at);
  const add = (unit: string, count: number, at: Moment): Moment => {
    if (unit in ELAPSED_MS) return instant(at) + count * ELAPSED_MS[unit];
    // The wall clock alone cannot tell which of two equal hours a moment was in.
    if (count === 0) return at;
    const moved = addToWall(unit, count, wall(at));
    return typeof at === "string" ? dateText(moved) : zone.instant(moved);
  };
  const apart = (unit: string, from: Moment, to: Moment) => {
    if (unit === "FRAC_SECOND") return operation("long", "*")(instant(to) - instant(from), 1_000_000);
    if (unit in ELAPSED_MS) return Math.trunc((instant(to) - instant(from)) / ELAPSED_MS[unit]);
    return wallsApart(unit, wall(from), wall(to));
  };

  const rows: Scalar[] = [];
  const units = [...Object.keys(ELAPSED_MS), ...CALENDAR_UNITS];
  for (const type of ["stamp", "date"] as const) {
    for (const [name, part] of Object.entries(type === "stamp" ? { ...DATE_PARTS, ...TIME_PARTS } : DATE_PARTS)) {
      const field = name in TIME_PARTS ? name : FIELD_OF[name];
      const extracts = field ? [`EXTRACT(${field} FROM $0)`, `{fn EXTRACT(${field} FROM $0)}`] : [];
      rows.push(["int", [`{fn ${name}($0)}`, ...extracts], [type], (at: Moment) => part(new Date(wall(at)))]);
    }
    for (const [name, part] of Object.entries(NAMED_PARTS)) {
      rows.push(["text", [`{fn ${name}($0)}`], [type], (at: Moment) => part(wall(at))]);
    }
    for (const unit of units) {
      const result: Type = unit in ELAPSED_MS ? "stamp" : type;
      const spelling = `{fn TIMESTAMPADD(SQL_TSI_${unit}, $0, $1)}`;
      for (const count of [STEPS, "step"] as const) {
        rows.push([result, [spelling], [count, type], (steps: number, at: Moment) => add(unit, steps, at)]);
      }
      if (unit === "WEEK" || unit === "QUARTER" || result !== type) continue;
      for (const count of [1, -1, 13]) {
        const [sign, other] = count < 0 ? "-+" : "+-";
        const size = Math.abs(count);
        const spellings = [
          `$0 ${sign} INTERVAL '${size}' ${unit}`,
          `$0 ${sign} {INTERVAL '${size}' ${unit}}`,
          `$0 ${other} INTERVAL '-${size}' ${unit}`,
        ];
        rows.push([type, spellings, [type], (at: Moment) => add(unit, count, at)]);
      }
    }
    for (const unit of [...units, "FRAC_SECOND"]) {
      const spelling = `{fn TIMESTAMPDIFF(SQL_TSI_${unit}, $0, $1)}`;
      for (const other of ["stamp", "date"] as const) {
        rows.push(["long", [spelling], [type, other], (from: Moment, to: Moment) => apart(unit, from, to)]);
      }
    }
    const addNanoseconds = (count: number, at: Moment) => instant(at) + count / 1e6;
    rows.push(
      ["stamp", ["{fn TIMESTAMPADD(SQL_TSI_FRAC_SECOND, $0, $1)}"], [[-1e6, 1e6, 25e7], type], addNanoseconds],
      ["stamp", ["CAST($0 AS TIMESTAMP)", "{fn CONVERT($0, SQL_TIMESTAMP)}"], [type], instant],
      ["date", ["CAST($0 AS DATE)", "{fn CONVERT($0, SQL_DATE)}"], [type], (at: Moment) => dateText(wall(at))],
    );
  }
  for (const [duration, ms] of Object.entries(DURATIONS_MS)) {
    rows.push(["stamp", [`$0 - ${duration}`], ["stamp"], (at: number) => at - ms]);
    rows.push(["stamp", [`$0 + ${duration}`], ["stamp"], (at: number) => at + ms]);
  }
  return rows;
}
