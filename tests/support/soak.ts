/** `quick` in the ordinary test commands, and `long` under `npm run test:soak`. */
export function scaled<T>(quick: T, long: T): T {
  return process.env.IOTDB_ODBC_SOAK === "1" ? long : quick;
}
