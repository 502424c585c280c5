/** SQLGetInfo and SQLNativeSql for tests. */
import * as odbc from "./odbc-constants.ts";
import type { Connection } from "./handles.ts";

export const CONSTANTS: Record<string, number> = { ...odbc };

export function textInfo(connection: Connection, type: number): string {
  return connection.driver.withBuffers([1024], (value) => {
    connection.ok("SQLGetInfoW", type, value, value.size, null);
    return value.wideText();
  });
}

export function numberInfo(connection: Connection, type: number): number {
  return connection.driver.withBuffers([4, 2], (value, length) => {
    connection.ok("SQLGetInfoW", type, value, value.size, length);
    return length.i16() === 2 ? value.u16() : value.u32();
  });
}

/** The set bits of a mask, by their names less the prefix. A bit without a name is an error. */
export function claimedBits(connection: Connection, type: number, prefix: string): string[] {
  const mask = numberInfo(connection, type);
  const names = Object.keys(CONSTANTS).filter((name) => name.startsWith(prefix) && (CONSTANTS[name] & mask) !== 0);
  if (names.reduce((bits, name) => bits | CONSTANTS[name], 0) !== mask) throw new Error(`Mask ${type} has an unknown bit`);
  return names.map((name) => name.slice(prefix.length));
}

export const FUNCTION_MASKS: [type: number, prefix: string][] = [
  [odbc.SQL_NUMERIC_FUNCTIONS, "SQL_FN_NUM_"],
  [odbc.SQL_STRING_FUNCTIONS, "SQL_FN_STR_"],
  [odbc.SQL_TIMEDATE_FUNCTIONS, "SQL_FN_TD_"],
  [odbc.SQL_SYSTEM_FUNCTIONS, "SQL_FN_SYS_"],
];

const FUNCTION_OF_BIT: Record<string, string> = { LOCATE_2: "LOCATE", USERNAME: "USER", DBNAME: "DATABASE" };

export function claimedFunctions(connection: Connection): string[] {
  return FUNCTION_MASKS.flatMap(([type, prefix]) => claimedBits(connection, type, prefix)).map(
    (bit) => FUNCTION_OF_BIT[bit] ?? bit,
  );
}

export function nativeSql(connection: Connection, sql: string): string {
  return connection.driver.withBuffers([65536], (text) => {
    connection.ok("SQLNativeSqlW", sql, odbc.SQL_NTS, text, text.size / 2, null);
    return text.wideText();
  });
}
