import { Ascii } from "../../../convert/text/ascii";
import { startsClause, startsJoin, startsQuery } from "../keywords";
import { Comparison, Flag, Kind, Node, SubqueryUse } from "../node";
import { OperandParser, Power } from "./operand-parser";
import { TokenKind } from "../scanner";

/** A longer chain of operators is kept flat, as text, so that nothing recurses along it. */
const MAX_CHAIN_HEIGHT: u16 = 160;

const NEGATABLE_WORDS: StaticArray<string> = ["BETWEEN", "IN", "LIKE", "ILIKE"];
const QUANTIFIERS: StaticArray<string> = ["ALL", "ANY", "SOME"];

function listUseOf(comparison: i32, isAll: bool): SubqueryUse {
  if (comparison == Comparison.Unequal) return isAll ? SubqueryUse.NoMember : SubqueryUse.AnyOther;
  return comparison == Comparison.Equal && !isAll ? SubqueryUse.Member : SubqueryUse.List;
}

/** What ends a stretch of unknown text, beside a closing parenthesis. */
export const enum Stop {
  Never = 0,
  AtComma = 1,
  AtClause = 2,
  AtAlias = 4,
  AtJoin = 8,
}

/** Operators and predicates. It never goes back: what fits no rule becomes an Opaque node round the parts that did. */
export abstract class ExpressionParser extends OperandParser {
  /** One expression, or an Opaque if there is more or less than that. */
  parsePhrase(stops: Stop): Node {
    const start = this.scanner.start;
    const parts: Node[] = [];
    const hasFirst = this.parseInto(parts);
    return this.passUnknown(parts, stops) && hasFirst ? parts[0] : this.opaque(parts, start);
  }

  /** All that is left of the statement. */
  parseRest(): Node {
    const start = this.scanner.start;
    const parts: Node[] = [];
    do this.passUnknown(parts, Stop.Never);
    while (this.scanner.next());
    return this.opaque(parts, start);
  }

  protected isAt(stops: Stop): bool {
    const scanner = this.scanner;
    const symbol = scanner.symbol;
    if (scanner.kind == TokenKind.End || symbol == Ascii.Close || symbol == Ascii.CloseBracket) return true;
    if (symbol == Ascii.Comma) return (stops & Stop.AtComma) != 0;
    if (stops & Stop.AtJoin && (symbol == Ascii.CloseBrace || scanner.is("ON") || startsJoin(scanner))) return true;
    return ((stops & Stop.AtAlias) != 0 && scanner.is("AS")) || ((stops & Stop.AtClause) != 0 && startsClause(scanner));
  }

  /** Adds the expressions in it, and says whether there was no such text. */
  protected passUnknown(parts: Node[], stops: Stop): bool {
    const scanner = this.scanner;
    const start = scanner.start;
    while (!this.isAt(stops)) {
      if (this.parseInto(parts)) continue;
      const opensRange = scanner.symbol == Ascii.OpenBracket;
      scanner.next();
      if (opensRange && this.enter()) this.closeParenthesis(parts);
      if (opensRange) this.leave();
    }
    return scanner.start == start;
  }

  protected closeParenthesis(parts: Node[]): bool {
    const isAtEnd = this.passUnknown(parts, Stop.Never);
    const isClosed = this.scanner.symbol == Ascii.Close;
    this.scanner.next();
    return isAtEnd && isClosed;
  }

  protected parseExpression(power: Power): Node | null {
    const start = this.scanner.start;
    let left = this.enter() ? this.parsePrefixed() : null;
    // A predicate takes no second one without parentheses.
    for (let ceiling = Power.Sign; left !== null;) {
      const next = this.powerHere();
      if (next <= power || next > ceiling) break;
      if (next <= Power.And) left = this.parseJunction(left, next, start);
      else left = next == Power.Predicate ? this.parsePredicate(left, start) : this.parseOperation(left, next, start);
      if (next == Power.Predicate) ceiling = Power.Not;
    }
    this.leave();
    return left;
  }

  private powerHere(): Power {
    const scanner = this.scanner;
    const symbol = scanner.symbol;
    if (symbol == Ascii.Plus || symbol == Ascii.Minus) return Power.Sum;
    if (symbol == Ascii.Star || symbol == Ascii.Slash || symbol == Ascii.Percent) return Power.Product;
    if (symbol >= Ascii.Less && symbol <= Ascii.Greater) return Power.Predicate;
    if (symbol == Ascii.Bang) return scanner.byteAt(scanner.end) == Ascii.Equals ? Power.Predicate : Power.Any;
    if (symbol == Ascii.Bar) return scanner.byteAt(scanner.end) == Ascii.Bar ? Power.Concatenation : Power.Any;
    if (scanner.kind != TokenKind.Word) return Power.Any;
    if (scanner.is("OR")) return Power.Or;
    if (scanner.is("AND")) return Power.And;
    const isPredicate = scanner.is("IS") || (scanner.is("NOT") ? scanner.peek() : scanner).isAny(NEGATABLE_WORDS);
    return isPredicate ? Power.Predicate : Power.Any;
  }

  private parsePrefixed(): Node | null {
    const scanner = this.scanner;
    const start = scanner.start;
    const sign = scanner.symbol;
    const isNot = scanner.is("NOT");
    if (!isNot && sign != Ascii.Minus && sign != Ascii.Plus) return this.parseOperand();
    scanner.next();
    if (!isNot && scanner.kind == TokenKind.Number && scanner.isAttached) return this.parseNumber(start);
    const args: Node[] = [];
    if (!this.parseInto(args, isNot ? Power.And : Power.Sign)) return this.opaque(args, start);
    return sign == Ascii.Plus ? args[0] : this.close(new Node(isNot ? Kind.Not : Kind.Negate, args), start);
  }

  private parseJunction(first: Node, power: Power, start: i32): Node {
    const args: Node[] = [first];
    while (this.scanner.takeWord(power == Power.Or ? "OR" : "AND"))
      if (!this.parseInto(args, power)) return this.opaque(args, start);
    return this.close(new Node(power == Power.Or ? Kind.Or : Kind.And, args), start);
  }

  private parseOperation(left: Node, power: Power, start: i32): Node {
    const scanner = this.scanner;
    const node = new Node(power == Power.Concatenation ? Kind.Call : Kind.Arithmetic, [left]);
    if (power == Power.Concatenation) node.name = "||";
    else node.op = scanner.symbol;
    const isTooTall = left.height >= MAX_CHAIN_HEIGHT;
    do {
      if (scanner.symbol == Ascii.Bar) scanner.next();
      scanner.next();
      if (!this.parseInto(node.args, power)) return this.opaque(node.args, start);
    } while (
      isTooTall
        ? this.powerHere() > Power.Predicate && this.powerHere() <= power
        : this.powerHere() == Power.Concatenation && power == Power.Concatenation
    );
    return isTooTall ? this.opaque(node.args, start) : this.close(node, start);
  }

  private parsePredicate(left: Node, start: i32): Node {
    const scanner = this.scanner;
    if (scanner.kind == TokenKind.Symbol) return this.parseComparison(left, start);
    const args: Node[] = [left];
    const isTest = scanner.takeWord("IS");
    const node = new Node(Kind.Opaque, args).with(Flag.Negated, scanner.takeWord("NOT"));
    if (isTest) return this.parseTest(node, start);
    if (scanner.takeWord("LIKE")) return this.parseLike(node, start);
    if (scanner.takeWord("ILIKE")) return this.parseCaselessLike(node, start);
    if (scanner.takeWord("BETWEEN")) {
      if (this.parseInto(args, Power.Predicate) && scanner.takeWord("AND") && this.parseInto(args, Power.Predicate))
        node.kind = Kind.Between;
    } else if (scanner.takeWord("IN") && scanner.symbol == Ascii.Open) {
      if (startsQuery(scanner.peek()))
        return this.parseSubquery(node.has(Flag.Negated) ? SubqueryUse.NoMember : SubqueryUse.Member, args, start);
      let isList = true;
      while (isList && scanner.next() && (isList = this.parseInto(args)) && scanner.symbol == Ascii.Comma);
      if (this.closeParenthesis(args) && isList) node.kind = Kind.In;
    }
    return this.close(node, start);
  }

  private parseComparison(left: Node, start: i32): Node {
    const scanner = this.scanner;
    let spelling = scanner.symbol;
    scanner.next();
    const isDouble =
      scanner.isAttached && (scanner.symbol == Ascii.Equals || (spelling == Ascii.Less && scanner.symbol == Ascii.Greater));
    let comparison = comparisonOf(spelling);
    if (isDouble) {
      comparison = spelling == Ascii.Bang ? Comparison.Unequal : comparison | comparisonOf(scanner.symbol);
      spelling = spelling == Ascii.Equals ? 0 : spelling;
      scanner.next();
    }
    const args: Node[] = [left];
    const use = listUseOf(comparison, scanner.is("ALL"));
    if (scanner.isAny(QUANTIFIERS) && scanner.peek().symbol == Ascii.Open && scanner.next())
      return startsQuery(scanner.peek()) ? this.parseSubquery(use, args, start) : this.opaque(args, start);
    if (!this.parseInto(args, Power.Predicate)) return this.opaque(args, start);
    // Only the tree model reads `==`.
    return this.close(new Node(Kind.Compare, args, comparison), start, spelling != 0 || !scanner.isTableModel);
  }

  /** After IS and its NOT. */
  private parseTest(node: Node, start: i32): Node {
    const scanner = this.scanner;
    if (scanner.is("NULL") || scanner.is("UNKNOWN")) {
      node.kind = Kind.IsNull;
      return this.take(node, start, scanner.is("NULL"));
    }
    const isTruth = scanner.is("TRUE") || scanner.is("FALSE");
    if (isTruth) node.with(Flag.Negated, !node.has(Flag.Negated));
    if ((isTruth || (scanner.takeWord("DISTINCT") && scanner.takeWord("FROM"))) && this.parseInto(node.args, Power.Predicate))
      node.kind = Kind.IsDistinct;
    return this.close(node, start);
  }

  /** PostgreSQL's ogr_fdw sends every LIKE as ILIKE. */
  private parseCaselessLike(node: Node, start: i32): Node {
    if (!this.parseInto(node.args, Power.Predicate)) return this.close(node, start);
    node.kind = Kind.Like;
    return this.close(node.with(Flag.IgnoresCase), start, false);
  }

  private parseLike(node: Node, start: i32): Node {
    const scanner = this.scanner;
    if (!this.parseInto(node.args, Power.Predicate)) return this.close(node, start);
    const escapeStart = scanner.start;
    const isBraced = this.scansEscapes && scanner.symbol == Ascii.OpenBrace && scanner.peek().is("ESCAPE") && scanner.next();
    if (!scanner.takeWord("ESCAPE") || this.parseInto(node.args, Power.Predicate)) node.kind = Kind.Like;
    if (isBraced && node.kind != Kind.Like) return this.fail(escapeStart, "The escape needs a value in quotes");
    if (isBraced) this.closeEscape(node, escapeStart);
    return this.close(node, start, !isBraced);
  }
}

function comparisonOf(symbol: i32): Comparison {
  return symbol == Ascii.Less ? Comparison.Less : symbol == Ascii.Greater ? Comparison.Greater : Comparison.Equal;
}
