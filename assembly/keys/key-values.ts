import { Alias, KEYS, Key, KeyKind } from "../../idl/keys";
import { foldAsciiCase } from "../convert/text/ascii-reader";
import { TimeZone } from "../convert/time/zone";
import { findZone } from "../convert/time/zone-table";
import { Endpoint } from "../iotdb/link/endpoint";

const OFF_WORDS: string[] = ["0", "false", "no", "off"];
const ON_WORDS: string[] = ["1", "true", "yes", "on"];

/** Connecting looks up many keys, so this allocates nothing. */
function isSameName(name: string, other: string): bool {
  if (name.length != other.length || name.length == 0) return false;
  for (let i = 0; i < name.length; i++) if (foldAsciiCase(name.charCodeAt(i)) != foldAsciiCase(other.charCodeAt(i))) return false;
  return true;
}

function findAlias(key: Key, name: string): Alias | null {
  for (let i = 0; i < key.aliases.length; i++) if (isSameName(name, key.aliases[i].name)) return key.aliases[i];
  return null;
}

export function findKey(name: string): Key | null {
  for (let i = 0; i < KEYS.length; i++) if (isSameName(name, KEYS[i].name) || findAlias(KEYS[i], name) !== null) return KEYS[i];
  return null;
}

/** The value of a key that was given under this name, with a word turned into the number that it stands for. */
export function ownValue(key: Key, name: string, value: string): string {
  const alias = findAlias(key, name);
  const words = alias !== null && alias.words.length > 0 ? alias.words : key.words;
  for (let i = 0; i < words.length; i++) if (isSameName(value, words[i])) return i.toString();
  return value;
}

/** Null unless the name is one that takes only its own words, and the value is none of them. */
export function complaintAboutWord(key: Key, name: string, value: string): string | null {
  const alias = findAlias(key, name);
  if (alias === null || alias.words.length == 0 || alias.words.includes(value.toLowerCase())) return null;
  return `The key ${alias.name} takes one of ${alias.words.join(", ")}, not '${value}'`;
}

/** GMT+8 is east of Greenwich, as in Java. The machine's zone is not read here, since in POSIX's TZ the same text is west. */
export function parseZone(text: string): TimeZone | null {
  const start = text.substring(0, 4).toUpperCase();
  return findZone(["GMT+", "GMT-", "UTC+", "UTC-"].includes(start) ? text.substring(3) : text);
}

/** -1 unless the text is nothing but the digits of a 64-bit number. */
export function parseCount(text: string): i64 {
  let count: i64 = text == "" ? -1 : 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 0x30;
    if (<u32>digit > 9 || count > (i64.MAX_VALUE - digit) / 10) return -1;
    count = count * 10 + digit;
  }
  return count;
}

export function meansOn(text: string): bool {
  return !OFF_WORDS.includes(text.toLowerCase());
}

function parseEndpoint(text: string, defaultPort: i64): Endpoint | null {
  const isBracketed = text.startsWith("[");
  const colon = text.indexOf(":");
  // With several colons and no brackets it is an IPv6 address alone.
  const hostEnd = isBracketed ? text.indexOf("]") + 1 : colon >= 0 && colon == text.lastIndexOf(":") ? colon : text.length;
  const host = isBracketed ? text.substring(1, max(1, hostEnd - 1)) : text.substring(0, hostEnd);
  const port = hostEnd == text.length ? defaultPort : text.charAt(hostEnd) == ":" ? parseCount(text.substring(hostEnd + 1)) : -1;
  for (let i = 0; i < host.length; i++) if (host.charCodeAt(i) <= 0x20 || host.charAt(i) == "/") return null;
  return host != "" && port >= 1 && port <= 65535 ? new Endpoint(host, <i32>port) : null;
}

/** A number in the list is the port of the host before it, as in SQL Server's `db1,6667`. */
export function parseServers(text: string, defaultPort: i32): Endpoint[] | null {
  const endpoints: Endpoint[] = [];
  const parts = text.split(",");
  for (let i = 0; i < parts.length; i++) {
    const host = parts[i].trim();
    const port = i + 1 < parts.length ? parseCount(parts[i + 1].trim()) : -1;
    const endpoint = parseEndpoint(host, port >= 0 ? port : defaultPort);
    if (endpoint === null || (port >= 0 && endpoint.port != port) || (i > 0 && parseCount(host) >= 0)) return null;
    if (port >= 0) i++;
    endpoints.push(endpoint);
  }
  return endpoints;
}

/** What the key takes, if the value is not that; otherwise null. */
function unmetNeed(key: Key, value: string): string | null {
  switch (key.kind) {
    case KeyKind.Integer: {
      const count = <f64>parseCount(value);
      if (count >= key.minimum && count <= key.maximum) return null;
      const words = key.words.length > 0 ? `, or one of ${key.words.join(", ")}` : "";
      return `a whole number from ${<i64>key.minimum} to ${isFinite(key.maximum) ? <i64>key.maximum : i64.MAX_VALUE}${words}`;
    }
    case KeyKind.Choice:
      return key.choices.includes(value.toLowerCase()) ? null : `one of ${key.choices.join(", ")}`;
    case KeyKind.Switch:
      return !meansOn(value) || ON_WORDS.includes(value.toLowerCase()) ? null : `one of ${ON_WORDS.concat(OFF_WORDS).join(", ")}`;
    case KeyKind.Servers:
      return parseServers(value, 1) !== null
        ? null
        : "a name or an address, with :port if need be, or several with commas between";
    case KeyKind.Zone:
      return parseZone(value) !== null ? null : "UTC, an offset such as +08:00, or a name such as Europe/Berlin";
    default:
      return null;
  }
}

export function complaintAbout(key: Key, value: string): string | null {
  const need = unmetNeed(key, value);
  return need === null ? null : `The key ${key.name} takes ${need}, not '${value}'`;
}
