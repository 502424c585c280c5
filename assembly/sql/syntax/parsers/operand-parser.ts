import { Ascii } from "../../../convert/text/ascii";
import { DataType, dataTypeName } from "../../../iotdb/data-type";
import { nullConstant, truthConstant } from "../constants";
import { DottedName } from "../dotted-name";
import { isCount, isStructural, startsQuery } from "../keywords";
import { LiteralParser } from "./literal-parser";
import { Flag, Kind, Node, Query, SubqueryUse } from "../node";
import { TokenKind } from "../scanner";
import { typeNamed } from "../type-names";

/** Far above what tools generate, and within the stack that a host gives the core. */
export const MAX_NESTING = 128;
const MAX_ESCAPE_NESTING = 64;

const TYPED_WORDS: StaticArray<string> = ["DATE", "TIME", "TIMESTAMP"];
const TYPED_ESCAPES: StaticArray<string> = ["D", "T", "TS"];
const TYPED_TYPES: StaticArray<DataType> = [DataType.Date, DataType.String, DataType.Timestamp];
const BARE_CALLS: StaticArray<string> = [
  "CURRENT_TIMESTAMP",
  "CURRENT_DATE",
  "CURRENT_TIME",
  "LOCALTIMESTAMP",
  "CURRENT_USER",
  "CURRENT_DATABASE",
];
const TRIM_SIDES: StaticArray<string> = ["BOTH", "LEADING", "TRAILING"];
const TRIM_CALLS: StaticArray<string> = ["TRIM", "LTRIM", "RTRIM"];
const CALL_SUFFIXES: StaticArray<string> = ["OVER", "FILTER", "IGNORE", "RESPECT", "WITHIN"];

/** How tightly an operator binds. */
export const enum Power {
  Any,
  Or,
  And,
  Not,
  Predicate,
  Concatenation,
  Sum,
  Product,
  Sign,
}

/** What operators join: values, names, calls, escapes and whatever stands in parentheses. */
export abstract class OperandParser extends LiteralParser {
  scansEscapes: bool = true;
  protected readonly dotted: DottedName = new DottedName();
  private nesting: i32 = 0;
  private escapeNesting: i32 = 0;

  abstract parseQuery(): Query;
  /** Null if no expression starts here. */
  protected abstract parseExpression(power: Power): Node | null;
  /** Goes on to the closing parenthesis and passes it. Adds what it knows on the way, and says whether there was nothing else. */
  protected abstract closeParenthesis(parts: Node[]): bool;

  /** False past the limit. Either way `leave` follows. */
  protected enter(): bool {
    if (++this.nesting <= MAX_NESTING) return true;
    this.fail(this.scanner.start, `The statement nests deeper than the limit of ${MAX_NESTING}`);
    return false;
  }

  protected leave(): void {
    this.nesting--;
  }

  protected opaque(parts: Node[], start: i32): Node {
    return this.close(new Node(Kind.Opaque, parts), start);
  }

  /** Adds the expression that is here, and says whether there was one. */
  protected parseInto(parts: Node[], power: Power = Power.Any): bool {
    const node = this.parseExpression(power);
    if (node !== null) parts.push(node);
    return node !== null;
  }

  /** Null if none starts here, and then nothing was passed. */
  protected parseOperand(): Node | null {
    const scanner = this.scanner;
    const start = scanner.start;
    const kind = scanner.kind;
    if (kind == TokenKind.Number) return this.parseNumber(start);
    if (kind == TokenKind.String) return this.parseString();
    if (kind == TokenKind.Moment) return this.parseMoment();
    if (kind == TokenKind.Marker) return this.sql.markerCount == 0 ? null : this.take(new Node(Kind.Marker), start, false);
    if (scanner.symbol == Ascii.Open) return this.parseParenthesis();
    if (scanner.symbol == Ascii.OpenBrace) return this.scansEscapes && !scanner.isInPattern ? this.parseEscape() : null;
    if (scanner.symbol == Ascii.Star) return this.parseName();
    if (!scanner.isName || isStructural(scanner)) return null;
    const special = kind == TokenKind.Word ? this.parseWord() : null;
    return special !== null ? special : this.parseName();
  }

  /** At the parenthesis before a query. */
  protected parseSubquery(use: SubqueryUse, parts: Node[], start: i32): Node {
    this.scanner.next();
    parts.push(this.parseQuery());
    return this.close(new Node(this.closeParenthesis(parts) ? Kind.Subquery : Kind.Opaque, parts, use), start);
  }

  /** Passes the brace that must end an escape. */
  protected closeEscape(node: Node, start: i32): Node {
    if (this.scanner.symbol != Ascii.CloseBrace) return this.fail(start, "The escape is not closed where it should be");
    return this.take(node, start, false);
  }

  private parseWord(): Node | null {
    const scanner = this.scanner;
    const start = scanner.start;
    if (scanner.startsWithDigit) return this.parseDuration();
    if (scanner.is("NULL")) return this.take(nullConstant(), start);
    if (scanner.is("TRUE") || scanner.is("FALSE")) return this.take(truthConstant(scanner.is("TRUE")), start);
    if (scanner.takeWord("CASE")) return this.parseCase(start);
    const typed = scanner.among(TYPED_WORDS);
    if (typed >= 0 && scanner.peek().kind == TokenKind.String && scanner.next())
      return this.close(this.parseTypedString(TYPED_TYPES[typed], start), start, false);
    if (scanner.is("INTERVAL")) {
      const ahead = scanner.peek();
      if (ahead.symbol == Ascii.Minus) ahead.next();
      const isLiteral =
        ahead.kind == TokenKind.String || (isCount(ahead) && ahead.next() && !isStructural(ahead) && ahead.isName);
      return isLiteral && scanner.next() ? this.parseInterval(start) : null;
    }
    if (scanner.is("EXISTS") && scanner.peek().symbol == Ascii.Open && scanner.next())
      return startsQuery(scanner.peek()) ? this.parseSubquery(SubqueryUse.Exists, [], start) : this.opaque([], start);
    if (!scanner.isAny(BARE_CALLS) || scanner.peek().symbol == Ascii.Open) return null;
    const call = new Node(Kind.Call);
    call.name = scanner.name.toUpperCase();
    return this.take(call, start, false);
  }

  private parseName(): Node {
    const scanner = this.scanner;
    const name = this.dotted.read(scanner);
    const start = name.start;
    if (name.isPattern) return this.opaque([], start);
    if (scanner.symbol == Ascii.Open && !name.endsInStar) return this.parseCall(name.parts.join(".").toUpperCase(), start);
    const node = new Node(name.endsInStar ? Kind.Star : Kind.Column);
    node.name = name.last;
    node.qualifier = name.qualifier;
    return this.close(node.with(Flag.DoubleQuoted, name.quote == Ascii.DoubleQuote), start);
  }

  private parseParenthesis(): Node {
    const scanner = this.scanner;
    const start = scanner.start;
    if (startsQuery(scanner.peek())) return this.parseSubquery(SubqueryUse.Value, [], start);
    scanner.next();
    const parts: Node[] = [];
    const hasFirst = this.parseInto(parts);
    return this.closeParenthesis(parts) && hasFirst ? parts[0] : this.opaque(parts, start);
  }

  private parseCase(start: i32): Node {
    const scanner = this.scanner;
    const node = new Node(Kind.Case, []);
    node.with(Flag.HasOperand, this.parseInto(node.args));
    let isWhole = scanner.is("WHEN");
    while (isWhole && scanner.takeWord("WHEN"))
      isWhole = this.parseInto(node.args) && scanner.takeWord("THEN") && this.parseInto(node.args);
    if (isWhole && scanner.takeWord("ELSE")) isWhole = this.parseInto(node.with(Flag.HasElse).args);
    return isWhole && scanner.takeWord("END") ? this.close(node, start) : this.opaque(node.args, start);
  }

  /** At the parenthesis. */
  private parseCall(name: string, start: i32): Node {
    const scanner = this.scanner;
    const call = new Node(Kind.Call, []);
    call.name = name;
    scanner.next();
    const hasForm = this.parseArguments(call);
    const isPlain = this.closeParenthesis(call.args) && hasForm;
    if (scanner.isAny(CALL_SUFFIXES) && this.passCallSuffix(call.args)) {
      const window = this.opaque(call.args, start);
      window.name = name;
      return window;
    }
    if (!isPlain) return this.opaque(call.args, start);
    return this.close(call, start, call.kind == Kind.Call || call.name == dataTypeName(call.type));
  }

  private passCallSuffix(parts: Node[]): bool {
    const scanner = this.scanner;
    const ahead = scanner.peek();
    const isWindow = scanner.is("OVER") && ahead.isName && !isStructural(ahead);
    if (!isWindow && ahead.symbol != Ascii.Open && !ahead.is("NULLS") && !ahead.is("GROUP")) return false;
    while (scanner.isAny(CALL_SUFFIXES)) {
      scanner.next();
      if (scanner.isName) scanner.next();
      if (scanner.takeSymbol(Ascii.Open)) this.closeParenthesis(parts);
    }
    return true;
  }

  /** The standard gives some functions a syntax of their own. A word that is an argument goes to the call's qualifier. */
  private parseArguments(call: Node): bool {
    const scanner = this.scanner;
    const name = call.name;
    const args = call.args;
    if (scanner.symbol == Ascii.Close) return true;
    if (name == "CAST") return this.parseInto(args) && scanner.takeWord("AS") && this.parseTargetType(call);
    if (name == "CONVERT") return this.parseInto(args) && scanner.takeSymbol(Ascii.Comma) && this.parseTargetType(call);
    if (name == "POSITION") return this.parseInto(args, Power.Predicate) && scanner.takeWord("IN") && this.parseInto(args);
    if (name == "TRIM") return this.parseTrim(call);
    if ((name == "EXTRACT" || name == "TIMESTAMPADD" || name == "TIMESTAMPDIFF") && scanner.kind == TokenKind.Word) {
      call.qualifier = scanner.name.toUpperCase();
      scanner.next();
      if (!scanner.takeWord("FROM") && !scanner.takeSymbol(Ascii.Comma)) return false;
    }
    if (scanner.takeWord("DISTINCT")) call.with(Flag.Distinct);
    else if (scanner.is("ALL") && scanner.peek().symbol != Ascii.Close) scanner.next();
    do if (!this.parseInto(args)) return false;
    while (scanner.takeSymbol(Ascii.Comma) || (name == "SUBSTRING" && (scanner.takeWord("FROM") || scanner.takeWord("FOR"))));
    return true;
  }

  /** Makes a Cast of the call, with the sizes in `bits`. */
  private parseTargetType(call: Node): bool {
    const scanner = this.scanner;
    let name = "";
    for (call.bits = -1; scanner.kind == TokenKind.Word && name.length < 64;) {
      name += (name == "" ? "" : " ") + scanner.name.toUpperCase();
      if (scanner.next() && scanner.symbol == Ascii.Open) call.bits = this.takeSizes();
    }
    call.type = typeNamed(name, <i32>(call.bits >> 32));
    call.qualifier = name;
    call.kind = Kind.Cast;
    call.name = call.name == "CAST" && call.bits == -1 ? name : "";
    return name != "";
  }

  /** Becomes TRIM, LTRIM or RTRIM, with the text first. */
  private parseTrim(call: Node): bool {
    const scanner = this.scanner;
    const side = scanner.among(TRIM_SIDES);
    if (side >= 0) scanner.next();
    const hasFirst = this.parseInto(call.args);
    const hasFrom = scanner.takeWord("FROM");
    if ((hasFrom || scanner.takeSymbol(Ascii.Comma)) && !this.parseInto(call.args)) return false;
    call.name = TRIM_CALLS[max(side, 0)];
    if (hasFrom && hasFirst) call.qualifier = "FROM";
    return call.args.length > 0;
  }

  private parseEscape(): Node | null {
    const scanner = this.scanner;
    const start = scanner.start;
    const ahead = scanner.peek();
    const typed = ahead.among(TYPED_ESCAPES);
    const isCall = ahead.is("FN");
    if (ahead.is("CALL") || ahead.kind == TokenKind.Marker) return this.fail(start, "IoTDB has no procedures to call");
    if (ahead.is("ESCAPE") || ahead.is("OJ")) return null;
    const isKnown = typed >= 0 || isCall || ahead.is("INTERVAL");
    // A name in the tree model may have braces, but no blanks.
    if (!scanner.isTableModel && (!isKnown || (ahead.next() && ahead.isAttached && ahead.kind != TokenKind.String))) return null;
    if (!isKnown) return this.fail(start, "The brace opens no escape that IoTDB can serve");
    scanner.next();
    scanner.next();
    if (isCall) return this.parseCallEscape(start);
    return this.closeEscape(typed >= 0 ? this.parseTypedString(TYPED_TYPES[typed], start) : this.parseInterval(start), start);
  }

  private parseCallEscape(start: i32): Node {
    const scanner = this.scanner;
    if (this.escapeNesting == MAX_ESCAPE_NESTING)
      return this.fail(start, `Escapes nest deeper than the limit of ${MAX_ESCAPE_NESTING}`);
    if (scanner.kind != TokenKind.Word) return this.fail(start, "The escape names no function");
    const name = scanner.name.toUpperCase();
    let call = new Node(Kind.Call);
    call.name = name;
    this.escapeNesting++;
    if (scanner.next() && scanner.symbol == Ascii.Open) call = this.parseCall(name, start);
    this.escapeNesting--;
    if (call.kind == Kind.Opaque && scanner.symbol == Ascii.CloseBrace)
      return this.fail(start, `The arguments of ${name} are malformed`);
    return this.closeEscape(call.with(Flag.Escape), start);
  }
}
