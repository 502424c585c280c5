import { DataType, dataTypeName } from "../../iotdb/data-type";
import { Binder } from "../meaning/binder";
import { Block, Field } from "../meaning/scope";
import { ClauseKind, Flag, Kind, Node, Query } from "../syntax/node";
import { TableAbilities } from "./abilities";
import { TableConditionWriter } from "./condition-writer";
import { NEVER } from "./expression-writer";
import { asUsersTable } from "./renamed-time";
import { SEAL_OPENING, Seals, computedFilters } from "./stale-operands";

/** The table model's queries: the user's clauses, with what the rules add between them. */
export class TableWriter extends TableConditionWriter {
  /** The query whose rows the application reads, so that the driver can hide the row of a LIMIT 0. */
  shown: Query | null = null;
  private readonly abilities: TableAbilities;

  constructor(binder: Binder) {
    super(binder);
    this.abilities = new TableAbilities(binder);
  }

  protected writeInDialect(node: Node): bool {
    if (node.kind == Kind.Relation && !node.has(Flag.AsWritten)) return this.namedQuery(node);
    if (node.kind == Kind.SortKey) return this.sortKey(node);
    if (node.kind == Kind.Table) return this.tableName(node);
    if (node.kind == Kind.Clause && node.op == ClauseKind.On) return this.condition("ON ", node.args[0]);
    if (node.kind == Kind.Clause && node.op == ClauseKind.Body) return this.operands(node);
    return super.writeInDialect(node);
  }

  protected writeQuery(query: Query): void {
    const block = this.binder.blockOf(query);
    const outer = this.block;
    const isInFilter = this.isInFilter;
    const conjuncts = this.conjuncts;
    const appliesRules = this.appliesRules;
    const sealed = this.sealed;
    const isInCase = this.isInCase;
    const skipsItsRow = block.limit == 0 && query !== this.shown;
    this.block = block;
    this.isInFilter = this.isInCase = false;
    this.appliesRules = true;
    this.sealed = this.findSeals().of(block);
    if (skipsItsRow) this.put("SELECT * FROM (");
    this.writeClauses(block);
    if (skipsItsRow) this.put(") OFFSET 1");
    this.block = outer;
    this.isInFilter = isInFilter;
    this.conjuncts = conjuncts;
    this.appliesRules = appliesRules;
    this.sealed = sealed;
    this.isInCase = isInCase;
  }

  private findSeals(): Seals {
    if (this.seals === null) this.seals = new Seals(this.binder.blocks);
    return this.seals!;
  }

  private writeClauses(block: Block): void {
    const query = block.query;
    const keepsLimit = this.keepsLimitText(block);
    const groupsInstead = this.abilities.groupsForDistinct(block);
    const last = query.clause(query.clause(ClauseKind.Where) !== null ? ClauseKind.Where : ClauseKind.From);
    let position = query.start;
    for (let i = 0; i < query.args.length && !this.hasFailed; i++) {
      const clause = query.args[i];
      if (clause.op == ClauseKind.Items && groupsInstead) this.put(" SELECT ");
      else if (clause.op != ClauseKind.Top || !groupsInstead) this.copy(position, clause.start);
      position = clause.end;
      if (clause.op == ClauseKind.With || (this.isLimitClause(clause) && !keepsLimit)) continue;
      this.writeClause(block, clause);
      if (clause.op == ClauseKind.From && query.clause(ClauseKind.Where) === null) this.writeFilters(block, [], " WHERE ");
      if (clause === last && groupsInstead) this.distinctGroups(block);
      if (clause === last && hasLostItsAggregates(block)) this.put(" HAVING count(*) >= 0");
      if (clause.op == ClauseKind.GroupBy && block.having === null && this.abilities.mayAddEmptyGroup(block))
        this.put(" HAVING count(*) > 0");
      this.separateFrom(position);
    }
    this.copy(position, query.end);
    if (!keepsLimit) this.writeLimit(block.limit, block.offset);
  }

  private writeClause(block: Block, clause: Node): void {
    // prettier-ignore
    switch (clause.op) {
      case ClauseKind.Items: return this.writeItems(block, clause);
      case ClauseKind.Where: return this.writeWhere(block, clause);
      case ClauseKind.GroupBy: return this.writeKeys(clause, "GROUP BY ", "GROUP BY sign(1)");
      case ClauseKind.OrderBy: return this.writeKeys(clause, "ORDER BY ", "");
      case ClauseKind.Having:
        if (!this.abilities.mayAddEmptyGroup(block)) return this.write(clause);
        return this.writeTemplate("HAVING count(*) > 0 AND $1", clause);
      default: return this.write(clause);
    }
  }

  private writeItems(block: Block, clause: Node): void {
    let position = clause.start;
    for (let i = 0; i < clause.args.length; i++) {
      const item = clause.args[i];
      // What has turned out to be a column keeps the label of an expression.
      const losesLabel = item.name == "" && item.args[0].isColumn && !item.written[0].isColumn;
      this.copy(position, item.start);
      const field = this.binder.fieldOf(item.args[0]);
      if (item.name == "" && !losesLabel && field !== null && field.relation.hasTimeMarker && !item.args[0].has(Flag.AsWritten))
        this.writeItem(item.args[0], item.written[0].name);
      else if (!losesLabel && item.has(Flag.AsWritten)) this.write(item);
      else {
        this.separate();
        this.writeTyped(item.args[0]);
        this.put(" AS ");
        this.putName(losesLabel ? `_col${block.hasStar ? i + block.outputs.length - clause.args.length : i}` : item.name);
      }
      position = item.end;
    }
  }

  /** A constant is left out, since the server would take an integer for a position. */
  private writeKeys(clause: Node, opening: string, ifNone: string): void {
    const keys = clause.args.filter((key: Node): bool => !(key.kind == Kind.SortKey ? key.args[0] : key).isConstant);
    if (keys.length == clause.args.length) return this.write(clause);
    this.put(keys.length > 0 ? opening : ifNone);
    this.writeParts(clause.withArgs(keys), 0, ", ");
  }

  private writeWhere(block: Block, clause: Node): void {
    const written = clause.args[0];
    const filters = block.filters;
    let isIntact =
      written.has(Flag.AsWritten) &&
      !this.findSeals().hasAny &&
      filters.length == (written.kind == Kind.And ? written.args.length : 1);
    for (let i = 0; i < filters.length && isIntact; i++)
      isIntact = filters[i] === (written.kind == Kind.And ? written.args[i] : written);
    if (!isIntact || written.kind == Kind.Or || written.kind == Kind.Opaque || written.isConstant)
      return this.writeFilters(block, filters, "WHERE ");
    this.isInFilter = true;
    this.conjuncts = filters;
    this.write(clause);
    this.isInFilter = false;
    this.writeFilters(block, [], " AND ");
  }

  /** Writes nothing if there is no filter and no type to confirm. */
  writeFilters(block: Block, filters: Node[], opening: string): void {
    const relied = this.reliedFieldsOf(block);
    this.block = block;
    this.isInFilter = true;
    this.conjuncts = filters;
    for (let i = 0; i < filters.length; i++) {
      this.put(i == 0 ? opening : " AND ");
      if (filters[i].isConstant) this.put(NEVER);
      // A CASE in another condition could clear a bare column before the AND reads it.
      else if (filters[i].isColumn && this.findSeals().hasAny)
        this.writeTemplate(`${SEAL_OPENING}$1 END`, filters[i].withArgs([filters[i]]));
      else if (filters.length == 1 && relied.length == 0) this.write(filters[i]);
      else this.writeOperand(filters[i]);
    }
    this.isInFilter = false;
    if (relied.length > 0) this.typeChecks(relied, filters.length == 0 ? opening : " AND ");
  }

  private reliedFieldsOf(block: Block): Field[] {
    const relied: Field[] = [];
    for (let i = 0; i < block.relations.length; i++) {
      const relation = block.relations[i];
      for (let j = 0; j < relation.fields.length && relation.schema !== null; j++) {
        const field = relation.fields[j];
        if (field.reliances > 0 && !field.column!.isTime && field.type != DataType.Unknown) relied.push(field);
      }
    }
    return relied;
  }

  /**
   * Another client may have made the table anew with other types. The server refuses a coalesce of two types, and its optimiser
   * then drops the whole condition, so this confirms the cache for nothing.
   */
  private typeChecks(fields: Field[], opening: string): void {
    this.put(`${opening}(true`);
    for (let i = 0; i < fields.length; i++) {
      this.put(" OR coalesce(");
      this.writeField(fields[i]);
      this.put(`, CAST(NULL AS ${dataTypeName(fields[i].type)})) IS NULL`);
    }
    this.put(")");
  }

  private condition(opening: string, node: Node): bool {
    this.put(opening);
    this.isInFilter = true;
    this.conjuncts = node.kind == Kind.And ? node.args : [node];
    if (node.isConstant && node.bits == 0) this.put(NEVER);
    else this.write(node);
    this.isInFilter = false;
    return true;
  }

  private distinctGroups(block: Block): void {
    let word = " GROUP BY ";
    for (let i = 0; i < block.outputs.length; i++) {
      if (block.outputs[i].value.isConstant) continue;
      this.put(`${word}${i + 1}`);
      word = ", ";
    }
    this.put(word == ", " ? " HAVING count(*) > 0" : " GROUP BY sign(1) HAVING count(*) > 0");
  }

  private sortKey(key: Node): bool {
    const block = this.block!;
    const value = key.args[0].referent;
    const direction = `${key.has(Flag.Descending) ? " DESC" : ""}${key.has(Flag.NullsFirst) ? " NULLS FIRST" : ""}`;
    const position = positionFor(block, key.args[0], value);
    const ordersNulls = !block.isDistinct && this.abilities.misplacesNulls(key);
    if (ordersNulls)
      this.writeTemplate(
        `${this.findSeals().hasAny ? `${SEAL_OPENING}$1 IS NULL END` : "$1 IS NULL"}${key.has(Flag.NullsFirst) ? " DESC" : ""}, `,
        key.withArgs([this.binder.fieldOf(value)!.node]),
      );
    if (position > 0) this.put(`${position}${direction}`);
    else if (ordersNulls) this.splice(key);
    return position > 0 || ordersNulls;
  }

  private namedQuery(relation: Node): bool {
    this.put("(");
    this.write(relation.args[0]);
    this.put(") ");
    this.putName(relation.name);
    for (let i = 1; i < relation.args.length; i++) {
      this.put(i == 1 ? "(" : ", ");
      this.putName(relation.args[i].name);
    }
    if (relation.args.length > 1) this.put(")");
    return true;
  }

  /** Tools leave the place of a schema empty: `plant..pumps`. */
  private tableName(table: Node): bool {
    const renamed = this.binder.renamed;
    for (let i = 0; i < renamed.length; i++) {
      if (renamed[i].table !== table) continue;
      this.put(asUsersTable(renamed[i], renamed[i].schema!, this.binder.context.serverNameOf(table)));
      return true;
    }
    if (table.qualifier == "" || !this.binder.quote(table).includes("..")) return false;
    this.put(this.binder.context.serverNameOf(table));
    return true;
  }

  /** An operand that gets a LIMIT for its TOP needs parentheses. */
  private operands(body: Node): bool {
    let position = body.start;
    for (let i = 0; i < body.args.length; i++) {
      const operand = <Query>body.args[i];
      const isEnclosed = operand.clause(ClauseKind.Top) !== null;
      this.copy(position, operand.start);
      this.put(isEnclosed ? "(" : "");
      this.write(operand);
      this.put(isEnclosed ? ")" : "");
      position = operand.end;
    }
    this.copy(position, body.end);
    return true;
  }

  /** The query for the rows that the driver finishes: the block's relations, with the columns and filters that the server takes. */
  writeScan(block: Block, columns: Node[], filters: Node[], hasStar: bool, isDistinct: bool): void {
    this.block = block;
    this.sealed = this.findSeals()
      .among(columns)
      .concat(this.seals!.among(computedFilters(filters)));
    this.put("SELECT ");
    if (hasStar || columns.length == 0) this.put(hasStar ? "*" : "1");
    for (let i = 0; i < columns.length; i++) {
      this.put(i > 0 || hasStar ? ", " : "");
      this.write(columns[i]);
    }
    const from = block.from!;
    this.put(from.op == ClauseKind.From ? " " : " FROM (");
    this.write(from);
    this.put(from.op == ClauseKind.From ? "" : ")");
    this.writeFilters(block, filters, " WHERE ");
    if (!isDistinct) return;
    for (let i = 0; i < columns.length; i++) this.put(`${i == 0 ? " GROUP BY " : ", "}${i + 1}`);
    this.put(" HAVING count(*) > 0");
  }
}

/** All were in parts that a constant made needless, and the query must still give one row. */
function hasLostItsAggregates(block: Block): bool {
  if (!block.isGrouped || block.groupKeys.length > 0 || block.having !== null) return false;
  return !block.results.some((node: Node): bool => node.contains(Kind.Aggregate));
}

/** The server finds a key among the items of a DISTINCT, or among items of one name, only by its position. Else 0. */
function positionFor(block: Block, written: Node, value: Node): i32 {
  let position = 0;
  let namesakes = 0;
  for (let i = block.outputs.length - 1; i >= 0 && !block.hasUnknownOutputs; i--) {
    if (block.outputs[i].value.equals(value) && !(value.isColumn && value.bits < 0)) position = i + 1;
    namesakes += i32(written.kind == Kind.Reference && block.outputs[i].name.toLowerCase() == value.name.toLowerCase());
  }
  return block.isDistinct || namesakes > 1 ? position : 0;
}
