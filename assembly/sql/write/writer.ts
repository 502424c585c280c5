import { Ascii } from "../../convert/text/ascii";
import { DateTime, floorDivide } from "../../convert/time/calendar";
import { formatDate } from "../../convert/time/date-text";
import { MomentText } from "../../convert/time/moment-text";
import { isFloatingType } from "../../convert/out/to-number";
import { fixedZone } from "../../convert/time/zone";
import { Cell } from "../../iotdb/results/column";
import { DataType, isTextType } from "../../iotdb/data-type";
import { Binder } from "../meaning/binder";
import { Block, NO_LIMIT } from "../meaning/scope";
import { ClauseKind, Flag, Kind, Node, Query } from "../syntax/node";
import { AGGREGATE_NAMES } from "../values/scalars";
import { isBytesType } from "../values/types";
import { appendHex, appendInteger, appendQuoted, appendReal } from "./literal";
import { Splicer } from "./splicer";

/** By Comparison. */
export const COMPARISON_SIGNS: StaticArray<string> = ["", " < ", " = ", " <= ", " > ", " <> ", " >= "];
/** An operand that is written twice at each level of nesting would fill the memory, so the parts must stay in proportion. */
const MAX_ADDED_PARTS = 1 << 17;
const PARTS_PER_BYTE = 2;
const DATE_TEXT = memory.data(32);

const clock = new DateTime();
const moment = new MomentText();

function needsParentheses(node: Node): bool {
  const kind = node.kind;
  return (
    (kind >= Kind.Arithmetic && kind <= Kind.Like) ||
    kind == Kind.Opaque ||
    (kind == Kind.Call && node.name == "||") ||
    node.has(Flag.Now)
  );
}

/** Writes typed nodes as SQL: the user's own text wherever that will do. What the dialects share is here. */
export abstract class Writer extends Splicer {
  private writtenParts: i32 = 0;

  constructor(protected readonly binder: Binder) {
    super(binder.sql);
  }

  /** Writes the node in the dialect's own way if it has one, and says whether it did. */
  protected abstract writeInDialect(node: Node): bool;
  protected abstract writeQuery(query: Query): void;

  protected refuse(node: Node, message: string): void {
    if (this.fault === null) this.fault = this.sql.faultAt(node.start, "42000", message);
  }

  write(node: Node): void {
    const limit = MAX_ADDED_PARTS + PARTS_PER_BYTE * (this.sql.end - this.sql.start);
    if (this.writtenParts++ == limit) this.refuse(node, `Spelt out, the statement has more parts than the limit of ${limit}`);
    if (this.hasFailed) return;
    if (node.kind == Kind.Query) this.writeQuery(<Query>node);
    else if (this.writeInDialect(node)) return;
    else if (node.isConstant) this.writeConstant(node);
    else if (node.has(Flag.AsWritten)) this.splice(node);
    else this.writeStandard(node);
  }

  /** So that it can stand beside any operator. */
  writeOperand(node: Node): void {
    const isEnclosed = needsParentheses(node);
    if (isEnclosed) this.put("(");
    this.write(node);
    if (isEnclosed) this.put(")");
  }

  /** The whole statement, with the text before and after its one node. */
  writeStatement(root: Node, prefixEnd: i32, suffixStart: i32): void {
    this.copy(this.sql.start, prefixEnd);
    this.write(root);
    this.copy(suffixStart, this.sql.end);
  }

  /** Its text, with the present arguments in the places of those that were parsed. */
  protected splice(node: Node): void {
    let position = node.start;
    for (let i = 0; i < node.written.length && !this.hasFailed; i++) {
      const place = node.written[i];
      const argument = node.args[i];
      const keepsText = argument === place && argument.has(Flag.AsWritten);
      this.copy(position, place.start);
      if (!keepsText) this.separate();
      if (keepsText || node.kind > Kind.Opaque || (node.kind == Kind.Call && node.name != "||"))
        this.writeArgument(node, argument);
      else if (needsParentheses(argument)) this.writeOperand(argument);
      else this.writeArgument(node, argument);
      position = place.end;
      if (!keepsText) this.separateFrom(position);
    }
    this.copy(position, node.end);
  }

  /** For a dialect in which a constant's spelling depends on what it is a part of. */
  protected writeArgument(_parent: Node, argument: Node): void {
    this.write(argument);
  }

  protected writePart(parent: Node, index: i32): void {
    const argument = parent.args[index];
    if (needsParentheses(argument)) this.writeOperand(argument);
    else this.writeArgument(parent, argument);
  }

  protected writeParts(parent: Node, first: i32, separator: string): void {
    for (let i = first; i < parent.args.length && !this.hasFailed; i++) {
      if (i > first) this.put(separator);
      this.writePart(parent, i);
    }
  }

  /** `$1` stands for the first argument, and `@60` for the ticks in 60 seconds. */
  protected writeTemplate(template: string, node: Node): void {
    for (let at = 0; at < template.length && !this.hasFailed; at++) {
      const character = template.charCodeAt(at);
      if (character == Ascii.Dollar) {
        this.writePart(node, template.charCodeAt(++at) - Ascii.Zero - 1);
      } else if (character == Ascii.At) {
        let seconds: i64 = 0;
        while (<u32>(template.charCodeAt(at + 1) - Ascii.Zero) < 10)
          seconds = seconds * 10 + template.charCodeAt(++at) - Ascii.Zero;
        appendInteger(this.out, seconds * this.binder.context.settings.ticksPerSecond);
      } else this.out.appendByte(character);
    }
  }

  protected writeStandard(node: Node): void {
    const not = node.has(Flag.Negated) ? " NOT" : "";
    // prettier-ignore
    switch (node.kind) {
      case Kind.Arithmetic: return this.writeParts(node, 0, ` ${String.fromCharCode(node.op)} `);
      case Kind.Compare: return this.writeParts(node, 0, COMPARISON_SIGNS[node.op]);
      case Kind.And: return this.writeParts(node, 0, " AND ");
      case Kind.Or: return this.writeParts(node, 0, " OR ");
      case Kind.Negate: return this.writeTemplate("- $1", node);
      case Kind.Not: return this.writeTemplate("NOT $1", node);
      case Kind.IsNull: return this.writeTemplate(`$1 IS${not} NULL`, node);
      case Kind.Between: return this.writeTemplate(`$1${not} BETWEEN $2 AND $3`, node);
      case Kind.Like: return this.writeTemplate(`$1${not} LIKE $2${node.args.length > 2 ? " ESCAPE $3" : ""}`, node);
      case Kind.In: return this.writeList(`$1${not} IN (`, node, 1);
      case Kind.Case: return this.writeCase(node);
      case Kind.Item: return this.writeItem(node.args[0], node.name);
      case Kind.Hidden: return;
      case Kind.Aggregate:
        return this.writeTemplate(`${AGGREGATE_NAMES[node.op].toLowerCase()}(${node.has(Flag.Distinct) ? "DISTINCT " : ""}${node.args.length > 0 ? "$1" : "*"})`, node);
      case Kind.Interval: return this.refuse(node, "An interval can only be added to a date or timestamp, or be taken from one");
      default: return this.refuse(node, `IoTDB cannot compute ${this.binder.quote(node)} here`);
    }
  }

  /** For a rule of `writeInDialect`, which says that it has written the node. */
  protected template(template: string, node: Node): bool {
    this.writeTemplate(template, node);
    return true;
  }

  /** After an opening that ends in a parenthesis. */
  protected writeList(opening: string, node: Node, first: i32): void {
    this.writeTemplate(opening, node);
    this.writeParts(node, first, ", ");
    this.put(")");
  }

  protected writeItem(value: Node, alias: string): void {
    this.write(value);
    if (alias == "") return;
    this.put(" AS ");
    this.putName(alias);
  }

  private writeCase(node: Node): void {
    this.put("CASE");
    for (let i = 0; i < node.args.length; i++) {
      this.put(i % 2 == 1 ? " THEN " : i + 1 < node.args.length ? " WHEN " : " ELSE ");
      this.writePart(node, i);
    }
    this.put(" END");
  }

  /** As a bare literal. A date is its text. */
  protected writeConstant(node: Node): void {
    const type = node.type;
    const cell = <usize>node.bits;
    if (node.has(Flag.AsWritten) && !node.has(Flag.HasRest)) this.copyConstant(node);
    else if (node.has(Flag.Now)) this.put("now()");
    else if (node.isNull) this.put("NULL");
    else if (type == DataType.Boolean) this.put(node.bits != 0 ? "TRUE" : "FALSE");
    else if (isFloatingType(type)) appendReal(this.out, node.real);
    else if (isBytesType(type) && this.lacksRoomFor(Cell.size(cell) * (type == DataType.Blob ? 2 : 1))) return;
    else if (isTextType(type)) appendQuoted(this.out, Cell.bytes(cell), Cell.size(cell));
    else if (type == DataType.Blob) appendHex(this.out, Cell.bytes(cell), Cell.size(cell));
    else if (type != DataType.Date) appendInteger(this.out, node.bits);
    else if (clock.setDateNumber(<i32>node.bits))
      appendQuoted(this.out, DATE_TEXT, <i32>(formatDate(clock, DATE_TEXT) - DATE_TEXT));
  }

  /** The server reads an unquoted date with the offset that its zone has today, so the date gets that of its own day. */
  private copyConstant(node: Node): void {
    const settings = this.binder.context.settings;
    const size = node.has(Flag.LocalMoment) ? moment.read(this.sql.text.start + <usize>node.start, node.end - node.start) : 0;
    const offset = size == 0 ? 0 : <i32>(moment.clock.localSeconds - floorDivide(node.bits, settings.ticksPerSecond));
    this.copy(node.start, node.end);
    // The grammar has no offset with seconds, as zones had before about 1900.
    if (size == 0 || settings.zone.isFixed || offset % 60 != 0) return;
    if (!moment.hasTime) this.put("T00:00:00");
    this.put(offset == 0 ? "+00:00" : fixedZone(offset).id);
  }

  /** Whether the query's own text for its limit will do. */
  protected keepsLimitText(block: Block): bool {
    const query = block.query;
    const limit = query.limit;
    const offset = query.offset;
    return (
      !query.hasForeignLimit &&
      block.limit != 0 &&
      (limit === null || isPlainCount(limit)) &&
      (offset === null || isPlainCount(offset))
    );
  }

  /** The tree model refuses LIMIT 0, and some table-model releases read it as no limit. So it goes as 1, and that row is skipped. */
  writeLimit(limit: i64, offset: i64): void {
    if (limit != NO_LIMIT) this.put(` LIMIT ${max<i64>(limit, 1)}`);
    if (offset > 0) this.put(` OFFSET ${offset}`);
  }

  protected isLimitClause(clause: Node): bool {
    return clause.op == ClauseKind.Top || clause.op == ClauseKind.Limit;
  }
}

function isPlainCount(node: Node): bool {
  return node.kind == Kind.Marker
    ? node.has(Flag.AsWritten)
    : node.isConstant && node.has(Flag.AsWritten) && !isFloatingType(node.type);
}
