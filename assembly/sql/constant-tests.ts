import { Rewriter } from "./rewriter";
import { Ascii, Scanner, TokenKind } from "./scanner";
import { SqlText } from "./sql-text";
import { SqlContext, Translation } from "./translation";

export const enum Truth {
  Unknown,
  False,
  True,
}

// prettier-ignore
const LATER_CLAUSES: StaticArray<string> = ["GROUP", "HAVING", "ORDER", "FILL", "LIMIT", "OFFSET", "SLIMIT", "SOFFSET", "ALIGN", "UNION"];
/** The server sees at once that no file can hold such a row. */
const NO_TIME = " (time < 0 AND time > 0) ";

/** Reads `1=0`, `1<>1` and their like, from a token that is an integer. It moves on by at least that token. */
export function readConstantTest(scanner: Scanner): Truth {
  const left = scanner.integer;
  scanner.next();
  const first = scanner.symbol;
  if (!scanner.isComparison) return Truth.Unknown;
  scanner.next();
  const isUnequal =
    (first == Ascii.Less && scanner.symbol == Ascii.Greater) || (first == Ascii.Bang && scanner.symbol == Ascii.Equals);
  if (isUnequal) scanner.next();
  const right = scanner.integer;
  if (right < 0 || (!isUnequal && first != Ascii.Equals)) return Truth.Unknown;
  scanner.next();
  const endsCondition = scanner.kind == TokenKind.End || scanner.symbol == Ascii.Close || scanner.isAny(LATER_CLAUSES);
  if (!endsCondition && !scanner.is("AND") && !scanner.is("OR")) return Truth.Unknown;
  return (left == right) != isUnequal ? Truth.True : Truth.False;
}

/**
 * Tools ask for a query's columns with WHERE 1=0. The tree model refuses a comparison of constants, and the table model of
 * 2.0.1-beta fails on some conditions that it has found to be false.
 */
export function translateConstantTests(translation: Translation, sql: SqlText, context: SqlContext): void {
  if (sql.isTableModel && context.server.isAtLeast(2, 0, 2)) return;
  const scanner = new Scanner(translation.text, sql.isTableModel);
  const rewriter = new Rewriter(translation.text);
  let whereDepth = i32.MAX_VALUE;
  let startsTest = false;
  let fromDepth = -1;
  /** The query reads one stored table, so that `time` is a column. */
  let hasTime = false;
  scanner.next();
  while (scanner.kind != TokenKind.End) {
    if (startsTest && scanner.depth >= whereDepth && scanner.integer >= 0) {
      const start = scanner.start;
      const truth = readConstantTest(scanner);
      if (truth == Truth.False)
        rewriter.replace(start, scanner.previousEnd, hasTime || !sql.isTableModel ? NO_TIME : " abs(1) = 0 ");
      else if (truth == Truth.True && !sql.isTableModel) rewriter.replace(start, scanner.previousEnd, " true ");
      startsTest = false;
      continue;
    }
    if (scanner.is("FROM") && scanner.depth < whereDepth) {
      fromDepth = scanner.depth;
      hasTime = context.catalog != "information_schema";
    } else if (scanner.is("WHERE")) {
      whereDepth = scanner.depth;
    } else if (scanner.depth < whereDepth || scanner.is("SELECT") || scanner.isAny(LATER_CLAUSES)) {
      whereDepth = i32.MAX_VALUE;
      const joins = scanner.symbol == Ascii.Comma || scanner.is("JOIN");
      if (joins || scanner.depth != fromDepth || scanner.names("INFORMATION_SCHEMA")) hasTime = false;
    }
    startsTest = scanner.symbol == Ascii.Open || scanner.is("WHERE") || scanner.is("AND") || scanner.is("OR");
    scanner.next();
  }
  translation.advance(rewriter.finish());
}
