// Packs the IANA time zone database (public domain, as moment-timezone compiles it) and Unicode CLDR's map of Windows
// names into the tables that assembly/convert/time/zone-table.ts reads.
import { createRequire } from "node:module";
import moment from "moment-timezone";
import { staticData } from "./static-data.ts";

const DAY_SECONDS = 86_400;
/** moment-timezone lists a rule that never ends up to the year 2499; no other transition comes near this. */
const ENDLESS_AFTER_SECONDS = Date.UTC(2400, 0) / 1000;
/** Names that Java's ZoneId refuses, and the zones that IANA links them to. */
const UNKNOWN_TO_JAVA = { EST: "America/Panama", HST: "Pacific/Honolulu", MST: "America/Phoenix", ROC: "Asia/Taipei" };

interface Transition {
  atSeconds: number;
  offsetSeconds: number;
}

/** Each year, on the first `weekday` that is at least `earliestDay` days after 1 March. All in UTC. */
interface YearlyRule {
  earliestDay: number;
  weekday: number;
  secondOfDay: number;
  offsetSeconds: number;
}

interface WindowsZones {
  supplemental: { windowsZones: { mapTimezones: { mapZone: { _other: string; _type: string; _territory: string } }[] } };
}

function ruleOf({ atSeconds, offsetSeconds }: Transition): YearlyRule {
  const date = new Date(atSeconds * 1000);
  const seconds = atSeconds - Date.UTC(date.getUTCFullYear(), 2) / 1000;
  const earliestDay = Math.floor(seconds / DAY_SECONDS);
  return { earliestDay, weekday: date.getUTCDay(), secondOfDay: seconds - earliestDay * DAY_SECONDS, offsetSeconds };
}

function timeIn(year: number, rule: YearlyRule): number {
  const earliest = new Date(Date.UTC(year, 2, 1 + rule.earliestDay));
  return earliest.getTime() / 1000 + ((rule.weekday - earliest.getUTCDay() + 7) % 7) * DAY_SECONDS + rule.secondOfDay;
}

/** Replaces the endless end of a zone's transitions with the two rules that produce it. */
function foldIntoRules(name: string, transitions: Transition[]): { listed: Transition[]; rules: YearlyRule[] } {
  const late = transitions.filter(({ atSeconds }) => atSeconds > ENDLESS_AFTER_SECONDS);
  if (late.length === 0) return { listed: transitions, rules: [] };
  const rules = [0, 1].map((half) =>
    late
      .filter((_, index) => index % 2 === half)
      .map(ruleOf)
      .reduce((a, b) => (a.earliestDay <= b.earliestDay ? a : b)),
  );
  const lastYear = new Date(Math.max(...late.map(({ atSeconds }) => atSeconds)) * 1000).getUTCFullYear();
  const follows = (back: number): boolean => {
    const [rule, transition] = [rules[1 - (back & 1)], transitions.at(-1 - back)];
    if (rule === undefined || transition === undefined) return false;
    return transition.atSeconds === timeIn(lastYear - (back >> 1), rule) && transition.offsetSeconds === rule.offsetSeconds;
  };
  let folded = 0;
  while (follows(folded)) folded++;
  if (folded < late.length || rules.some((rule) => rule.earliestDay < 0)) throw new Error(`${name} follows no yearly rule`);
  // The first transition that the rules produce stays listed, and marks where they take over.
  return { listed: transitions.slice(0, transitions.length - folded + 1), rules };
}

/** Zigzag, then seven bits a byte from the lowest. */
function varint(value: number): number[] {
  const bytes: number[] = [];
  let rest = value < 0 ? -2 * value - 1 : 2 * value;
  for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push(128 + (rest % 128));
  return [...bytes, rest];
}

/** Most spans are whole quarters of an hour, and shorter when counted so. The lowest bit tells the unit. */
function span(seconds: number): number[] {
  return varint(seconds % 900 === 0 ? (seconds / 900) * 2 : seconds * 2 + 1);
}

function text(value: string): number[] {
  return [value.length, ...Buffer.from(value, "ascii")];
}

/** Summer and winter alternate, so each transition is packed as its difference from the one two places before it. */
function packTransitions(transitions: Transition[]): number[][] {
  const gaps = transitions.map(({ atSeconds }, index) => atSeconds - (transitions[index - 1]?.atSeconds ?? 0));
  return transitions.flatMap(({ offsetSeconds }, index) => [
    span((gaps[index] ?? 0) - (gaps[index - 2] ?? 0)),
    span(offsetSeconds - (transitions[index - 2]?.offsetSeconds ?? 0)),
  ]);
}

function packZone(name: string): number[] {
  const zone = moment.tz.zone(name);
  if (zone === null) throw new Error(`moment-timezone lacks ${name}`);
  const [first = 0, ...offsets] = zone.offsets.map((minutesWest) => 0 - Math.round(minutesWest * 60));
  const transitions = offsets
    .map((offsetSeconds, index) => ({ atSeconds: Math.round(Number(zone.untils[index]) / 1000), offsetSeconds }))
    .filter(({ offsetSeconds }, index) => offsetSeconds !== (offsets[index - 1] ?? first));
  const { listed, rules } = foldIntoRules(name, transitions);
  return [
    span(first),
    varint(listed.length),
    ...packTransitions(listed),
    varint(rules.length),
    ...rules.flatMap((rule) => [
      varint(rule.earliestDay),
      varint(rule.weekday),
      span(rule.secondOfDay),
      span(rule.offsetSeconds),
    ]),
  ].flat();
}

function windowsNames(): [string, string][] {
  const cldr = createRequire(import.meta.url)("cldr-core/supplemental/windowsZones.json") as WindowsZones;
  const zones = cldr.supplemental.windowsZones.mapTimezones.map(({ mapZone }) => mapZone);
  return zones.filter((zone) => zone._territory === "001").map((zone) => [zone._other, zone._type]);
}

export function generateZones(): string {
  const rules: number[] = [];
  const positions = new Map<string, number>();
  const names: number[] = [];
  const namePositions = new Map<string, number>();
  for (const name of moment.tz.names().filter((name) => !(name in UNKNOWN_TO_JAVA) && name !== "Factory")) {
    const packed = packZone(name);
    const position = positions.get(packed.join()) ?? rules.push(...packed) - packed.length;
    positions.set(packed.join(), position);
    namePositions.set(name, names.length);
    names.push(...text(name), ...varint(position));
  }
  const aliases = [...windowsNames(), ...Object.entries(UNKNOWN_TO_JAVA)].flatMap(([alias, name]) => {
    const position = namePositions.get(name);
    if (position === undefined) throw new Error(`${alias} stands for the unknown zone ${name}`);
    return [...text(alias), ...varint(position)];
  });
  return [
    staticData("ZONE_RULES", "u8", rules),
    staticData("ZONE_NAMES", "u8", [...names, 0]),
    staticData("ZONE_ALIASES", "u8", [...aliases, 0]),
  ].join("");
}
