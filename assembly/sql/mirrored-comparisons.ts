import { Ascii } from "../convert/ascii";
import { endsCondition, startsCondition } from "./constant-tests";
import { DottedName } from "./dotted-name";
import { Rewriter } from "./rewriter";
import { Scanner, TokenKind } from "./scanner";
import { Translation } from "./translation";

/** For an aligned device, the tree model of 2.0.1-beta computes `5 < a` as `a < 5`. So the constant goes to the right. */
export function mirrorComparisons(translation: Translation): void {
  const scanner = new Scanner(translation.text, false);
  const rewriter = translation.rewrite();
  let isInWhere = false;
  let startsTest = false;
  scanner.next();
  while (scanner.kind != TokenKind.End) {
    if (isInWhere && startsTest && startsConstant(scanner)) {
      mirrorComparison(scanner, rewriter);
      startsTest = false;
      continue;
    }
    if (scanner.is("WHERE")) isInWhere = true;
    startsTest = startsCondition(scanner);
    scanner.next();
  }
  translation.advance(rewriter.finish());
}

function startsConstant(scanner: Scanner): bool {
  return scanner.kind == TokenKind.String || scanner.startsWithDigit || isSignOrDot(scanner) || scanner.is("NOW");
}

function isSignOrDot(scanner: Scanner): bool {
  return scanner.symbol == Ascii.Minus || scanner.symbol == Ascii.Plus || scanner.symbol == Ascii.Dot;
}

/** Moves on by at least one token. */
function mirrorComparison(scanner: Scanner, rewriter: Rewriter): void {
  const start = scanner.start;
  while (startsConstant(scanner)) {
    const isCall = scanner.is("NOW");
    scanner.next();
    if (!isCall) continue;
    if (scanner.symbol != Ascii.Open || !scanner.next() || scanner.symbol != Ascii.Close) return;
    scanner.next();
  }
  const end = scanner.previousEnd;
  if (scanner.symbol != Ascii.Less && scanner.symbol != Ascii.Greater) return;
  let mirrored = scanner.symbol == Ascii.Less ? ">" : "<";
  scanner.next();
  if (scanner.symbol == Ascii.Equals && scanner.next()) mirrored += "=";
  if (!scanner.isName || scanner.startsWithDigit) return;
  const name = new DottedName(scanner);
  if (!endsCondition(scanner)) return;
  rewriter.replace(start, name.end, ` ${scanner.slice(name.start, name.end)} ${mirrored} ${scanner.slice(start, end)} `);
}
