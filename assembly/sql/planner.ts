import { Ascii } from "../convert/text/ascii";
import { Fault } from "../convert/fault";
import { TableModel } from "../iotdb/releases";
import { InsertPlanner } from "./insert/planner";
import { Binder } from "./meaning/binder";
import { SqlContext } from "./meaning/context";
import { Block } from "./meaning/scope";
import { planWithoutTable } from "./plan/no-table";
import { Origins } from "./plan/origins";
import { Plan } from "./plan/plan";
import { DottedName } from "./syntax/dotted-name";
import { startsQuery } from "./syntax/keywords";
import { Kind, Node, Query } from "./syntax/node";
import { Parser, TableSpelling, tableOf } from "./syntax/parsers/parser";
import { hidePasswords } from "./syntax/passwords";
import { Scanner, TokenKind } from "./syntax/scanner";
import { EXPLAIN_WORDS, SqlText, StatementKind } from "./syntax/sql-text";
import { TablePlanner, needsTypes } from "./table/planner";
import { TableWriter } from "./table/query-writer";
import { TreePlanner } from "./tree/planner";
import { TreeWriter } from "./tree/query-writer";
import { Splicer } from "./write/splicer";
import { Writer } from "./write/writer";

/** Text, then a tree, then names and types, then what to send and what to finish. Look at `context.hasFailed` first. */
export function planStatement(sql: SqlText, context: SqlContext): Plan {
  const planner = new StatementPlanner(sql, context);
  const plan = planner.plan;
  const writer = planner.run();
  const fault = planner.firstFault(writer);
  if (fault !== null) plan.fault = new Fault(fault.sqlState, hidePasswords(sql, fault.message));
  if (writer.out.size > 0) plan.text = writer.out;
  plan.sourceMap = writer.sourceMap;
  return plan;
}

class StatementPlanner {
  readonly plan: Plan = new Plan();
  private readonly binder: Binder;
  private readonly scanner: Scanner;
  private readonly parser: Parser;

  constructor(
    private readonly sql: SqlText,
    private readonly context: SqlContext,
  ) {
    const scanner = sql.scan();
    this.binder = new Binder(sql, context);
    this.scanner = scanner;
    this.parser = new Parser(sql, scanner, context.settings);
    this.parser.scansEscapes = context.scansEscapes;
  }

  firstFault(writer: Splicer): Fault | null {
    if (this.parser.fault !== null) return this.parser.fault;
    return this.binder.fault !== null ? this.binder.fault : writer.hasFailed ? writer.fault : null;
  }

  run(): Splicer {
    const sql = this.sql;
    const scanner = this.scanner;
    if (sql.insert !== null) {
      const planner = new InsertPlanner(this.binder, this.plan);
      planner.run();
      return planner;
    }
    const isInsert = sql.isTableModel && scanner.is("INSERT");
    while (sql.isExplain && scanner.isAny(EXPLAIN_WORDS)) scanner.next();
    while (isInsert && scanner.kind != TokenKind.End && !this.isAtQuery) scanner.next();
    const start = scanner.start;
    if (this.isAtQuery) {
      const query = this.parser.parseQuery();
      if (scanner.kind == TokenKind.End)
        return sql.isTableModel ? this.planTableQuery(query, start, isInsert) : this.planTreeQuery(query, start);
    }
    return this.planServersOwn();
  }

  private get isAtQuery(): bool {
    const scanner = this.scanner;
    if (scanner.symbol != Ascii.Open) return startsQuery(scanner) || (this.sql.isTableModel && scanner.is("FROM"));
    const ahead = scanner.peek();
    for (let depth = 0; ahead.symbol == Ascii.Open && depth < 8; depth++) ahead.next();
    return startsQuery(ahead);
  }

  private planTableQuery(query: Query, start: i32, isInsert: bool): Splicer {
    const binder = this.binder;
    const context = this.context;
    const writer = new TableWriter(binder);
    if (this.parser.fault !== null) return writer;
    if (isInsert) binder.require(TableModel.insertSelect, query);
    binder.usesSchemas = context.wantsFreshSchemas || needsTypes(query);
    if (!binder.usesSchemas) context.mayBeStale = this.hasCondition(query);
    else if (binder.fault !== null || !context.loadSchemas(this.parser.tables)) return writer;
    const top = binder.bindQuery(query, null);
    if (binder.fault !== null) return writer;
    binder.passReliancesDown();
    if (!isInsert && !this.sql.isExplain) this.plan.origins = new Origins(binder, top);

    const planner = new TablePlanner(binder, this.plan, writer);
    const showsRows = this.sql.kind == StatementKind.Query && !this.sql.isExplain;
    const last = top.innermost;
    if (last.relations.length == 0 && showsRows) planWithoutTable(binder, this.plan, top, last);
    if (this.plan.stages.length > 0) return writer;
    planner.warnOfLostRows();
    const finished: Block | null = isInsert || last.relations.length == 0 ? null : planner.lastToFinish(top);
    writer.copy(this.sql.start, start);
    if (finished !== null) planner.finish(top, finished);
    else {
      planner.refuseObstacles([]);
      if (showsRows) writer.shown = query;
      this.plan.expectsNoRows = showsRows && top.limit == 0;
      this.writeWhole(writer, query, start);
    }
    if (this.sql.isExplain) this.plan.stages.length = 0;
    return writer;
  }

  private hasCondition(node: Node): bool {
    for (let i = 0; i < node.args.length; i++) if (this.hasCondition(node.args[i])) return true;
    return (
      node.kind == Kind.Compare ||
      node.kind == Kind.Like ||
      (node.kind == Kind.Clause && node.args.length == 1 && node.args[0].isColumn)
    );
  }

  /** With the comments after it, unless it was in parentheses. */
  private writeWhole(writer: Writer, query: Query, start: i32): void {
    writer.write(query);
    if (query.start == start) writer.copy(query.end, this.sql.end);
  }

  private planTreeQuery(query: Query, start: i32): Splicer {
    const writer = new TreeWriter(this.binder);
    if (this.parser.fault !== null) return writer;
    writer.copy(this.sql.start, start);
    const prefixSize = writer.out.size;
    new TreePlanner(this.binder, this.plan, writer).run(query, this.parser.tables);
    if (this.sql.isExplain) {
      this.plan.stages.length = 0;
      this.plan.awaitsColumns = false;
    }
    const isUnplanned = writer.out.size == prefixSize && this.plan.stages.length == 0 && this.binder.fault === null;
    if (isUnplanned && !this.context.hasFailed) this.writeWhole(writer, query, start);
    return writer;
  }

  /** Any other statement goes as written, with its markers and escapes filled in. */
  private planServersOwn(): Splicer {
    const sql = this.sql;
    const binder = this.binder;
    const writer: Writer = sql.isTableModel ? <Writer>new TableWriter(binder) : <Writer>new TreeWriter(binder);
    if (this.parser.fault !== null) return writer;
    if (sql.markerCount == 0 && !sql.hasSpecialValues) {
      writer.copy(sql.start, sql.end);
      return writer;
    }
    const relations = this.findTarget();
    binder.usesSchemas = sql.markerCount > 0 && sql.isTableModel;
    if (binder.usesSchemas && !this.context.loadSchemas([relations[0].args[0]])) return writer;
    this.scanner.open(sql.start, sql.end).next();
    const root = this.parser.parseRest();
    if (this.parser.fault !== null) return writer;
    binder.enterTables(new Query(), relations);
    binder.bindLoosely(root);
    if (sql.isTableModel) (<TableWriter>writer).appliesRules = false;
    if (binder.fault === null) writer.writeStatement(root, root.start, root.end);
    return writer;
  }

  /** The table of an UPDATE or a DELETE, whose columns give the markers their types. */
  private findTarget(): Node[] {
    const scanner = this.sql.scan();
    const isUpdate = scanner.takeWord("UPDATE");
    if (!isUpdate && scanner.takeWord("DELETE")) scanner.takeWord("DEVICES");
    if (!(isUpdate || scanner.takeWord("FROM")) || !scanner.isName)
      return [new Node(Kind.Relation, [new Node(Kind.Table, [], TableSpelling.Pattern)])];
    return [new Node(Kind.Relation, [tableOf(new DottedName().read(scanner, true), this.sql.isTableModel)])];
  }
}
