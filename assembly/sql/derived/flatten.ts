import { ByteBuffer, appendUtf8, decodeUtf8 } from "as-thrift/assembly";
import { Ascii } from "../../convert/ascii";
import { Fault } from "../../convert/fault";
import { noteGarbage } from "../../host/garbage";
import { Truth, readConstantTest } from "../constant-tests";
import { DottedName } from "../dotted-name";
import { Scanner, TokenKind } from "../scanner";
import { MAX_SQL_BYTES, syntaxFault } from "../sql-text";
import { Translation } from "../translation";
import { DerivedColumn } from "./projection";
import { DerivedScope } from "./scope";
import { SelectItem, readSelectList } from "./select-list";

const MAX_DERIVED_DEPTH = 64;
/** Each name in an outer condition is an object until the call ends. */
const MAX_OUTER_NAMES = 100_000;
const NO_LIMIT: i64 = -1;

// prettier-ignore
const CLAUSES: StaticArray<string> = ["WHERE", "GROUP", "HAVING", "ORDER", "FILL", "LIMIT", "OFFSET", "SLIMIT", "SOFFSET", "ALIGN"];
// prettier-ignore
const CONDITION_WORDS: StaticArray<string> = [
  "AND", "OR", "NOT", "IS", "NULL", "IN", "BETWEEN", "LIKE", "REGEXP", "ESCAPE", "TRUE", "FALSE", "BY", "ASC", "DESC",
  "NULLS", "FIRST", "LAST", "CASE", "WHEN", "THEN", "ELSE", "END", "AS",
];

function cannotFlatten(what: string): Fault {
  return syntaxFault(`The tree model has no subqueries, and the driver cannot merge ${what} into the inner query`);
}

function noSuchColumn(column: DottedName): Fault {
  return new Fault("42S22", `The derived table has no column ${column.parts.join(".")}`);
}

/** Merges the queries that a tool has put around a tree-model query into it, where the result is exactly the same. */
export function flattenDerivedTables(translation: Translation): void {
  translation.fault = new Flattener(translation).flatten();
}

class Flattener {
  private readonly scanner: Scanner;
  private scope: DerivedScope = new DerivedScope();
  private nameCount: i32 = 0;
  // The merged query, in the order of its clauses.
  private head: string = "";
  private readonly conditions: string[] = [];
  private grouping: string = "";
  private order: string = "";
  private fill: string = "";
  private limit: i64 = NO_LIMIT;
  private offset: i64 = 0;
  private tail: string = "";

  constructor(private readonly translation: Translation) {
    this.scanner = new Scanner(translation.text, false);
  }

  flatten(): Fault | null {
    const scanner = this.scanner;
    const lists: SelectItem[][] = [];
    let start: i32;
    scanner.next();
    do {
      if (lists.length > MAX_DERIVED_DEPTH)
        return syntaxFault(`Derived tables nest deeper than the limit of ${MAX_DERIVED_DEPTH}`);
      start = scanner.start;
      const items = scanner.is("SELECT") ? readSelectList(scanner) : null;
      if (items === null) return lists.length == 0 ? null : cannotFlatten("this derived table");
      lists.push(items);
      scanner.next();
    } while (scanner.symbol == Ascii.Open && scanner.next());
    if (lists.length == 1) return null;

    this.scope = DerivedScope.ofInnermost(lists.pop(), scanner);
    let fault = this.readInnermost(start, lists.length);
    while (fault === null && lists.length > 0) {
      const items = lists.pop();
      fault = this.readWrapper(items, lists.length);
    }
    if (fault === null) this.write();
    return fault;
  }

  private endsClause(depth: i32): bool {
    const scanner = this.scanner;
    return scanner.kind == TokenKind.End || scanner.depth < depth || (scanner.depth == depth && scanner.isAny(CLAUSES));
  }

  private readClause(start: i32, depth: i32): string {
    while (!this.endsClause(depth)) this.scanner.next();
    return this.scanner.slice(start, max(start, this.scanner.previousEnd));
  }

  private readInnermost(headStart: i32, depth: i32): Fault | null {
    const scanner = this.scanner;
    this.head = this.readClause(headStart, depth);
    for (let count = 0; count < CLAUSES.length && scanner.isAny(CLAUSES) && scanner.depth == depth; count++) {
      if (scanner.is("LIMIT") || scanner.is("OFFSET")) {
        if (!this.readPaging()) return cannotFlatten("this LIMIT or OFFSET");
        continue;
      }
      const word = scanner.name.toUpperCase();
      const start = word == "WHERE" ? scanner.end : scanner.start;
      scanner.next();
      const clause = " " + this.readClause(start, depth);
      if (word == "WHERE") this.conditions.push(clause);
      else if (word == "GROUP" || word == "HAVING") this.grouping += clause;
      else if (word == "ORDER") this.order += clause;
      else if (word == "FILL") this.fill += clause;
      else this.tail += clause;
    }
    return null;
  }

  /** Reads LIMIT and OFFSET, in either order, and applies them to the rows that are left. */
  private readPaging(): bool {
    const scanner = this.scanner;
    let limit = NO_LIMIT;
    let offset = NO_LIMIT;
    while ((scanner.is("LIMIT") && limit < 0) || (scanner.is("OFFSET") && offset < 0)) {
      const isLimit = scanner.is("LIMIT");
      scanner.next();
      if (scanner.integer < 0) return false;
      if (isLimit) limit = scanner.integer;
      else offset = scanner.integer;
      scanner.next();
    }
    offset = max(offset, 0);
    if (this.limit != NO_LIMIT) this.limit = max(this.limit - offset, 0);
    if (limit != NO_LIMIT) this.limit = this.limit == NO_LIMIT ? limit : min(this.limit, limit);
    this.offset += min(offset, i64.MAX_VALUE - this.offset);
    return true;
  }

  /** A filter or an order can go inside only if the inner query passes the device's rows on one for one. */
  private get passesRowsOn(): bool {
    return this.scope.isPlain && this.limit == NO_LIMIT && this.offset == 0 && this.grouping + this.fill + this.tail == "";
  }

  private readWrapper(items: SelectItem[], depth: i32): Fault | null {
    const scanner = this.scanner;
    if (scanner.symbol != Ascii.Close) return cannotFlatten("what follows a derived table");
    scanner.next();
    if (scanner.is("AS")) scanner.next();
    const inner = this.scope;
    inner.alias = scanner.isName && !scanner.isAny(CLAUSES) ? scanner.name.toLowerCase() : "";
    if (inner.alias != "") scanner.next();

    let fault = this.readOuterList(items);
    if (fault === null && scanner.is("WHERE")) fault = this.readOuterWhere(inner, depth);
    if (fault === null && scanner.is("ORDER")) {
      if (!this.passesRowsOn) return cannotFlatten("an ORDER BY around a limit, a grouping or an expression");
      const keys = new ByteBuffer();
      scanner.next();
      fault = this.readTerms(inner, this.scope, depth, keys);
      this.order = " ORDER " + decodeUtf8(keys.start, keys.size);
    }
    if (fault !== null) return fault;
    if (!this.readPaging()) return cannotFlatten("this LIMIT or OFFSET");
    const isAtEnd = depth == 0 ? scanner.kind == TokenKind.End : scanner.depth < depth;
    return isAtEnd ? null : cannotFlatten("a join or a grouping");
  }

  private readOuterList(items: SelectItem[]): Fault | null {
    if (items.length == 1 && items[0].isStar) return null;
    const outer = new DerivedScope();
    outer.isPlain = this.scope.isPlain;
    for (let i = 0; i < items.length; i++) {
      const column = items[i].column;
      if (column === null || items[i].isStar) return cannotFlatten("an outer select list that is not just columns");
      const found = this.scope.find(column);
      if (found === null) return noSuchColumn(column);
      const alias = items[i].alias;
      outer.add(
        new DerivedColumn(alias == "" ? found.name : alias, found.source, found.expression, alias == "" ? found.label : alias),
      );
    }
    this.scope = outer;
    this.translation.projection = outer.columns;
    return null;
  }

  private readOuterWhere(inner: DerivedScope, depth: i32): Fault | null {
    const scanner = this.scanner;
    scanner.next();
    if (!this.passesRowsOn) {
      // A probe for the columns fits around any query.
      let openCount = 0;
      for (; scanner.symbol == Ascii.Open; openCount++) scanner.next();
      const truth = scanner.integer >= 0 ? readConstantTest(scanner) : Truth.Unknown;
      for (; openCount > 0 && scanner.symbol == Ascii.Close; openCount--) scanner.next();
      if (truth == Truth.False) this.limit = 0;
      const isProbe = truth != Truth.Unknown && this.endsClause(depth);
      return isProbe ? null : cannotFlatten("a WHERE around a limit, a grouping or an expression");
    }
    const condition = new ByteBuffer();
    const fault = this.readTerms(inner, null, depth, condition);
    this.conditions.push(decodeUtf8(condition.start, condition.size));
    return fault;
  }

  /** Copies a clause, with each column written as the innermost query would. An ORDER BY sees its own query's aliases first. */
  private readTerms(inner: DerivedScope, own: DerivedScope | null, depth: i32, out: ByteBuffer): Fault | null {
    const scanner = this.scanner;
    let isType = false;
    while (!this.endsClause(depth)) {
      const start = scanner.start;
      if (start > scanner.previousEnd) out.appendByte(Ascii.Space);
      if (scanner.is("SELECT")) return cannotFlatten("a subquery in a condition");
      const startsBlob = scanner.is("X") && scanner.lookAhead().kind == TokenKind.String;
      if (isType || startsBlob || !scanner.isName || scanner.startsWithDigit || scanner.isAny(CONDITION_WORDS)) {
        isType = scanner.is("AS");
        out.append(scanner.text.start + <usize>start, scanner.end - start);
        scanner.next();
        continue;
      }
      if (++this.nameCount > MAX_OUTER_NAMES) return cannotFlatten(`more than the limit of ${MAX_OUTER_NAMES} names`);
      const name = new DottedName(scanner);
      if (scanner.symbol == Ascii.Open) {
        out.append(scanner.text.start + <usize>start, name.end - start);
        continue;
      }
      let column = own !== null && name.parts.length == 1 ? own.find(name) : null;
      if (column === null) column = inner.find(name);
      if (column === null) return noSuchColumn(name);
      appendUtf8(out, ` ${column.expression} `);
      if (out.size > MAX_SQL_BYTES / MAX_DERIVED_DEPTH) return cannotFlatten("a clause longer than the limit of 1 MiB");
    }
    return null;
  }

  private write(): void {
    const out = new ByteBuffer();
    appendUtf8(out, this.head);
    for (let i = 0; i < this.conditions.length; i++)
      appendUtf8(out, `${i == 0 ? " WHERE" : " AND"} (${this.conditions[i].trim()})`);
    appendUtf8(out, this.grouping + this.order + this.fill);
    if (this.limit != NO_LIMIT) appendUtf8(out, ` LIMIT ${max(this.limit, 1)}`);
    if (this.offset > 0) appendUtf8(out, ` OFFSET ${this.offset}`);
    appendUtf8(out, this.tail);
    noteGarbage(out.size * 8);
    this.translation.expectsNoRows = this.limit == 0;
    this.translation.advance(out);
  }
}
