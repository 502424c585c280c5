const CHECK = String.raw`coalesce\("[^"]+"\."[^"]+", CAST\(NULL AS \w+\)\) IS NULL`;
const CONDITION = new RegExp(String.raw` (WHERE|AND) \(true( OR ${CHECK})+\)`, "g");

/** Without the condition by which the server confirms the types that the driver has relied on. */
export const withoutTypeChecks = (sql: string) => sql.replace(CONDITION, "");
