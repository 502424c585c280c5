import { Ascii } from "../../../convert/text/ascii";
import { DataType } from "../../../iotdb/data-type";
import { integerConstant } from "../constants";
import { DottedName } from "../dotted-name";
import { ExpressionParser, Stop } from "./expression-parser";
import { JOIN_WORDS, isCount, isStructural, startsClause, startsJoin, startsQuery } from "../keywords";
import { ClauseKind, Flag, Kind, Node, Query } from "../node";
import { Power } from "./operand-parser";
import { ROOT_NODE } from "../path";
import { quoteName } from "../quoting";
import { TokenKind } from "../scanner";

const SET_OPERATORS: StaticArray<string> = ["UNION", "INTERSECT", "EXCEPT"];
const CLOSING_WORDS: StaticArray<string> = ["SLIMIT", "SOFFSET", "ALIGN"];
const NEVER_ALIASES: StaticArray<string> = ["USING", "MATCH_RECOGNIZE", "WITH", "WITHOUT", "DISABLE"];
/** Planning looks for each key among all the select items. */
const MAX_KEYS = 4096;
const ITEM_END = Stop.AtComma | Stop.AtClause;

/** How a Table's name is spelt, in its `op`. */
export const enum TableSpelling {
  Name,
  /** It starts with an unquoted `root`. */
  Path,
  Pattern,
}

/** A path's qualifier is the whole path, with every node in quotes. */
export function tableOf(name: DottedName, isTableModel: bool): Node {
  const isPattern = name.isPattern || name.endsInStar;
  const isPath = name.startsWithRoot && !isTableModel;
  const table = new Node(Kind.Table, [], isPattern ? TableSpelling.Pattern : isPath ? TableSpelling.Path : TableSpelling.Name);
  table.name = name.last;
  table.qualifier = isPath
    ? name.parts.map<string>((part: string, i: i32): string => (i == 0 ? ROOT_NODE : quoteName(part, false))).join(".")
    : name.qualifier;
  table.start = name.start;
  table.end = name.end;
  return table.with(Flag.AsWritten);
}

/** The one parser of both models: queries here, and what they are made of in the classes below. */
export class Parser extends ExpressionParser {
  /** Every table that the statement names. */
  readonly tables: Node[] = [];
  /** The names in scope that a WITH has given, in lower case. The catalog need not be asked about them. */
  private readonly queryNames: Set<string> = new Set<string>();
  private readonly queryNameStack: string[] = [];

  parseQuery(): Query {
    const scanner = this.scanner;
    const start = scanner.start;
    const outerNameCount = this.queryNameStack.length;
    let query = new Query();
    if (this.enter()) {
      const definitions = scanner.is("WITH") ? this.parseWith() : null;
      const isEnclosed = scanner.symbol == Ascii.Open;
      const bodyStart = scanner.start;
      const first = this.parseTerm();
      const isAlone = !scanner.isAny(SET_OPERATORS) && (!isEnclosed || (definitions === null && !startsClause(scanner)));
      if (isAlone && isEnclosed) query = first;
      else query = this.finishQuery(isAlone ? first : this.parseBody(first, bodyStart), definitions, start);
    }
    while (this.queryNameStack.length > outerNameCount) this.queryNames.delete(this.queryNameStack.pop());
    this.leave();
    return query;
  }

  private finishQuery(query: Query, definitions: Node | null, start: i32): Query {
    if (definitions !== null) query.args.unshift(definitions);
    while (!this.isAt(Stop.Never)) this.parseClause(query);
    this.close(query, start);
    return query;
  }

  private parseWith(): Node {
    const scanner = this.scanner;
    const start = scanner.start;
    const parts: Node[] = [];
    let isKnown = true;
    while (isKnown && scanner.next()) {
      const definition = new Node(Kind.Relation, []);
      const definitionStart = scanner.start;
      isKnown = scanner.isName && !scanner.is("RECURSIVE");
      if (isKnown) this.parseAlias(definition);
      isKnown = isKnown && scanner.takeWord("AS");
      scanner.takeWord("MATERIALIZED");
      if (!(isKnown = isKnown && scanner.takeSymbol(Ascii.Open))) break;
      definition.args.unshift(this.parseQuery());
      const name = definition.name.toLowerCase();
      if (!this.queryNames.has(name)) this.queryNameStack.push(name);
      this.queryNames.add(name);
      isKnown = scanner.takeSymbol(Ascii.Close);
      parts.push(this.close(definition, definitionStart));
      if (scanner.symbol != Ascii.Comma) break;
    }
    if (isKnown && parts.length > 0) return this.close(new Node(Kind.Clause, parts, ClauseKind.With), start, false);
    return this.fail(start, "WITH takes the form WITH name AS (query), and IoTDB has no recursive queries");
  }

  /** A SELECT up to its HAVING, or a query in parentheses. */
  private parseTerm(): Query {
    const scanner = this.scanner;
    const start = scanner.start;
    if (scanner.takeSymbol(Ascii.Open)) {
      const inner = this.parseQuery();
      if (!scanner.takeSymbol(Ascii.Close)) this.fail(start, "The parenthesis is never closed");
      return inner;
    }
    const query = new Query();
    if (scanner.takeWord("SELECT")) this.parseItems(query);
    else query.isServersOwn = true;
    while (!this.isAt(Stop.Never) && !this.endsTerm) this.parseClause(query);
    this.close(query, start);
    return query;
  }

  private get endsTerm(): bool {
    const scanner = this.scanner;
    const isTrailing =
      scanner.is("ORDER") || scanner.is("LIMIT") || scanner.is("OFFSET") || scanner.is("FETCH") || scanner.is("FILL");
    return scanner.isAny(SET_OPERATORS) || (isTrailing && startsClause(scanner));
  }

  private parseBody(first: Query, start: i32): Query {
    const scanner = this.scanner;
    const operands: Node[] = [first];
    while (scanner.isAny(SET_OPERATORS)) {
      scanner.next();
      if (!scanner.takeWord("ALL")) scanner.takeWord("DISTINCT");
      operands.push(this.parseTerm());
    }
    const query = new Query();
    query.args.push(this.close(new Node(Kind.Clause, operands, ClauseKind.Body), start));
    return query;
  }

  private addClause(query: Query, kind: ClauseKind, parts: Node[], start: i32): void {
    // A second clause of a kind is the server's to refuse.
    const isRepeated = kind < ClauseKind.Limit && query.args.length < 64 && query.clause(kind) !== null;
    if (isRepeated || kind >= ClauseKind.Other) query.isServersOwn = true;
    query.args.push(
      this.close(new Node(Kind.Clause, parts, isRepeated || query.args.length >= 64 ? ClauseKind.Other : kind), start),
    );
  }

  private parseItems(query: Query): void {
    const scanner = this.scanner;
    query.isDistinct = scanner.takeWord("DISTINCT");
    if (scanner.is("ALL") && !this.namesColumn) scanner.next();
    if (scanner.is("TOP")) this.parseTop(query);
    if (!scanner.isTableModel && scanner.is("LAST") && !this.namesColumn) query.isServersOwn = scanner.next();
    const start = scanner.start;
    const items: Node[] = [];
    do items.push(this.parseItem());
    while (scanner.takeSymbol(Ascii.Comma));
    this.addClause(query, ClauseKind.Items, items, start);
  }

  /** Whether the word is a whole select item, as the token after it shows. */
  private get namesColumn(): bool {
    const ahead = this.scanner.peek();
    return ahead.kind == TokenKind.End || ahead.symbol == Ascii.Comma || ahead.is("FROM") || ahead.is("AS");
  }

  private parseTop(query: Query): void {
    const scanner = this.scanner;
    const start = scanner.start;
    const ahead = scanner.peek();
    const isEnclosed = ahead.takeSymbol(Ascii.Open);
    if (!isCount(ahead) || !ahead.next() || (isEnclosed && !ahead.takeSymbol(Ascii.Close))) return;
    // A function may be called top.
    if (ahead.is("FROM") || ahead.is("AS") || ahead.symbol == Ascii.Comma) return;
    scanner.next();
    query.limit = this.parseOperand();
    query.hasForeignLimit = true;
    if (scanner.is("PERCENT") || scanner.is("WITH"))
      this.fail(start, "TOP takes a whole number of rows, without PERCENT or WITH TIES");
    this.addClause(query, ClauseKind.Top, [], start);
  }

  private parseItem(): Node {
    const scanner = this.scanner;
    const start = scanner.start;
    const item = new Node(Kind.Item, []);
    const hasFirst = this.parseInto(item.args);
    const hasBareAlias = hasFirst && this.isAtLastWord;
    if (!hasBareAlias && !(this.passUnknown(item.args, ITEM_END | Stop.AtAlias) && hasFirst))
      item.args = [this.opaque(item.args, start)];
    const hasAs = scanner.takeWord("AS");
    // The tree model needs the AS and takes any constant after it; the table model takes only a name.
    let isAsWritten = !scanner.isTableModel ? hasAs || !hasBareAlias : scanner.kind != TokenKind.String;
    if ((hasAs || hasBareAlias) && (scanner.isName || scanner.kind == TokenKind.String || scanner.kind == TokenKind.Number)) {
      item.name = scanner.kind == TokenKind.Number ? scanner.slice(scanner.start, scanner.end) : scanner.name;
      scanner.next();
    }
    if (!this.passUnknown(item.args, ITEM_END)) {
      item.args = [this.opaque(item.args, start)];
      item.name = "";
      isAsWritten = true;
    }
    return this.close(item, start, isAsWritten);
  }

  /** At a name or string with which a select item ends. */
  private get isAtLastWord(): bool {
    const scanner = this.scanner;
    if ((!scanner.isName && scanner.kind != TokenKind.String) || isStructural(scanner)) return false;
    const ahead = scanner.peek();
    return ahead.kind == TokenKind.End || ahead.symbol == Ascii.Comma || ahead.symbol == Ascii.Close || startsClause(ahead);
  }

  private parseClause(query: Query): void {
    const scanner = this.scanner;
    const start = scanner.start;
    const parts: Node[] = [];
    let kind = scanner.isAny(CLOSING_WORDS) ? ClauseKind.Closing : ClauseKind.Other;
    if (!startsClause(scanner)) {
      this.passUnknown(parts, Stop.AtClause);
    } else if (scanner.takeWord("FROM")) {
      kind = ClauseKind.From;
      this.parseRelations(query, parts);
    } else if (scanner.is("WHERE") || scanner.is("HAVING")) {
      kind = scanner.is("WHERE") ? ClauseKind.Where : ClauseKind.Having;
      scanner.next();
      parts.push(this.parsePhrase(Stop.AtClause));
    } else if (scanner.is("GROUP") || scanner.is("ORDER")) {
      kind = scanner.is("GROUP") ? ClauseKind.GroupBy : ClauseKind.OrderBy;
      scanner.next();
      while (scanner.next()) {
        parts.push(kind == ClauseKind.GroupBy ? this.parsePhrase(ITEM_END) : this.parseSortKey());
        if (parts.length > MAX_KEYS) this.fail(start, `The clause has more keys than the limit of ${MAX_KEYS}`);
        if (scanner.symbol != Ascii.Comma) break;
      }
    } else if (scanner.is("LIMIT") || scanner.is("OFFSET") || scanner.is("FETCH") || scanner.is("FOR")) {
      kind = ClauseKind.Limit;
      this.parseLimit(query);
      // A limit that is written anew moves to the end, and the rest would join the clause before it.
      const stays = !query.hasForeignLimit && isStayingCount(query.limit) && isStayingCount(query.offset);
      if (!stays && !this.isAt(Stop.AtClause) && !this.endsTerm) this.fail(scanner.start, "A row limit cannot go on like this");
    } else {
      scanner.next();
      this.passUnknown(parts, Stop.AtClause);
    }
    this.addClause(query, kind, parts, start);
  }

  private parseSortKey(): Node {
    const scanner = this.scanner;
    const start = scanner.start;
    const key = new Node(Kind.SortKey, []);
    const hasFirst = this.parseInto(key.args);
    key.with(Flag.Descending, scanner.takeWord("DESC"));
    scanner.takeWord("ASC");
    if (scanner.takeWord("NULLS") && !scanner.takeWord("LAST")) key.with(Flag.NullsFirst, scanner.takeWord("FIRST"));
    if (!this.passUnknown(key.args, ITEM_END) || !hasFirst) key.args = [this.opaque(key.args, start)];
    return this.close(key, start);
  }

  private parseLimit(query: Query): void {
    const scanner = this.scanner;
    const start = scanner.start;
    if (scanner.takeWord("FOR")) {
      // Every cursor is read-only.
      query.hasForeignLimit = true;
      if (!scanner.takeWord("READ") || !scanner.takeWord("ONLY")) this.fail(start, "FOR READ needs the word ONLY");
    } else if (scanner.takeWord("OFFSET")) {
      if (query.offset !== null) this.fail(start, "The query has two offsets");
      query.offset = this.parseExpression(Power.Predicate);
      if (scanner.takeWord("ROWS") || scanner.takeWord("ROW")) query.hasForeignLimit = true;
    } else if (query.limit !== null) {
      this.fail(
        start,
        query.clause(ClauseKind.Top) === null ? "The query has two limits" : "TOP cannot stand beside a LIMIT; write LIMIT alone",
      );
    } else if (scanner.takeWord("LIMIT")) {
      if (scanner.takeWord("ALL")) query.hasForeignLimit = true;
      else query.limit = this.parseExpression(Power.Predicate);
      if (!scanner.takeSymbol(Ascii.Comma)) return;
      query.hasForeignLimit = true;
      query.offset = query.limit;
      query.limit = this.parseExpression(Power.Predicate);
      if (query.limit === null) this.fail(start, "LIMIT needs a count after its comma");
    } else {
      scanner.next();
      scanner.next();
      query.hasForeignLimit = true;
      query.limit = isCount(scanner) || scanner.symbol == Ascii.Open ? this.parseOperand() : integerConstant(1);
      const isWhole = (scanner.takeWord("ROWS") || scanner.takeWord("ROW")) && scanner.takeWord("ONLY");
      if (!isWhole) this.fail(start, "FETCH takes the form FETCH FIRST 10 ROWS ONLY, without PERCENT or WITH TIES");
    }
  }

  /** The relations and the conditions of their joins, as a flat list: the server does the joining. */
  private parseRelations(query: Query, parts: Node[]): void {
    const scanner = this.scanner;
    let awaitsRelation = true;
    let braces = 0;
    for (let depth = 0; scanner.kind != TokenKind.End;) {
      const start = scanner.start;
      if (awaitsRelation && scanner.symbol == Ascii.Open && !startsQuery(scanner.peek())) {
        depth++;
        scanner.next();
      } else if (this.scansEscapes && scanner.symbol == Ascii.OpenBrace && scanner.peek().is("OJ")) {
        braces++;
        scanner.next();
        parts.push(this.take(new Node(Kind.Hidden), start, false));
      } else if (scanner.symbol == Ascii.CloseBrace && braces > 0) {
        braces--;
        parts.push(this.take(new Node(Kind.Hidden), start, false));
      } else if (depth > 0 && scanner.takeSymbol(Ascii.Close)) {
        depth--;
      } else if (this.isAt(depth == 0 ? Stop.AtClause : Stop.Never)) {
        break;
      } else if (scanner.takeSymbol(Ascii.Comma) || (startsJoin(scanner) && this.passJoinWords(query))) {
        awaitsRelation = true;
      } else if (scanner.takeWord("ON")) {
        parts.push(this.close(new Node(Kind.Clause, [this.parsePhrase(ITEM_END | Stop.AtJoin)], ClauseKind.On), start));
      } else if (scanner.takeWord("USING")) {
        query.mergesColumns = true;
        if (scanner.takeSymbol(Ascii.Open)) this.closeParenthesis([]);
      } else {
        parts.push(awaitsRelation ? this.parseRelation() : this.parseUnknownRelation([], start));
        awaitsRelation = false;
      }
    }
    if (braces > 0) this.fail(parts[0].start, "The escape is not closed where it should be");
  }

  private passJoinWords(query: Query): bool {
    const scanner = this.scanner;
    while (scanner.isAny(JOIN_WORDS) && !scanner.takeWord("JOIN")) {
      if (scanner.is("NATURAL")) query.mergesColumns = true;
      if ((scanner.is("LEFT") || scanner.is("RIGHT")) && query.sidedJoinAt < 0) query.sidedJoinAt = scanner.start;
      const isAsOf = scanner.is("ASOF");
      scanner.next();
      if (isAsOf) query.isServersOwn = true;
      if (isAsOf && scanner.takeSymbol(Ascii.Open)) this.closeParenthesis([]);
    }
    return true;
  }

  private parseRelation(): Node {
    const scanner = this.scanner;
    const start = scanner.start;
    const relation = new Node(Kind.Relation, []);
    if (scanner.takeSymbol(Ascii.Open)) {
      relation.args.push(this.parseQuery());
      if (!scanner.takeSymbol(Ascii.Close)) return this.fail(start, "The parenthesis is never closed");
    } else if (scanner.isName) {
      const table = tableOf(this.dotted.read(scanner, true), scanner.isTableModel);
      if (scanner.symbol == Ascii.Open) return this.parseUnknownRelation([], start);
      relation.args.push(table);
      if (table.qualifier != "" || !this.queryNames.has(table.name.toLowerCase())) this.tables.push(table);
    } else return this.parseUnknownRelation([], start);
    const hasAs = scanner.takeWord("AS");
    if (scanner.isName && (hasAs || !(isStructural(scanner) || scanner.isAny(NEVER_ALIASES)))) this.parseAlias(relation);
    // The rows that come out of it do not have the table's columns.
    if (scanner.is("MATCH_RECOGNIZE") && relation.args[0].kind == Kind.Table) relation.args[0].op = TableSpelling.Pattern;
    return this.close(relation, start);
  }

  /** A name, and those that it gives to columns. */
  private parseAlias(relation: Node): void {
    const scanner = this.scanner;
    relation.name = scanner.name;
    if (!scanner.next() || scanner.symbol != Ascii.Open) return;
    while (scanner.next() && scanner.isName) {
      const column = new Node(Kind.Column);
      column.name = scanner.name;
      relation.args.push(this.take(column, scanner.start));
      if (scanner.symbol != Ascii.Comma) break;
    }
    if (!scanner.takeSymbol(Ascii.Close)) this.fail(scanner.start, "The list of column names is not closed where it should be");
  }

  private parseUnknownRelation(parts: Node[], start: i32): Node {
    const scanner = this.scanner;
    if (this.passUnknown(parts, ITEM_END | Stop.AtJoin) && scanner.start == start) scanner.next();
    return this.opaque(parts, start);
  }
}

function isStayingCount(count: Node | null): bool {
  return count === null || (count.isConstant && count.type != DataType.Double && count.has(Flag.AsWritten) && count.bits != 0);
}
