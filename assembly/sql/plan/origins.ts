import { DataType } from "../../iotdb/data-type";
import { ColumnOrigin, ResultColumn, SourceTable } from "../../iotdb/results/rows";
import { Binder } from "../meaning/binder";
import { SqlContext } from "../meaning/context";
import { Block, Field, Relation, nameOfLabel } from "../meaning/scope";
import { isTimeName } from "../meaning/schema";
import { ClauseKind, Kind, Node } from "../syntax/node";
import { TableSpelling } from "../syntax/parsers/parser";
import { ROOT_NODE, tableOfDevice } from "../syntax/path";

/** The table whose rows a query gives, each at most once: it has no join and no set operation. */
function onlyTableOf(top: Block): Relation | null {
  const relations = top.innermost.relations;
  return relations.length == 1 && relations[0].table !== null ? relations[0] : null;
}

/** Finds the column of a table that each column of a result shows. A reply does not say. */
export class Origins {
  private readonly tables: Map<Relation, SourceTable> = new Map<Relation, SourceTable>();
  private readonly only: Relation | null;
  /** On the way down from the column at hand. */
  private hasMetExpression: bool = false;

  constructor(
    private readonly binder: Binder,
    private readonly top: Block,
  ) {
    this.only = onlyTableOf(top);
  }

  /** A table that was not described, and whose time column may be among these under any name. */
  undescribedAmong(columns: ResultColumn[]): Node | null {
    const only = this.only;
    if (only === null || only.schema !== null || only.table!.op == TableSpelling.Pattern) return null;
    const hasCandidate = columns.some(
      (column: ResultColumn): bool => column.type == DataType.Timestamp && column.origin !== null && column.isNullable,
    );
    return hasCandidate ? only.table : null;
  }

  mark(columns: ResultColumn[]): void {
    const top = this.top;
    const isKnown = !top.hasUnknownOutputs && top.outputs.length == columns.length;
    const items = top.query.partsOf(ClauseKind.Items);
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      const value: Node | null = isKnown ? top.outputs[i].value : itemAt(items, i, columns.length);
      this.hasMetExpression = false;
      column.origin = value !== null ? this.ofValue(value, top) : this.ofStarColumn(top, column.label);
      column.isComputed = this.hasMetExpression;
      if (column.origin !== null && column.origin!.isTime && this.only !== null && !top.query.isServersOwn)
        column.isNullable = false;
    }
  }

  private ofValue(value: Node, block: Block): ColumnOrigin | null {
    const field: Field | null = this.binder.sourceOf(value);
    if (field !== null) return this.ofName(field.relation, field.name);
    this.hasMetExpression = !value.isColumn;
    return value.isColumn && block.relations.length == 1 ? this.ofName(block.relations[0], value.name) : null;
  }

  private ofName(relation: Relation, name: string): ColumnOrigin | null {
    const inner = relation.derived;
    if (inner === null) return relation.table !== null ? this.ofColumn(relation, name) : null;
    if (relation.node !== null && relation.node!.args.length > 1) return null;
    const value = inner.valueNamed(name);
    return value !== null ? this.ofValue(value, inner) : this.ofStarColumn(inner, name);
  }

  private ofStarColumn(block: Block, label: string): ColumnOrigin | null {
    return block.hasStar && block.relations.length == 1 ? this.ofName(block.relations[0], nameOfLabel(label)) : null;
  }

  private ofColumn(relation: Relation, name: string): ColumnOrigin | null {
    const table = relation.table!;
    const context = this.binder.context;
    if (table.op == TableSpelling.Pattern) return null;
    if (!this.tables.has(relation)) this.tables.set(relation, sourceTableOf(context, table, relation === this.only));
    const schema = context.knownSchemaOf(table);
    const column = schema !== null ? schema.find(name) : null;
    if (column !== null) return new ColumnOrigin(this.tables.get(relation), column.name, column.isTime);
    const isTime = context.isTableModel ? name.toLowerCase() == "time" : isTimeName(name);
    return new ColumnOrigin(this.tables.get(relation), context.isTableModel ? name.toLowerCase() : name, isTime);
  }
}

/** The select item that gives a column, counting from either end up to the first that stands for any number. Else null. */
function itemAt(items: Node[], index: i32, count: i32): Node | null {
  let before = 0;
  while (before < items.length && isOneColumn(items[before])) before++;
  if (index < before) return items[index].args[0];
  let after = 0;
  while (after < items.length - before && isOneColumn(items[items.length - 1 - after])) after++;
  return count - index <= after ? items[items.length - (count - index)].args[0] : null;
}

function isOneColumn(item: Node): bool {
  const value = item.args[0];
  return value.kind != Kind.Star && (value.isColumn || value.type != DataType.Unknown);
}

function sourceTableOf(context: SqlContext, table: Node, isAlone: bool): SourceTable {
  const catalog = table.qualifier != "" ? table.qualifier : context.catalog;
  if (context.isTableModel) return new SourceTable(catalog.toLowerCase(), table.name.toLowerCase(), isAlone);
  const schema = context.knownSchemaOf(table);
  const device = schema !== null ? schema.device : context.deviceOf(table);
  const database = device.startsWith(context.catalog + ".")
    ? context.catalog
    : device.startsWith(catalog + ".")
      ? catalog
      : ROOT_NODE;
  return new SourceTable(database, tableOfDevice(database, device), isAlone);
}
