import { Ascii } from "../convert/text/ascii";
import { Fault } from "../convert/fault";
import { TableModel } from "../iotdb/releases";
import { EditPlanner } from "./change/edit-planner";
import { TableStatements } from "./change/table-statements";
import { InsertPlanner } from "./insert/planner";
import { writeInsertOpening } from "./insert/target";
import { Binder } from "./meaning/binder";
import { SqlContext } from "./meaning/context";
import { Block, Relation } from "./meaning/scope";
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

const DEFINING_WORDS: StaticArray<string> = ["CREATE", "ALTER", "DROP", "TRUNCATE"];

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

function parserOf(sql: SqlText, context: SqlContext): Parser {
  const parser = new Parser(sql, sql.scan(), context.settings);
  parser.scansEscapes = context.scansEscapes;
  return parser;
}

/** Without one, no schema could change what is sent. */
function namesColumn(node: Node): bool {
  return node.isColumn || node.args.some((part: Node): bool => namesColumn(part));
}

class StatementPlanner {
  readonly plan: Plan = new Plan();
  private binder: Binder;
  private parser: Parser;

  constructor(
    private readonly sql: SqlText,
    private readonly context: SqlContext,
  ) {
    this.binder = new Binder(sql, context);
    this.parser = parserOf(sql, context);
  }

  private get scanner(): Scanner {
    return this.parser.scanner;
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
    if (scanner.isAny(DEFINING_WORDS)) {
      const statements = new TableStatements(sql, this.context, this.plan);
      return statements.run() ? statements : this.planServersOwn();
    }
    if (scanner.is("UPDATE") || scanner.is("DELETE")) return this.planEdit();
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

  private planEdit(): Splicer {
    const planner = new EditPlanner(this.binder, this.parser, this.plan);
    if (planner.run()) return planner;
    this.binder = new Binder(this.sql, this.context);
    this.parser = parserOf(this.sql, this.context);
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
    // What has been written cannot be planned again.
    if (isInsert) context.wantsFreshSchemas = true;
    binder.usesSchemas = context.wantsFreshSchemas || needsTypes(query) || this.readsRenamedTable;
    if (!binder.usesSchemas) context.mayBeStale = namesColumn(query);
    else if (binder.fault !== null || !context.loadSchemas(this.parser.tables)) return writer;
    const top = binder.bindQuery(query, null);
    if (binder.fault !== null) return writer;
    binder.passReliancesDown();
    this.confirmStars();
    if (!isInsert && !this.sql.isExplain) this.plan.origins = new Origins(binder, top);

    const planner = new TablePlanner(binder, this.plan, writer);
    const showsRows = this.sql.kind == StatementKind.Query && !this.sql.isExplain;
    const last = top.innermost;
    if (last.relations.length == 0 && showsRows) planWithoutTable(binder, this.plan, top, last);
    if (this.plan.stages.length > 0) return writer;
    planner.warnOfLostRows();
    const finished: Block | null = isInsert || last.relations.length == 0 ? null : planner.lastToFinish(top);
    if (isInsert) writeInsertOpening(writer, context, start);
    else writer.copy(this.sql.start, start);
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

  private get readsRenamedTable(): bool {
    const tables = this.parser.tables;
    for (let i = 0; i < tables.length; i++) {
      const schema = this.context.knownSchemaOf(tables[i]);
      if (schema !== null && schema.hasTimeMarker) return true;
    }
    return false;
  }

  /** A star over such a table is spelt out, so the server would not notice that the table has gained a column. */
  private confirmStars(): void {
    const starred = this.binder.renamed.filter((relation: Relation): bool => relation.showsAll);
    if (starred.length > 0) this.plan.unconfirmedTable = this.context.serverNameOf(starred[0].table!);
    if (starred.length > 1) this.plan.isRepeatable = false;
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
