import { quoteName, unquoteName } from "./quoting";
import { Ascii } from "./scanner";

export const ROOT_NODE = "root";

/** Splits at the dots outside back quotes. The nodes keep their quotes. */
export function splitPath(path: string): string[] {
  const nodes: string[] = [];
  let start = 0;
  let isQuoted = false;
  for (let i = 0; i < path.length; i++) {
    const unit = path.charCodeAt(i);
    if (unit == Ascii.BackQuote) isQuoted = !isQuoted;
    if (unit != Ascii.Dot || isQuoted) continue;
    nodes.push(path.slice(start, i));
    start = i + 1;
  }
  nodes.push(path.slice(start));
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
