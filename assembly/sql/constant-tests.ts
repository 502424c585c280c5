import { Ascii } from "../convert/ascii";
import { Scanner, TokenKind } from "./scanner";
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
/** The table model tests a constant condition as one on tags. Of all forms, only LIKE survives that for a table with none. */
const NO_DEVICE = " lower('a') LIKE 'b' ";

/** Whether a condition may start after this token. */
export function startsCondition(scanner: Scanner): bool {
  return scanner.symbol == Ascii.Open || scanner.is("WHERE") || scanner.is("AND") || scanner.is("OR");
}

export function endsCondition(scanner: Scanner): bool {
  if (scanner.kind == TokenKind.End || scanner.symbol == Ascii.Close) return true;
  return scanner.is("AND") || scanner.is("OR") || scanner.isAny(LATER_CLAUSES);
}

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
  if (!endsCondition(scanner)) return Truth.Unknown;
  return (left == right) != isUnequal ? Truth.True : Truth.False;
}

/**
 * Tools ask for a query's columns with WHERE 1=0. The tree model refuses a comparison of constants, and the table model of
 * 2.0.1-beta fails on some conditions that it has found to be constant.
 */
export function translateConstantTests(translation: Translation, sql: SqlText, context: SqlContext): void {
  if (sql.isTableModel && context.server.isAtLeast(2, 0, 2)) return;
  const scanner = new Scanner(translation.text, sql.isTableModel);
  const rewriter = translation.rewrite();
  let whereDepth = i32.MAX_VALUE;
  let startsTest = false;
  const falsehood = sql.isTableModel ? NO_DEVICE : NO_TIME;
  scanner.next();
  while (scanner.kind != TokenKind.End) {
    if (startsTest && scanner.depth >= whereDepth && scanner.integer >= 0) {
      const start = scanner.start;
      const truth = readConstantTest(scanner);
      if (truth != Truth.Unknown) rewriter.replace(start, scanner.previousEnd, truth == Truth.True ? " true " : falsehood);
      startsTest = false;
      continue;
    }
    if (scanner.is("WHERE")) whereDepth = min(whereDepth, scanner.depth);
    else if (scanner.depth < whereDepth || (scanner.depth == whereDepth && scanner.isAny(LATER_CLAUSES)))
      whereDepth = i32.MAX_VALUE;
    startsTest = startsCondition(scanner);
    scanner.next();
  }
  translation.advance(rewriter.finish());
}
