import { Ascii } from "../../convert/text/ascii";
import { quoteName, unquoteName } from "./quoting";

export const ROOT_NODE = "root";

/** The position of the last dot outside back quotes, or -1. */
export function lastSeparatorOf(path: string): i32 {
  let separator = -1;
  for (let at = nextSeparator(path, 0); at < path.length; at = nextSeparator(path, at + 1)) separator = at;
  return separator;
}

function nextSeparator(path: string, start: i32): i32 {
  let isQuoted = false;
  for (let i = start; i < path.length; i++) {
    const unit = path.charCodeAt(i);
    if (unit == Ascii.BackQuote) isQuoted = !isQuoted;
    else if (unit == Ascii.Dot && !isQuoted) return i;
  }
  return path.length;
}

/** The nodes keep their quotes. */
function splitPath(path: string): string[] {
  const nodes: string[] = [];
  for (let start = 0; start <= path.length; start += nodes[nodes.length - 1].length + 1) {
    nodes.push(path.slice(start, nextSeparator(path, start)));
  }
  return nodes;
}

export function nodeName(node: string): string {
  return node.startsWith("`") ? unquoteName(node) : node;
}

/** The path with every node quoted, so that none can be a keyword, a wildcard or more SQL. Null if it is no path. */
export function quotePath(path: string): string | null {
  const nodes = splitPath(path);
  if (nodes[0] != ROOT_NODE) return null;
  for (let i = 1; i < nodes.length; i++) {
    const name = nodeName(nodes[i]);
    const quoted = quoteName(name, false);
    if (name == "" || (nodes[i].includes("`") && quoted != nodes[i])) return null;
    nodes[i] = quoted;
  }
  return nodes.join(".");
}

/** A device that is itself a database has no relative path, so it goes by its full one. */
export function tableOfDevice(database: string, device: string): string {
  return device.startsWith(database + ".") ? device.slice(database.length + 1) : device;
}

export function deviceOfTable(database: string, table: string): string {
  return table == database ? table : database + "." + table;
}

/** The order of the catalog's lists, and so of a device's columns. */
export function compareNames(a: string, b: string): i32 {
  return a < b ? -1 : <i32>(a > b);
}
