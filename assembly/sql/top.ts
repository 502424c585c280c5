import { Ascii } from "../convert/ascii";
import { Scanner, TokenKind } from "./scanner";
import { SqlText, syntaxFault } from "./sql-text";
import { Translation } from "./translation";

const BEFORE_TOP: StaticArray<string> = ["SELECT", "DISTINCT", "ALL"];
/** The tree model's clauses that stand after a LIMIT. */
const AFTER_LIMIT: StaticArray<string> = ["SLIMIT", "SOFFSET", "ALIGN"];
const RIVALS_OF_TOP: StaticArray<string> = ["LIMIT", "OFFSET", "UNION", "EXCEPT", "INTERSECT"];

/** Turns each `SELECT TOP n` into a LIMIT at the end of its own query. */
export function translateTop(translation: Translation, sql: SqlText): void {
  const scanner = new Scanner(translation.text, sql.isTableModel);
  const rewriter = translation.rewrite();
  // One entry for each query whose LIMIT is still to be written.
  const depths: i32[] = [];
  const counts: i64[] = [];
  let mayBeTop = false;
  do {
    scanner.next();
    while (depths.length > 0 && endsQuery(scanner, depths[depths.length - 1])) {
      depths.pop();
      rewriter.replace(scanner.previousEnd, scanner.previousEnd, ` LIMIT ${counts.pop()} `);
    }
    if (depths.length > 0 && scanner.depth == depths[depths.length - 1] && scanner.isAny(RIVALS_OF_TOP)) {
      translation.fault = syntaxFault(`TOP cannot stand in one query with ${scanner.name}; write LIMIT alone`);
      return;
    }
    if (mayBeTop && scanner.is("TOP")) {
      const ahead = scanner.lookAhead();
      const count = readCount(ahead);
      if (count >= 0 && (ahead.is("PERCENT") || ahead.is("WITH") || ahead.symbol == Ascii.Dot)) {
        translation.fault = syntaxFault("TOP takes a whole number of rows, without PERCENT or WITH TIES");
        return;
      }
      if (count >= 0) {
        depths.push(scanner.depth);
        counts.push(count);
        rewriter.replace(scanner.start, ahead.previousEnd, " ");
        while (scanner.end < ahead.previousEnd) scanner.next();
      }
    }
    mayBeTop = scanner.isAny(BEFORE_TOP);
  } while (scanner.kind != TokenKind.End);
  translation.advance(rewriter.finish());
}

function endsQuery(scanner: Scanner, depth: i32): bool {
  if (scanner.kind == TokenKind.End || scanner.depth < depth) return true;
  return !scanner.isTableModel && scanner.depth == depth && scanner.isAny(AFTER_LIMIT);
}

/** Moves past `5` or `(5)`. Anything else gives -1, since a column or a function may be called top. */
function readCount(scanner: Scanner): i64 {
  const isEnclosed = scanner.symbol == Ascii.Open;
  if (isEnclosed) scanner.next();
  const count = scanner.integer;
  scanner.next();
  if (!isEnclosed) return count;
  if (scanner.symbol != Ascii.Close) return -1;
  scanner.next();
  return scanner.is("FROM") || scanner.is("AS") || scanner.symbol == Ascii.Comma ? -1 : count;
}
