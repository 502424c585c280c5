import { decodeUtf8 } from "as-thrift/assembly";
import { zone_name, zone_offset_seconds } from "../../../build/generated/core/host";
import { ZONE_ALIASES, ZONE_NAMES, ZONE_RULES } from "../../../build/generated/core/zones";
import { askText, toUtf8 } from "../../host/answer";
import { Ascii } from "../text/ascii";
import { AsciiReader, foldAsciiCase } from "../text/ascii-reader";
import { TimeZone, YearlyRule, fixedZone } from "./zone";

/** Java's limit. */
const MAX_OFFSET_SECONDS = 18 * 3600;

/** Reads the tables that scripts/generate/zones.ts packs. A list of names holds a name and a position for each. */
class TableReader {
  constructor(private at: usize) {}

  number(): i64 {
    let bits: u64 = 0;
    for (let shift: u64 = 0, byte: u64 = 128; byte >= 128; shift += 7) {
      byte = load<u8>(this.at++);
      bits |= (byte & 127) << shift;
    }
    return (<i64>(bits >> 1)) ^ -(<i64>(bits & 1));
  }

  seconds(): i64 {
    const span = this.number();
    return (span >> 1) * (span & 1 ? 1 : 900);
  }

  name(): string {
    const start = this.at + 1;
    this.skipName();
    return decodeUtf8(start, <i32>(this.at - start));
  }

  skipName(): void {
    this.at += 1 + <usize>load<u8>(this.at);
  }

  /** Moves to the entry with this name, in any case. */
  seek(name: string): bool {
    for (let size = <i32>load<u8>(this.at); size != 0; size = load<u8>(this.at)) {
      let same = size == name.length;
      for (let i = 0; same && i < size; i++) same = foldAsciiCase(load<u8>(this.at + i, 1)) == foldAsciiCase(name.charCodeAt(i));
      if (same) return true;
      this.skipName();
      this.number();
    }
    return false;
  }

  follow(table: usize): TableReader {
    return new TableReader(table + <usize>this.number());
  }
}

function unpackZone(entry: TableReader): TimeZone {
  const id = entry.name();
  const table = entry.follow(ZONE_RULES);
  const zone = new TimeZone(id, <i32>table.seconds());
  const gaps: i64[] = [0, 0];
  const offsets: i32[] = [0, 0];
  for (let i = 0, count = <i32>table.number(), time: i64 = 0; i < count; i++) {
    gaps[i & 1] += table.seconds();
    offsets[i & 1] += <i32>table.seconds();
    time += gaps[i & 1];
    zone.addTransition(time, offsets[i & 1]);
  }
  for (let left = table.number(); left > 0; left--) {
    const rule = new YearlyRule();
    rule.earliestDay = table.number();
    rule.weekday = table.number();
    rule.secondOfDay = table.seconds();
    rule.offsetSeconds = <i32>table.seconds();
    zone.rules.push(rule);
  }
  return zone;
}

/** +8, +08, +0800, +08:00 or +08:00:00. */
function parseOffset(text: string): TimeZone | null {
  const bytes = toUtf8(text);
  const reader = new AsciiReader().open(bytes.start, bytes.size);
  const negative = reader.takeSign();
  let seconds = reader.takeNumber(1, 2) * 3600;
  for (let unit = 60; unit > 0 && seconds >= 0 && !reader.isAtEnd; unit /= 60) {
    reader.take(Ascii.Colon);
    const field = reader.takeNumber(2, 2);
    if (field < 0 || field > 59) return null;
    seconds += field * unit;
  }
  return reader.isAtEnd && seconds >= 0 && seconds <= MAX_OFFSET_SECONDS ? fixedZone(<i32>(negative ? -seconds : seconds)) : null;
}

/** Finds an offset, an IANA name or a Windows name, in any case. */
export function findZone(name: string): TimeZone | null {
  if (name.startsWith("+") || name.startsWith("-")) return parseOffset(name);
  const names = new TableReader(ZONE_NAMES);
  if (names.seek(name)) return unpackZone(names);
  const aliases = new TableReader(ZONE_ALIASES);
  if (!aliases.seek(name)) return null;
  aliases.skipName();
  return unpackZone(aliases.follow(ZONE_NAMES));
}

export function machineZone(): TimeZone {
  const zone = findZone(askText((out: usize, capacity: i32): i32 => zone_name(out, capacity)));
  return zone !== null ? zone : fixedZone(zone_offset_seconds());
}
