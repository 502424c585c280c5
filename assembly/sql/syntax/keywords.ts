import { Ascii } from "../../convert/text/ascii";
import { Scanner, TokenKind } from "./scanner";

// prettier-ignore
const NEVER_OPERANDS: StaticArray<string> = [
  "SELECT", "AND", "OR", "AS", "BETWEEN", "BY", "DISTINCT", "ELSE", "END", "ESCAPE", "IN", "IS", "LIKE", "THEN", "WHEN", "ON", "JOIN",
];
const SURE_CLAUSES: StaticArray<string> = ["FROM", "WHERE", "HAVING", "INTO", "UNION", "INTERSECT", "EXCEPT"];
const CLAUSES_WITH_BY: StaticArray<string> = ["GROUP", "ORDER", "ALIGN"];
const CLAUSES_WITH_COUNT: StaticArray<string> = ["LIMIT", "OFFSET", "SLIMIT", "SOFFSET"];
// prettier-ignore
export const JOIN_WORDS: StaticArray<string> = ["JOIN", "INNER", "LEFT", "RIGHT", "FULL", "OUTER", "CROSS", "NATURAL", "ASOF"];

export function isCount(scanner: Scanner): bool {
  return scanner.kind == TokenKind.Number || scanner.kind == TokenKind.Marker;
}

/** Most of these words can also name a column, so the next token decides. */
export function startsClause(scanner: Scanner): bool {
  if (scanner.kind != TokenKind.Word) return false;
  if (scanner.isAny(SURE_CLAUSES)) return true;
  if (scanner.isAny(CLAUSES_WITH_BY)) return scanner.peek().is("BY");
  if (scanner.isAny(CLAUSES_WITH_COUNT)) return isCount(scanner.peek()) || scanner.peek().is("ALL");
  if (scanner.is("FETCH")) return scanner.peek().is("FIRST") || scanner.peek().is("NEXT");
  if (scanner.is("FILL")) return scanner.isTableModel || scanner.peek().symbol == Ascii.Open;
  if (scanner.is("FOR")) return scanner.peek().is("READ");
  if (!scanner.is("WINDOW")) return false;
  const ahead = scanner.peek();
  return ahead.isName && ahead.next() && ahead.is("AS");
}

export function startsJoin(scanner: Scanner): bool {
  return scanner.isAny(JOIN_WORDS) && (scanner.is("JOIN") || scanner.is("ASOF") || scanner.peek().isAny(JOIN_WORDS));
}

/** Whether the token is a word that belongs to the syntax round an operand. */
export function isStructural(scanner: Scanner): bool {
  return scanner.isAny(NEVER_OPERANDS) || startsClause(scanner) || startsJoin(scanner);
}

export function startsQuery(scanner: Scanner): bool {
  return scanner.is("SELECT") || scanner.is("WITH");
}

/** The words beyond ODBC's own that the table model lets no bare name be, in any release. */
export const TABLE_KEYWORDS =
  "ACCOUNT,AINODE,AINODES,AI_DEVICES,ASOF,CLUSTER_ID,CUBE,CURRENT_CATALOG,CURRENT_DATABASE,CURRENT_PATH,CURRENT_ROLE," +
  "CURRENT_SCHEMA,CURRENT_SQL_DIALECT,DATE_BIN,DATE_BIN_GAPFILL,EXTEND,FILL,FILL_GROUP,GROUPING,INFERENCE,JSON_ARRAY," +
  "JSON_EXISTS,JSON_OBJECT,JSON_QUERY,JSON_TABLE,JSON_VALUE,LIST,LISTAGG,LOADED,LOCALTIME,LOCALTIMESTAMP,NORMALIZE,NOW," +
  "PASSWORD,RECURSIVE,ROLLUP,SKIP,SQL_DIALECT,TIME_BOUND,TIME_COLUMN,TOLERANCE,TREE,UESCAPE,UNLOAD,UNLOCK,UNNEST";
export const TREE_KEYWORDS = "ROOT";
