import { SQL_MAX_DSN_LENGTH } from "../../../idl/odbc-constants";

const NOT_IN_A_NAME = "[]{}(),;?*=!@\\";
/** The registry keeps these beside the data sources. */
const RESERVED_NAMES: string[] = ["odbc", "odbc data sources", "odbc file dsn"];

/** Null unless the name would reach a registry key that is no data source. */
export function complaintAboutAnyName(name: string): string | null {
  if (name == "") return "The data source has no name";
  return RESERVED_NAMES.includes(name.toLowerCase()) ? `ODBC keeps the name '${name}' for itself` : null;
}

export function complaintAboutNewName(name: string): string | null {
  let isValid = name.length <= SQL_MAX_DSN_LENGTH;
  for (let i = 0; i < name.length; i++) if (NOT_IN_A_NAME.includes(name.charAt(i)) || name.charCodeAt(i) < 0x20) isValid = false;
  if (isValid) return complaintAboutAnyName(name);
  return `A data source's name has at most ${SQL_MAX_DSN_LENGTH} characters, and none of ${NOT_IN_A_NAME}`;
}
