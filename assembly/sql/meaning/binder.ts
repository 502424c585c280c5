import { DataType } from "../../iotdb/data-type";
import { TableModel } from "../../iotdb/releases";
import { ResultColumn } from "../../iotdb/results/rows";
import { ClauseKind, Flag, Kind, Node, Query } from "../syntax/node";
import { MAX_NESTING } from "../syntax/parsers/operand-parser";
import { TableSpelling } from "../syntax/parsers/parser";
import { isIntegerType } from "../values/types";
import { Aliases, TREE_VIEWS_ADVICE } from "./expression-binder";
import { KeyLookup } from "./key-lookup";
import { Block, NO_LIMIT, Output, Relation, nameOfLabel } from "./scope";

/** Each star repeats the columns below it, so nested ones multiply. */
const MAX_FIELDS = 200_000;
/** A derived table is a query in a relation in a clause. */
const MAX_NAMED_QUERY_HEIGHT = 2 * MAX_NESTING;
/** A query takes more of the stack than an expression. */
const MAX_QUERY_NESTING = 72;
/** A named query is spelt out at each use, so a chain of them can double at each link. */
const MAX_REPEATED_WEIGHT = 1 << 14;

/** Counts in the named queries that have taken the place of their names. */
function remeasure(query: Query): void {
  for (let i = 0; i < query.args.length; i++) {
    const clause = query.args[i];
    for (let j = 0; j < clause.args.length; j++) clause.args[j].measure();
    clause.measure();
    if (clause.op == ClauseKind.With) clause.weight = 1;
  }
  query.measure();
}

/** Gives a query its relations, and binds its clauses in their scope. A Query's `bits` becomes the number of its Block. */
export class Binder extends KeyLookup {
  readonly blocks: Block[] = [];
  /** The tables whose time column has its name and place in a marker. */
  readonly renamed: Relation[] = [];
  /** How many tables the server will scan. */
  tableCount: i32 = 0;
  /** Off for a statement that is right whatever its columns' types. */
  usesSchemas: bool = true;
  /** A query that the server answers in its own way, and the columns of its reply. */
  private answered: Query | null = null;
  private answer: ResultColumn[] = [];
  private depth: i32 = 0;

  blockOf(query: Node): Block {
    return this.blocks[<i32>query.bits];
  }

  /** A use of a derived table's column is a use of the column that gives it. */
  passReliancesDown(): void {
    for (let i = this.fields.length - 1; i >= 0; i--) {
      const origin = this.fields[i].origin;
      if (origin !== null && this.fields[i].reliances > 0) this.share(origin);
    }
  }

  knowAnswer(query: Query, columns: ResultColumn[]): void {
    this.answered = query;
    this.answer = columns;
  }

  bindQuery(query: Query, outer: Block | null): Block {
    const block = new Block(query, outer, this.block);
    const aliases = this.aliases;
    const mayWiden = this.mayWiden;
    query.bits = this.blocks.push(block) - 1;
    this.block = block;
    this.aliases = Aliases.Hidden;
    this.mayWiden = false;
    if (++this.depth > MAX_QUERY_NESTING)
      this.fail(query, "42000", `The statement nests deeper than the limit of ${MAX_QUERY_NESTING} queries`);
    if (this.fault === null) this.bindSources(block);
    if (this.fault === null) this.bindClauses(block);
    remeasure(query);
    this.depth--;
    this.block = block.parent;
    this.aliases = aliases;
    this.mayWiden = mayWiden;
    return block;
  }

  /** Opens the scope of a statement that is not bound as a query. */
  enterTables(query: Query, relations: Node[]): Block {
    const block = new Block(query, null, null);
    query.bits = this.blocks.push(block) - 1;
    this.block = block;
    for (let i = 0; i < relations.length; i++) {
      const isTable = relations[i].kind == Kind.Relation && relations[i].args[0].kind == Kind.Table;
      if (isTable) block.relations.push(this.tableRelation(relations[i]));
    }
    return block;
  }

  bindLimits(block: Block): void {
    const query = block.query;
    block.limit = query.limit === null ? NO_LIMIT : this.countOf(query.limit!);
    block.offset = query.offset === null ? 0 : this.countOf(query.offset!);
  }

  private countOf(written: Node): i64 {
    const value = this.meet(this.bind(written), DataType.Int64);
    // SQLNativeSql has no values, and shows a stand-in.
    if (value.kind == Kind.Marker) return 1;
    const count =
      value.isConstant && value.type == DataType.Double && value.real == trunc(value.real) ? this.asInteger(value) : value;
    if (count.isConstant && !count.isNull && isIntegerType(count.type) && count.bits >= 0) return count.bits;
    this.fail(written, "42000", "A count of rows must be a whole number that is not negative");
    return 0;
  }

  private bindSources(block: Block): void {
    const query = block.query;
    const definitions = query.partsOf(ClauseKind.With);
    if (definitions.length > 0) block.definitions = new Map<string, Node>();
    for (let i = 0; i < definitions.length && this.fault === null; i++) {
      const name = definitions[i].name.toLowerCase();
      this.bindQuery(<Query>definitions[i].args[0], null);
      if (!block.definitions!.has(name)) block.definitions!.set(name, definitions[i]);
    }
    if (this.fault !== null) return;
    const operands = query.partsOf(ClauseKind.Body);
    if (operands.length > 1) this.require(TableModel.setOperations, operands[1]);
    for (let i = 0; i < operands.length; i++) {
      const operand = this.bindQuery(<Query>operands[i], block.outer);
      if (i == 0) block.relations.push(this.derivedRelation(null, operand, [], operands.length == 1));
    }
    const parts = query.partsOf(ClauseKind.From);
    block.from = query.clause(operands.length > 0 ? ClauseKind.Body : ClauseKind.From);
    if (query.sidedJoinAt >= 0) this.require(TableModel.sidedJoins, parts.length > 0 ? parts[0] : query);
    for (let i = 0; i < parts.length; i++) {
      if (parts[i].kind == Kind.Opaque) block.relations.push(new Relation(null, this.sql.isTableModel));
      else if (parts[i].kind == Kind.Relation) block.relations.push(this.relationOf(parts[i], block));
    }
    if (block.relations.length > 1 && !this.sql.isTableModel)
      this.fail(parts[0], "42000", `The tree model has no joins; ${TREE_VIEWS_ADVICE}`);
  }

  private relationOf(node: Node, block: Block): Relation {
    const source = node.args[0];
    if (source === this.answered) return this.answeredRelation(node);
    if (source.kind == Kind.Query)
      return this.derivedRelation(node, this.bindQuery(<Query>source, block.outer), node.args.slice(1), true);
    const definition = this.definitionOf(source, block);
    if (definition === null) return this.tableRelation(node);
    if (<i32>definition.args[0].height > MAX_NAMED_QUERY_HEIGHT)
      this.fail(node, "42000", `With its named queries in place, the statement nests deeper than the limit of ${MAX_NESTING}`);
    if (definition.bits > 0 && definition.args[0].weight > MAX_REPEATED_WEIGHT)
      this.fail(node, "42000", `A named query that is used twice has more parts than the limit of ${MAX_REPEATED_WEIGHT}`);
    // The query takes the place of its name, since not every release has WITH.
    if (node.name == "") node.name = source.name;
    node.with(Flag.AsWritten, false).args = [definition.args[0]].concat((node.args.length > 1 ? node : definition).args.slice(1));
    this.tableCount += i32(++definition.bits > 1);
    return this.derivedRelation(node, this.blockOf(definition.args[0]), node.args.slice(1), true);
  }

  private definitionOf(table: Node, from: Block): Node | null {
    if (table.qualifier != "") return null;
    const name = table.name.toLowerCase();
    for (let block: Block | null = from; block !== null; block = block.parent) {
      const definitions = block.definitions;
      if (definitions !== null && definitions.has(name)) return definitions.get(name);
    }
    return null;
  }

  private newRelation(node: Node | null): Relation {
    const relation = new Relation(node, this.sql.isTableModel);
    if (node !== null && node.name != "") relation.names.push(node.name.toLowerCase());
    if (this.fields.length > MAX_FIELDS)
      this.fail(this.block!.query, "42000", `The statement's queries have more columns than the limit of ${MAX_FIELDS}`);
    return relation;
  }

  private tableRelation(node: Node): Relation {
    const table = node.args[0];
    const relation = this.newRelation(node);
    const context = this.context;
    const schema = this.usesSchemas && node.args.length == 1 ? context.schemaOf(table) : null;
    const name = table.name.toLowerCase();
    this.tableCount++;
    relation.table = table;
    relation.schema = schema;
    if (!this.sql.isTableModel || node.name == "") {
      relation.names.push(name);
      relation.names.push(`${(table.qualifier != "" ? table.qualifier : context.catalog).toLowerCase()}.${name}`);
    }
    if (!this.sql.isTableModel) relation.names.push((schema !== null ? schema.device : context.deviceOf(table)).toLowerCase());
    if (!this.sql.isTableModel && table.op == TableSpelling.Path)
      relation.names.push(context.deviceOf(table).replaceAll("`", "").toLowerCase());
    if (schema === null || this.fault !== null) return relation;
    relation.isOpen = false;
    if (schema.hasTimeMarker) this.renamed.push(relation);
    for (let i = 0; i < schema.columns.length; i++) {
      const column = schema.columns[i];
      const field = this.newField(column.name, column.type, relation);
      field.column = column;
      if (!context.settings.labelsByName) field.label = schema.labelOf(column);
      relation.add(field);
    }
    return relation;
  }

  /** The columns of a set operation have its first operand's names, but not its values. */
  private derivedRelation(node: Node | null, inner: Block, renames: Node[], isItsRows: bool): Relation {
    const relation = this.newRelation(node);
    if (isItsRows) relation.derived = inner;
    relation.isOpen = inner.hasUnknownOutputs;
    for (let i = 0; i < inner.outputs.length && this.fault === null; i++) {
      const output = inner.outputs[i];
      const isRenamed = i < renames.length;
      const isAligned = !inner.hasUnknownOutputs || renames.length == 0;
      const field = this.newField(
        isRenamed ? renames[i].name : output.name,
        isItsRows && isAligned ? output.value.type : DataType.Unknown,
        relation,
      );
      if (!isRenamed) field.label = output.label;
      if (isItsRows && isAligned) field.origin = output.value;
      relation.add(field);
    }
    return relation;
  }

  private answeredRelation(node: Node): Relation {
    const relation = this.newRelation(node);
    relation.isOpen = false;
    for (let i = 0; i < this.answer.length; i++) {
      const column = this.answer[i];
      const name = i + 1 < node.args.length ? node.args[i + 1].name : nameOfLabel(column.label);
      const field = this.newField(name, column.type == DataType.Unknown ? DataType.Blob : column.type, relation);
      if (i + 1 >= node.args.length) field.label = column.label;
      relation.add(field);
    }
    return relation;
  }

  private bindClauses(block: Block): void {
    const query = block.query;
    const items = query.partsOf(ClauseKind.Items);
    block.isDistinct = query.isDistinct;
    if (query.clause(ClauseKind.Items) === null) this.addStar(block, new Node(Kind.Star));
    for (let i = 0; i < items.length; i++) this.bindItem(block, items[i]);
    for (let i = 0; i < query.args.length; i++) this.bindClause(block, query.args[i]);
    this.bindLimits(block);
    const results = block.results;
    for (let i = 0; i < results.length; i++) if (results[i].contains(Kind.Aggregate)) block.isGrouped = true;
  }

  private bindClause(block: Block, clause: Node): void {
    const kind = clause.op;
    const parts = clause.args;
    this.aliases =
      kind == ClauseKind.OrderBy ? Aliases.BeforeColumns : kind >= ClauseKind.Where ? Aliases.AfterColumns : Aliases.Hidden;
    this.mayWiden = kind == ClauseKind.Where || kind == ClauseKind.From;
    if (kind == ClauseKind.GroupBy || kind == ClauseKind.Having) block.isGrouped = true;
    for (let i = 0; i < parts.length && kind >= ClauseKind.From; i++) {
      const part = parts[i];
      if (kind == ClauseKind.Where) block.filters = this.filtersOf(this.bindUnaggregated(clause, 0));
      else if (kind == ClauseKind.GroupBy) block.groupKeys.push(this.bindGroupKey(block, clause, i));
      else if (kind == ClauseKind.Having)
        clause.replace(0, (block.having = this.simplifyFilter(this.asTruth(this.bind(part)), false)));
      else if (kind == ClauseKind.OrderBy) this.bindSortKey(block, part);
      else if (part.kind == Kind.Clause) part.replace(0, this.simplifyFilter(this.asTruth(this.bind(part.args[0])), false));
      else if (part.kind != Kind.Relation || kind != ClauseKind.From) clause.replace(i, this.bindLoosely(part));
    }
  }

  private bindUnaggregated(clause: Node, index: i32): Node {
    const written = clause.args[index];
    clause.replace(index, clause.op == ClauseKind.Where ? this.bindWhere(written) : this.bind(written));
    if (!clause.args[index].contains(Kind.Aggregate)) return clause.args[index];
    return this.fail(written, "42000", "An aggregate cannot stand in WHERE or GROUP BY; write its condition in HAVING");
  }

  private bindItem(block: Block, item: Node): void {
    const written = item.args[0];
    if (written.kind == Kind.Star) return this.addStar(block, written);
    let value = this.bind(written);
    if (value.isNull && value.type == DataType.Unknown) value = this.meet(value, DataType.String);
    // IoTDB's COLUMNS() stands for any number of them.
    if (value.type == DataType.Unknown && value.kind != Kind.Column && this.quote(written).toUpperCase().includes("COLUMNS"))
      block.hasUnknownOutputs = true;
    item.replace(0, value);
    const isColumn = written.kind == Kind.Column;
    if (isColumn) this.noteSafeUse(value);
    const field = isColumn ? this.fieldOf(value) : null;
    if (item.name != "") block.outputs.push(new Output(value, item.name, item.name));
    else if (field !== null && !this.sql.isTableModel) block.outputs.push(new Output(value, field.name, field.label));
    else if (isColumn) block.outputs.push(new Output(value, written.name, written.name));
    else block.outputs.push(new Output(value, "", this.sql.isTableModel ? `_col${block.outputs.length}` : ""));
  }

  private addStar(block: Block, star: Node): void {
    let isFound = false;
    block.hasStar = true;
    for (let i = 0; i < block.relations.length; i++) {
      const relation = block.relations[i];
      if (!relation.isCalled(star.qualifier) && relation.node !== null) continue;
      isFound = relation.showsAll = true;
      if (relation.isOpen || block.query.mergesColumns) block.hasUnknownOutputs = true;
      for (let j = 0; j < relation.fields.length && !block.query.mergesColumns && block.outputs.length <= MAX_FIELDS; j++) {
        const field = relation.fields[j];
        field.isNamed = true;
        block.outputs.push(new Output(field.node.at(star), field.name, field.label));
      }
    }
    if (!isFound && block.relations.length > 0) this.fail(star, "42S02", `The query has no table called ${star.qualifier}`);
    if (!isFound) block.hasUnknownOutputs = true;
  }

  /** The select item that a number stands for; null if it is not written as one. */
  private itemAt(block: Block, node: Node): Node | null {
    if (!node.isConstant || !isIntegerType(node.type) || !node.has(Flag.AsWritten)) return null;
    if (block.hasUnknownOutputs) return new Node(Kind.Opaque).at(node).with(Flag.AsWritten);
    if (node.bits >= 1 && node.bits <= block.outputs.length) return block.outputs[<i32>node.bits - 1].value;
    return this.fail(node, "42S22", `The select list has no column ${node.bits}`);
  }

  private bindGroupKey(block: Block, clause: Node, index: i32): Node {
    const written = clause.args[index];
    const item = this.itemAt(block, written);
    if (item === null) this.bindUnaggregated(clause, index);
    else clause.replace(index, this.reference(item, written, !item.isConstant));
    this.noteSafeUse(item !== null ? item : clause.args[index]);
    return item !== null ? item : clause.args[index];
  }

  private bindSortKey(block: Block, key: Node): void {
    const written = key.args[0];
    const item = this.itemAt(block, written);
    const value = item !== null ? this.reference(item, written, !item.isConstant) : this.bind(written);
    if (!key.has(Flag.Descending) && !key.has(Flag.NullsFirst)) this.noteSafeUse(value.referent);
    key.replace(0, value);
    if (!value.isConstant) block.sortKeys.push(key);
  }
}
