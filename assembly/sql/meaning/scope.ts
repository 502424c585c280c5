import { DataType } from "../../iotdb/data-type";
import { Kind, Node, Query } from "../syntax/node";
import { lastSeparatorOf, nodeName } from "../syntax/path";
import { SchemaColumn, TableSchema, isTimeName } from "./schema";

/** A column that a query can name. */
export class Field {
  /** Its place among all fields of the statement, which a Column node holds. */
  id: i32 = 0;
  /** What a result calls it. */
  label: string;
  /** Set for a column of a table. */
  column: SchemaColumn | null = null;
  /** The expression that gives it, in a derived table. */
  origin: Node | null = null;
  /** How many uses are right only if its type is the one that the cache has. */
  reliances: i32 = 0;
  /** By its name or by a star. */
  isNamed: bool = false;

  constructor(
    readonly name: string,
    readonly type: DataType,
    readonly relation: Relation,
  ) {
    this.label = name;
  }

  /** What the server calls a table's column, whatever its label. */
  get serversLabel(): string {
    return this.relation.schema!.labelOf(this.column!);
  }

  get node(): Node {
    const node = new Node(Kind.Column).typed(this.type);
    node.bits = this.id;
    node.name = this.name;
    return node;
  }
}

/** A table, a device or a derived table, as one query sees it. */
export class Relation {
  readonly fields: Field[] = [];
  /** It may have more columns than the driver knows of. */
  isOpen: bool = true;
  /** A star stands for its columns. */
  showsAll: bool = false;
  table: Node | null = null;
  schema: TableSchema | null = null;
  derived: Block | null = null;
  /** What may qualify its columns, in lower case. */
  readonly names: string[] = [];
  private readonly byName: Map<string, Field | null> = new Map<string, Field | null>();
  /** In the tree model; null where several columns share the name in lower case. */
  private readonly byFoldedName: Map<string, Field | null> = new Map<string, Field | null>();

  constructor(
    /** The Relation node; null for text that the parser does not know. */
    readonly node: Node | null,
    private readonly isTableModel: bool,
  ) {}

  add(field: Field): void {
    this.fields.push(field);
    this.index(this.isTableModel ? field.name.toLowerCase() : field.name, field);
    if (field.column !== null && field.column!.isTime && this.hasTimeMarker) this.index("time", field);
    if (this.isTableModel) return;
    const folded = field.name.toLowerCase();
    this.byFoldedName.set(folded, this.byFoldedName.has(folded) ? null : field);
    if (field.label != field.name) this.index(field.label, field);
  }

  get hasTimeMarker(): bool {
    return this.schema !== null && this.schema!.hasTimeMarker;
  }

  isCalled(qualifier: string): bool {
    return qualifier == "" || this.names.includes(qualifier.toLowerCase());
  }

  /** Several of its columns have the name. */
  isAmbiguous(name: string): bool {
    const key = this.isTableModel ? name.toLowerCase() : name;
    return this.byName.has(key) && this.byName.get(key) === null;
  }

  /** In the tree model case tells measurements apart, but is forgiven where it need not. */
  find(name: string): Field | null {
    const key = this.isTableModel ? name.toLowerCase() : name;
    if (this.byName.has(key)) return this.byName.get(key);
    if (this.isTableModel) return null;
    const schema = this.schema;
    const column: SchemaColumn | null = schema === null ? null : schema.find(name);
    if (column !== null) return this.find(column.name);
    const folded = isTimeName(name) ? "time" : name.toLowerCase();
    return this.byFoldedName.has(folded) ? this.byFoldedName.get(folded) : null;
  }

  private index(key: string, field: Field): void {
    const earlier: Field | null = this.byName.has(key) ? this.byName.get(key) : field;
    const isSame =
      earlier !== null && (earlier === field || (earlier.origin !== null && isSameColumn(earlier.origin!, field.origin)));
    this.byName.set(key, isSame ? earlier : null);
  }
}

function isSameColumn(a: Node, b: Node | null): bool {
  return b !== null && a.kind == Kind.Column && b.kind == Kind.Column && a.bits == b.bits;
}

/** The name of a column that the server labels with a path. */
export function nameOfLabel(label: string): string {
  return label.startsWith("root.") && !label.includes(" ") ? nodeName(label.slice(lastSeparatorOf(label) + 1)) : label;
}

/** One column of a query's result. */
export class Output {
  constructor(
    readonly value: Node,
    /** What an outer query calls it; "" if it has no name. */
    readonly name: string,
    readonly label: string,
  ) {}
}

export const NO_LIMIT: i64 = -1;

/** A query whose names and types are known. */
export class Block {
  relations: Relation[] = [];
  /** The clause that names them: a FROM, or the operands of a set operation. */
  from: Node | null = null;
  /** An outer query has taken over its work. */
  isMerged: bool = false;
  /** With the stars spelt out. */
  outputs: Output[] = [];
  /** A star stands for columns that the driver does not know. */
  hasUnknownOutputs: bool = false;
  hasStar: bool = false;
  /** The conditions that a row must all meet. */
  filters: Node[] = [];
  groupKeys: Node[] = [];
  having: Node | null = null;
  /** Each a SortKey. */
  sortKeys: Node[] = [];
  isGrouped: bool = false;
  isDistinct: bool = false;
  limit: i64 = NO_LIMIT;
  offset: i64 = 0;
  /** The queries that its WITH names, by those names in lower case. */
  definitions: Map<string, Node> | null = null;
  /** The first output of each name, and of each name in lower case. */
  private places: Map<string, i32> | null = null;
  private foldedPlaces: Map<string, i32> | null = null;
  private placedCount: i32 = 0;

  constructor(
    readonly query: Query,
    /** The query that it is a subquery of, whose columns it may name. */
    readonly outer: Block | null,
    /** The query that it stands in, whose WITH it may use. */
    readonly parent: Block | null,
  ) {}

  /** The derived table that is all of its FROM. */
  get source(): Block | null {
    return this.relations.length == 1 ? this.relations[0].derived : null;
  }

  /** That of the first output with this name; case is forgiven if none has it exactly. */
  valueNamed(name: string): Node | null {
    if (this.places === null) {
      this.places = new Map<string, i32>();
      this.foldedPlaces = new Map<string, i32>();
    }
    const places = this.places!;
    const foldedPlaces = this.foldedPlaces!;
    for (; this.placedCount < this.outputs.length; this.placedCount++) {
      const exact = this.outputs[this.placedCount].name;
      if (!places.has(exact)) places.set(exact, this.placedCount);
      if (!foldedPlaces.has(exact.toLowerCase())) foldedPlaces.set(exact.toLowerCase(), this.placedCount);
    }
    if (places.has(name)) return this.outputs[places.get(name)].value;
    const folded = name.toLowerCase();
    return foldedPlaces.has(folded) ? this.outputs[foldedPlaces.get(folded)].value : null;
  }

  /** The last of the derived tables that are each other's source, or itself. */
  get innermost(): Block {
    const source = this.source;
    return source === null ? this : source.innermost;
  }

  /** Its select list, its HAVING and its sort keys. */
  get results(): Node[] {
    const nodes = this.outputs.map<Node>((output: Output): Node => output.value);
    if (this.having !== null) nodes.push(this.having!);
    for (let i = 0; i < this.sortKeys.length; i++) nodes.push(this.sortKeys[i].args[0]);
    return nodes;
  }
}
