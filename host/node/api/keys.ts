/** The keys of docs/reference/configuration.md. `host`, `user` and `password` are other names for `server`, `uid` and `pwd`. */
export interface Keys {
  host?: string;
  port?: number;
  user?: string;
  password?: string;
  database?: string;
  isTableModel?: boolean;
  ssl?: boolean;
  [key: string]: string | number | boolean | undefined;
}

/** The most that SQLDriverConnect's length can say. */
const MAX_UNITS = 32_767;

function formatPair([name, value]: [string, Keys[string]]): string {
  if (value === undefined) return "";
  if (!/^\w+$/.test(name)) throw new TypeError(`"${name}" cannot be the name of a key`);
  if (!["string", "number", "boolean"].includes(typeof value))
    throw new TypeError(`The key ${name} takes a string, a number or a boolean`);
  return `${name}={${String(value).replaceAll("}", "}}")}};`;
}

export function connectionString(keys: string | Keys): string {
  if (typeof keys !== "string" && (typeof keys !== "object" || keys === null))
    throw new TypeError("connect takes a connection string or an object of keys");
  const text = typeof keys === "string" ? keys : Object.entries(keys).map(formatPair).join("");
  if (text.length > MAX_UNITS) throw new RangeError(`A connection string has at most ${MAX_UNITS} characters`);
  return text;
}
