import { Cell } from "../../iotdb/results/column";
import { DataType, fixedSizeOf } from "../../iotdb/data-type";

export const enum Kind {
  /** Its value is in `bits`. */
  Constant,
  Marker,
  /** One Span for each of its fields. */
  Interval,
  /** A count of the Unit that `op` names. */
  Span,
  /** Once it is resolved, `bits` is the number of its field, or of its slot in a row. */
  Column,
  Star,
  /** A name or position that stands for the select item in `args`. */
  Reference,
  /** `op` is its Scalar, or 0 for a function that only the server knows. */
  Call,
  Aggregate,
  /** `op` is the operator's character. */
  Arithmetic,
  Negate,
  Compare,
  And,
  Or,
  Not,
  IsNull,
  IsDistinct,
  Between,
  In,
  Like,
  /** The operand if it has one, the pairs of WHEN and THEN, and the ELSE if it has one. */
  Case,
  Cast,
  /** The query is its last argument. */
  Subquery,
  /** Text that the parser does not know, with the parts of it that it does. A window function has its `name`. */
  Opaque,
  /** Text that is not to be sent. */
  Hidden,
  /** `name` is its alias. */
  Item,
  SortKey,
  Table,
  /** A Table or a Query, with its alias and its columns' aliases. */
  Relation,
  Clause,
  Query,
}

export const enum Flag {
  /** The server reads its text as it stands, once its arguments are filled in. */
  AsWritten = 1 << 0,
  Negated = 1 << 1,
  Null = 1 << 2,
  /** A timestamp that is a fraction of a tick later than its `bits`. */
  HasRest = 1 << 3,
  Distinct = 1 << 4,
  Escape = 1 << 5,
  HasOperand = 1 << 6,
  HasElse = 1 << 7,
  Descending = 1 << 8,
  NullsFirst = 1 << 9,
  /** The present time, which the server reads off its own clock where it can. */
  Now = 1 << 10,
  FromMarker = 1 << 11,
  /** Stands in for a marker while a statement is only described. */
  Sample = 1 << 12,
  DoubleQuoted = 1 << 13,
  Sorted = 1 << 14,
  /** One of IoTDB's unquoted dates, without an offset. */
  LocalMoment = 1 << 15,
  /** The earlier instant of a date and time in the hour that the clocks repeat. */
  Repeated = 1 << 16,
  IgnoresCase = 1 << 17,
}

/** A bit each for less, equal and greater. */
export const enum Comparison {
  Less = 1,
  Equal = 2,
  AtMost = 3,
  Greater = 4,
  Unequal = 5,
  AtLeast = 6,
}

export function mirrored(comparison: i32): Comparison {
  return (comparison & 2) | ((comparison & 1) << 2) | (comparison >> 2);
}

export const enum Unit {
  Nanosecond,
  Second,
  Minute,
  Hour,
  Day,
  Week,
  Month,
  Quarter,
  Year,
}

export const enum SubqueryUse {
  Value,
  Exists,
  /** A list after any quantified comparison but the three below. */
  List,
  /** IN, or `= ANY`. */
  Member,
  /** NOT IN, or `<> ALL`. */
  NoMember,
  /** `<> ANY`. */
  AnyOther,
}

const NO_NODES: Node[] = [];
const MAX_WEIGHT = 1 << 29;

/** A piece of a statement. Giving it a meaning changes it in place, so a tree serves one execution. */
export class Node {
  /** An integer, the bits of a double, a date as yyyymmdd, or the address of a text's cell. */
  bits: i64 = 0;
  /** Its span in the statement's text. */
  start: i32 = 0;
  end: i32 = 0;
  /** The arguments as they were parsed, whose spans say where the present ones go. */
  written: Node[] = NO_NODES;
  name: string = "";
  qualifier: string = "";
  /** Holds a text's cell, or a long decimal's digits. */
  storage: ArrayBuffer | null = null;
  /** How many nodes it has, if those that it shares are counted each time. */
  weight: i32 = 1;
  private flags: u32 = 0;
  height: u16 = 1;
  private kindCode: u8;
  private opCode: u8;
  private typeCode: u8 = <u8>DataType.Unknown;

  constructor(
    kind: Kind,
    public args: Node[] = NO_NODES,
    op: i32 = 0,
  ) {
    this.kindCode = <u8>kind;
    this.opCode = <u8>op;
    // A name in text that is never bound must not pass for the first field.
    if (kind == Kind.Column) this.bits = -1;
    this.measure();
  }

  @inline get kind(): Kind {
    return this.kindCode;
  }

  set kind(kind: Kind) {
    this.kindCode = <u8>kind;
  }

  @inline get op(): i32 {
    return this.opCode;
  }

  set op(op: i32) {
    this.opCode = <u8>op;
  }

  @inline get type(): DataType {
    return this.typeCode;
  }

  set type(type: DataType) {
    this.typeCode = <u8>type;
  }

  @inline get isConstant(): bool {
    return this.kind == Kind.Constant;
  }

  /** What it stands for, if it names an item of the select list; or itself. */
  get referent(): Node {
    return this.kind == Kind.Reference ? this.args[0] : this;
  }

  @inline get isColumn(): bool {
    return this.kind == Kind.Column;
  }

  get isNull(): bool {
    return this.has(Flag.Null);
  }

  @inline get real(): f64 {
    return reinterpret<f64>(this.bits);
  }

  @inline has(flag: Flag): bool {
    return (this.flags & flag) != 0;
  }

  with(flag: Flag, isOn: bool = true): Node {
    this.flags = <u32>(isOn ? this.flags | flag : this.flags & ~flag);
    return this;
  }

  typed(type: DataType): Node {
    this.type = type;
    return this;
  }

  /** Takes the other's span, so that a message about it can point there. */
  at(other: Node): Node {
    this.start = other.start;
    this.end = other.end;
    return this;
  }

  replace(index: i32, argument: Node): void {
    if (this.args[index] === argument) return;
    if (this.args === this.written) this.args = this.args.slice();
    this.args[index] = argument;
  }

  /** A twin with other arguments, which has no text of its own. */
  withArgs(args: Node[]): Node {
    const twin = new Node(this.kind, args, this.op).typed(this.type).at(this);
    twin.flags = this.flags & ~(<u32>Flag.AsWritten);
    twin.bits = this.bits;
    twin.name = this.name;
    twin.qualifier = this.qualifier;
    twin.storage = this.storage;
    return twin;
  }

  /** As withArgs, but the twin keeps the text round its arguments. */
  withArgsInText(args: Node[]): Node {
    const twin = this.withArgs(args).with(Flag.AsWritten, this.has(Flag.AsWritten));
    twin.written = this.written;
    return twin;
  }

  /** Whether two typed expressions compute the same. */
  equals(other: Node): bool {
    if (this === other) return true;
    if (this.kind == Kind.Reference) return this.args[0].equals(other);
    if (other.kind == Kind.Reference) return this.equals(other.args[0]);
    if (this.kind != other.kind || this.op != other.op || this.type != other.type || this.args.length != other.args.length)
      return false;
    if ((this.flags ^ other.flags) & (Flag.Negated | Flag.Null | Flag.Distinct) || this.kind >= Kind.Subquery) return false;
    if (this.kind == Kind.Call && this.op == 0 && this.name != other.name) return false;
    if (this.isConstant && !this.isNull && fixedSizeOf(this.type) == 0) {
      const size = Cell.size(<usize>this.bits);
      return size == Cell.size(<usize>other.bits) && memory.compare(<usize>this.bits, <usize>other.bits, 4 + size) == 0;
    }
    if (this.kind != Kind.Cast && this.bits != other.bits) return false;
    for (let i = 0; i < this.args.length; i++) if (!this.args[i].equals(other.args[i])) return false;
    return true;
  }

  measure(): void {
    let weight = 1;
    let height: u16 = 0;
    for (let i = 0; i < this.args.length; i++) {
      weight = min(weight + this.args[i].weight, MAX_WEIGHT);
      height = max(height, this.args[i].height);
    }
    this.weight = weight;
    this.height = height + 1;
  }

  /** Whether it or any node below it is of this kind. It does not look into subqueries. */
  contains(kind: Kind): bool {
    if (this.kind == kind) return true;
    if (this.kind != Kind.Query) for (let i = 0; i < this.args.length; i++) if (this.args[i].contains(kind)) return true;
    return false;
  }
}

export const enum ClauseKind {
  With,
  Top,
  Items,
  /** The operands of a set operation. */
  Body,
  From,
  On,
  Where,
  GroupBy,
  Having,
  OrderBy,
  Limit,
  /** One of IoTDB's own. */
  Other,
  /** One of IoTDB's own that stands after the limit. */
  Closing,
}

/** Its arguments are its clauses, in the order of the text. */
export class Query extends Node {
  isDistinct: bool = false;
  limit: Node | null = null;
  offset: Node | null = null;
  /** The limit is spelt in a way that the server does not know. */
  hasForeignLimit: bool = false;
  /** It has clauses or words of IoTDB's own, whose meaning the server alone knows. */
  isServersOwn: bool = false;
  /** Where its first LEFT or RIGHT join is, or -1. */
  sidedJoinAt: i32 = -1;
  /** A join by USING or NATURAL makes one column of two. */
  mergesColumns: bool = false;

  constructor() {
    super(Kind.Query, []);
  }

  clause(kind: ClauseKind): Node | null {
    for (let i = 0; i < this.args.length; i++) if (this.args[i].op == kind) return this.args[i];
    return null;
  }

  /** The arguments of a clause; none if it is absent. */
  partsOf(kind: ClauseKind): Node[] {
    const clause = this.clause(kind);
    return clause === null ? NO_NODES : clause.args;
  }
}
