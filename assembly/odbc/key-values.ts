import { KEYS, Key, KeyKind } from "../../idl/keys";
import { foldAsciiCase } from "../convert/ascii-reader";
import { findZone } from "../convert/zone-table";
import { Endpoint } from "../iotdb/endpoint";

const OFF_WORDS: string[] = ["0", "false", "no", "off"];
const ON_WORDS: string[] = ["1", "true", "yes", "on"];

/** Connecting looks up many keys, so this allocates nothing. */
function isSameName(name: string, other: string): bool {
  if (name.length != other.length || name.length == 0) return false;
  for (let i = 0; i < name.length; i++) if (foldAsciiCase(name.charCodeAt(i)) != foldAsciiCase(other.charCodeAt(i))) return false;
  return true;
}

export function findKey(name: string): Key | null {
  for (let i = 0; i < KEYS.length; i++) if (isSameName(name, KEYS[i].name) || isSameName(name, KEYS[i].alias)) return KEYS[i];
  return null;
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

function parseEndpoint(text: string, defaultPort: i32): Endpoint | null {
  const isBracketed = text.startsWith("[");
  const colon = text.indexOf(":");
  // With several colons and no brackets it is an IPv6 address alone.
  const hostEnd = isBracketed ? text.indexOf("]") + 1 : colon >= 0 && colon == text.lastIndexOf(":") ? colon : text.length;
  const host = isBracketed ? text.substring(1, max(1, hostEnd - 1)) : text.substring(0, hostEnd);
  const port = hostEnd == text.length ? defaultPort : text.charAt(hostEnd) == ":" ? parseCount(text.substring(hostEnd + 1)) : -1;
  for (let i = 0; i < host.length; i++) if (host.charCodeAt(i) <= 0x20 || host.charAt(i) == "/") return null;
  return host != "" && port >= 1 && port <= 65535 ? new Endpoint(host, <i32>port) : null;
}

export function parseServers(text: string, defaultPort: i32): Endpoint[] | null {
  const endpoints: Endpoint[] = [];
  const parts = text.split(",");
  for (let i = 0; i < parts.length; i++) {
    const endpoint = parseEndpoint(parts[i].trim(), defaultPort);
    if (endpoint === null) return null;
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
      return `a whole number from ${<i64>key.minimum} to ${isFinite(key.maximum) ? <i64>key.maximum : i64.MAX_VALUE}`;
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
      return findZone(value) !== null ? null : "UTC, an offset such as +08:00, or a name such as Europe/Berlin";
    default:
      return null;
  }
}

export function complaintAbout(key: Key, value: string): string | null {
  const need = unmetNeed(key, value);
  return need === null ? null : `The key ${key.name} takes ${need}, not '${value}'`;
}
