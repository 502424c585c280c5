import { TIME_LABEL } from "../../iotdb/results/rows";
import { TreeLayout } from "../plan/tree-layout";
import { ClauseKind, Flag, Kind, Node, Query } from "../syntax/node";
import { NO_TIME, TreeExpressionWriter } from "./expression-writer";

/** A query that the tree model answers in its own way: the user's text, less what the server would not understand. */
export class TreeWriter extends TreeExpressionWriter {
  layout: TreeLayout = new TreeLayout(false);
  /** Filters on the time that an outer query adds. */
  addedFilters: Node[] = [];

  protected writeQuery(query: Query): void {
    const block = this.binder.blockOf(query);
    const keepsLimit = this.keepsLimitText(block);
    let owesLimit = !keepsLimit;
    let position = query.start;
    this.layout = new TreeLayout(this.device !== null);
    for (let i = 0; i < query.args.length && !this.hasFailed; i++) {
      const clause = query.args[i];
      if (owesLimit && clause.op == ClauseKind.Closing) this.writeLimit(block.limit, block.offset);
      owesLimit = owesLimit && clause.op != ClauseKind.Closing;
      this.copy(position, clause.start);
      position = clause.end;
      if (!this.isLimitClause(clause) || keepsLimit) this.writeClause(query, clause);
    }
    this.copy(position, query.end);
    if (owesLimit) this.writeLimit(block.limit, block.offset);
  }

  protected writeInDialect(node: Node): bool {
    if (node.kind == Kind.Relation && this.device !== null) return this.template("$1", node);
    if (
      node.kind != Kind.SortKey ||
      !node.args[0].isColumn ||
      !this.layout.isTimeLabel(node.args[0].name) ||
      this.isTime(node.args[0])
    )
      return super.writeInDialect(node);
    this.put(node.has(Flag.Descending) ? "time DESC" : "time");
    return true;
  }

  private writeClause(query: Query, clause: Node): void {
    this.isInFilter = clause.op == ClauseKind.Where;
    if (clause.op == ClauseKind.Items) this.writeItems(clause);
    else if (this.isInFilter && this.addedFilters.length > 0) this.writeFilters(this.addedFilters.concat(clause.args), "WHERE ");
    else this.write(clause);
    if (clause.op == ClauseKind.From && query.clause(ClauseKind.Where) === null) this.writeFilters(this.addedFilters, " WHERE ");
    this.isInFilter = false;
  }

  /** Takes the time out of the list, since asking for it makes the server drop the connection. */
  private writeItems(clause: Node): void {
    const layout = this.layout;
    for (let i = 0; i < clause.args.length && !this.hasFailed; i++) {
      const item = clause.args[i];
      const value = item.args[0];
      if (this.isTime(value)) {
        layout.addTime(item.name != "" ? item.name : TIME_LABEL);
        continue;
      }
      if (layout.valueCount > 0) this.copy(clause.args[i - 1].end, item.start);
      else this.separate();
      if (item.has(Flag.AsWritten) || this.device !== null) this.write(item);
      else this.splice(item);
      if (value.kind == Kind.Star || (value.kind == Kind.Opaque && value.args.length == 0)) layout.addStar();
      else layout.addValue();
    }
    // Only measurements have times.
    if (layout.valueCount == 0) this.put(" * ");
    this.separateFrom(clause.end);
  }

  writeFilters(filters: Node[], opening: string): void {
    this.isInFilter = true;
    for (let i = 0; i < filters.length; i++) {
      this.put(i == 0 ? opening : " AND ");
      if (filters[i].isConstant && filters[i].bits == 0) this.put(NO_TIME);
      else if (filters.length == 1 && filters[i].kind != Kind.Or) this.write(filters[i]);
      else this.writeOperand(filters[i]);
    }
    this.isInFilter = false;
  }
}
