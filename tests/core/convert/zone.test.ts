import fc from "fast-check";
import moment from "moment-timezone";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc } from "../../support/driver.ts";
import { Cells } from "./cells.ts";

const JULY = Date.UTC(2024, 6, 1, 12);
const utcText = (ms) => new Date(ms).toISOString().replace("T", " ").slice(0, -1);

function wallClock(keys, instants, powers = {}) {
  const cells = new Cells(`timestamps=datetime;${keys}`, { powers });
  const texts = cells.values("TIMESTAMP", instants, odbc.SQL_C_CHAR, { capacity: 24 });
  const [{ zoneId }] = cells.driver.server.received("openSession");
  cells.connection.close();
  return { texts, zoneId };
}

const instantsIn = (fromYear, toYear, numRuns) =>
  fc.sample(fc.integer({ min: Date.parse(`${fromYear}-01-01`), max: Date.parse(`${toYear}-12-30`) }), {
    seed: 1,
    numRuns,
    unbiased: true,
  });

test("the calendar is right from the year 1 to 9999", () => {
  const instants = instantsIn("0001", "9999", 5000);
  assert.equal(wallClock("timezone=UTC", instants).texts, instants.map(utcText));
});

// Node's own zone data may be older than ours, so these are zones whose rules have long been settled.
for (const timeZone of [
  "Europe/London",
  "Europe/Berlin",
  "America/New_York",
  "America/St_Johns",
  "Australia/Lord_Howe",
  "Pacific/Chatham",
  "Pacific/Apia",
  "Asia/Shanghai",
  "Asia/Kathmandu",
]) {
  test(`${timeZone} agrees with Intl, to the year 9999`, () => {
    const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    const offsetMs = (instant) => {
      const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT(?:(.)(\d+):(\d+)(?::(\d+))?)?/.exec(format.format(instant));
      return (sign === "+" ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
    };
    const instants = [...instantsIn(1850, 2040, 1000), ...instantsIn(2040, 9999, 1000)];
    assert.equal(
      wallClock(`timezone=${timeZone}`, instants).texts,
      instants.map((instant) => utcText(instant + offsetMs(instant))),
    );
  });
}

test("every zone changes on the millisecond that its source says", () => {
  const distinct = new Map(moment.tz.names().map((name) => [moment.tz.zone(name).untils.join(), moment.tz.zone(name)]));
  for (const { name, untils, offsets } of distinct.values()) {
    const changes = untils.slice(0, -1).flatMap((until, index) => {
      const instant = Math.round(until / 1000) * 1000;
      return instant > Date.UTC(2100, 0)
        ? []
        : [
            [instant - 1, offsets[index]],
            [instant, offsets[index + 1]],
          ];
    });
    if (changes.length === 0) continue;
    const expected = changes.map(([instant, minutesWest]) => utcText(instant - Math.round(minutesWest * 60) * 1000));
    assert.equal(
      wallClock(
        `timezone=${name}`,
        changes.map(([instant]) => instant),
      ).texts,
      expected,
      name,
    );
  }
});

test("the server gets the name that Java knows", () => {
  for (const [name, zoneId, time] of [
    ["utc", "UTC", "12:00"],
    ["+00:00", "UTC", "12:00"],
    ["+8", "+08:00", "20:00"],
    ["-0330", "-03:30", "08:30"],
    ["europe/BERLIN", "Europe/Berlin", "14:00"],
    ["EST", "America/Panama", "07:00"],
  ]) {
    assert.equal(wallClock(`timezone=${name}`, [JULY]), { texts: [`2024-07-01 ${time}:00.000`], zoneId });
  }
});

test("the machine's zone is its IANA name, its Windows name, or else its offset", () => {
  for (const [name, zoneId, time] of [
    ["Asia/Tokyo", "Asia/Tokyo", "21:00"],
    ["W. Europe Standard Time", "Europe/Berlin", "14:00"],
    ["Mars Standard Time", "-01:00", "11:00"],
    [undefined, "-01:00", "11:00"],
  ]) {
    const zone = { name: () => name, offsetSeconds: () => -3600 };
    assert.equal(wallClock("", [JULY], { zone }), { texts: [`2024-07-01 ${time}:00.000`], zoneId });
  }
});

test("a zone that does not exist is an error that names the key", () => {
  for (const name of ["Europe/Atlantis", "+18:01", "+08:60", "+", "+08:0", "Factory"]) {
    assert.match(failureOf(() => new Driver().connect(`timezone=${name}`)).message, "timezone");
  }
});

test.run();
