import { Ascii } from "../../convert/text/ascii";
import { Fault, isRefusal } from "../../convert/fault";
import { intoPart, intoTimestamp } from "../../convert/in/into-time";
import { Value, ValueKind } from "../../convert/in/value";
import { isFloatingType } from "../../convert/out/to-number";
import { DataType, dataTypeName, isTextType } from "../../iotdb/data-type";
import { TableModelGetsRight } from "../../iotdb/releases";
import { Binder } from "../meaning/binder";
import { SchemaColumn, isTimeName } from "../meaning/schema";
import { ANY_CLOCK_KEY, Plan } from "../plan/plan";
import { Stop } from "../syntax/parsers/expression-parser";
import { Flag, Kind, Query } from "../syntax/node";
import { Parser } from "../syntax/parsers/parser";
import { nodeName } from "../syntax/path";
import { spellColumn } from "../syntax/quoting";
import { Scanner, TokenKind } from "../syntax/scanner";
import { hashBytes, isBytesType, isLongType, isMomentType, mixHash } from "../values/types";
import { appendLiteral } from "../write/literal";
import { Splicer } from "../write/splicer";
import { MergedRows } from "./merged-rows";
import { RowOrder } from "./row-order";
import { InsertTarget } from "./target";
import { fitColumn, loadConstant } from "./values";

const PLAIN_WORDS: StaticArray<string> = ["NULL", "TRUE", "FALSE", "NAN"];
const MAX_WARNINGS = 64;

/** Whether the server reads these characters, with or without quotes, as a value of the type and as nothing else. */
function isPlainNumber(start: usize, size: i32, type: DataType): bool {
  const digits = size - i32(size > 0 && load<u8>(start) == <u8>Ascii.Minus);
  let points = 0;
  for (let at = size - digits; at < size; at++) {
    const byte = <i32>load<u8>(start + at);
    if (byte == Ascii.Dot) points++;
    else if (<u32>(byte - Ascii.Zero) > 9) return false;
  }
  if (digits == points) return false;
  if (type == DataType.Boolean) return size == 1 && load<u8>(start) <= <u8>Ascii.Zero + 1;
  if (isFloatingType(type)) return points <= 1 && digits <= (points == 0 ? 18 : 38);
  return points == 0 && (type == DataType.Int32 ? digits <= 9 : isLongType(type) && digits <= 18);
}

/** Gives each value of an INSERT its column's type. It goes through the rows once, and makes no node for a plain literal. */
export class InsertPlanner extends Splicer {
  private readonly target: InsertTarget;
  private readonly parser: Parser;
  private readonly tokens: Scanner;
  private readonly value: Value;
  private readonly merged: MergedRows = new MergedRows();
  /** The user's text is written up to here. */
  private copied: i32 = 0;
  private rowKey: u64 = 0;
  private hasTime: bool = false;
  private tableName: string = "";
  private order: RowOrder | null = null;

  constructor(
    private readonly binder: Binder,
    private readonly plan: Plan,
  ) {
    super(binder.sql);
    this.target = new InsertTarget(binder.sql);
    const tokens = binder.sql.scan(binder.sql.insert!.rowStart);
    this.tokens = tokens;
    this.value = new Value(binder.context.settings);
    this.parser = new Parser(binder.sql, tokens, binder.context.settings);
    this.parser.scansEscapes = binder.context.scansEscapes;
  }

  run(): void {
    const tokens = this.tokens;
    const layout = this.sql.insert!;
    if (!this.target.load(this.binder.context)) return;
    this.tableName = this.binder.context.serverNameOf(this.target.table);
    // A word among the values is looked up, and no column is in reach there.
    this.binder.enterTables(new Query(), []);
    this.writeTarget();
    const addedValues = this.sql.isTableModel ? this.extendList() : "";
    // Without the tags, rows that share a time may still differ.
    const countsMerges = layout.rowCount > 1 && (this.target.schema !== null || !this.sql.isTableModel);
    while (tokens.takeSymbol(Ascii.Open) && !this.hasFailed) {
      this.rowKey = 0;
      this.hasTime = false;
      this.planRow();
      if (!this.hasTime) this.noteClockRow();
      if (addedValues != "") this.insertAt(tokens.start, addedValues);
      if (countsMerges) this.merged.add(this.rowKey);
      tokens.next();
      tokens.takeSymbol(Ascii.Comma);
    }
    this.copy(this.copied, this.sql.end);
    const warning = countsMerges ? this.merged.takeWarning() : null;
    if (warning !== null) this.plan.warnings.push(warning);
  }

  /** Gives a table's list of columns the server's names and what else it needs, and returns what each row then needs. */
  private extendList(): string {
    const layout = this.sql.insert!;
    const target = this.target;
    // Some releases give a row the present time only if it is the only row.
    const time: SchemaColumn | null = layout.rowCount > 1 ? target.omittedTime : null;
    const spare = target.spareField;
    const isRenamed = target.schema !== null && target.schema!.hasTimeMarker;
    const added = (time === null ? "" : `, ${spellColumn(time.spelling)}`) + (spare == "" ? "" : `, ${spellColumn(spare)}`);
    const mayBeMixed = layout.rowCount > 1 && target.schema !== null && (isRenamed || layout.columns.length > 0);
    if (mayBeMixed && !this.binder.context.knows(TableModelGetsRight.listedTags))
      this.order = RowOrder.of(target.columns, target.schema!);
    if (isRenamed || this.order !== null) {
      this.insertAt(layout.table.end, ` (${target.spellColumns(this.order === null ? null : this.order!.places)}${added})`);
      this.copied = layout.targetEnd;
    } else if (added != "") this.insertAt(layout.targetEnd - 1, added);
    // Some releases lose rows that have no value when others are deleted.
    const spareValue = isRenamed && !target.listsField ? ", TRUE" : ", NULL";
    return (time === null ? "" : ", now()") + (spare == "" ? "" : spareValue);
  }

  private planRow(): void {
    const tokens = this.tokens;
    const order = this.order;
    let place = 0;
    do {
      if (order !== null) order.noteBound(this.copyUpTo(tokens.start));
      this.planValue(this.target.columnAt(place++));
      if (order !== null) order.noteBound(this.copyUpTo(tokens.previousEnd));
    } while (!this.hasFailed && tokens.takeSymbol(Ascii.Comma));
    if (order !== null && !this.hasFailed) order.arrange(this.out);
  }

  private noteClockRow(): void {
    const name = this.tableName;
    const key = (<i64>hashBytes(this.rowKey, changetype<usize>(name), name.length << 1)) | 1;
    this.plan.isRepeatable = false;
    // Finer ticks pass during any request.
    if (this.binder.context.settings.fractionDigits == 3) this.plan.clockKey = this.plan.clockKey == 0 ? key : ANY_CLOCK_KEY;
  }

  /** Returns the size of the server's text. */
  private copyUpTo(position: i32): i32 {
    this.copy(this.copied, position);
    this.copied = max(this.copied, position);
    return this.out.size;
  }

  private insertAt(position: i32, text: string): void {
    this.copyUpTo(position);
    this.put(text);
  }

  private writeTarget(): void {
    const layout = this.sql.insert!;
    const target = this.target;
    const context = this.binder.context;
    this.copied = this.sql.start;
    if (this.sql.isTableModel ? !this.binder.quote(target.table).includes("..") : target.isOnPath) return;
    const name = this.tableName;
    if (name == "") this.fault = context.badDeviceFault(target.table);
    this.copy(this.sql.start, layout.table.start);
    this.separate();
    this.put(name);
    this.copied = this.sql.isTableModel ? layout.table.end : layout.targetEnd;
    if (this.sql.isTableModel) return;
    if (target.columns.length < 2 && layout.columns.length == 0 && this.fault === null)
      this.fault = this.sql.faultAt(
        layout.table.start,
        "42S02",
        `There is no device ${context.deviceOf(target.table)}; list the columns to create it`,
      );
    const prefix = `${context.deviceOf(target.table)}.`;
    for (let i = 0; i < target.columns.length; i++) {
      const column = target.columns[i];
      const written = column !== null ? column.name : layout.columns[i];
      this.put(i == 0 ? " (" : ", ");
      if (isTimeName(written)) this.put("time");
      else this.putName(column === null && written.startsWith(prefix) ? nodeName(written.slice(prefix.length)) : written);
    }
    this.put(")");
  }

  private planValue(column: SchemaColumn | null): void {
    const tokens = this.tokens;
    const start = tokens.start;
    const type = column === null ? DataType.Unknown : column.type;
    const bytes = this.sql.text.start;
    if (!this.passPlainValue(column, type)) return this.convertValue(column, type);
    if (column !== null) this.noteKey(column, bytes + <usize>start, tokens.previousEnd - start);
  }

  private noteKey(column: SchemaColumn, start: usize, size: i32): void {
    if (column.isTime) this.hasTime = true;
    if (column.isTime || column.isTag)
      this.rowKey = (load<u32>(start) | 0x20202020) == 0x6c6c756e ? mixHash(this.rowKey, 1) : hashBytes(this.rowKey, start, size);
  }

  private takesQuotedNumber(start: usize, size: i32, type: DataType): bool {
    return this.sql.isTableModel && type != DataType.Timestamp && isPlainNumber(start, size, type);
  }

  private endsValue(position: i32): bool {
    const next = this.tokens.byteAt(position);
    return next == Ascii.Comma || next == Ascii.Close || this.isSeparator(this.tokens.peek());
  }

  private isSeparator(token: Scanner): bool {
    return token.symbol == Ascii.Comma || token.symbol == Ascii.Close;
  }

  /** Moves past a literal that the server takes as it stands. */
  private passPlainValue(column: SchemaColumn | null, type: DataType): bool {
    const tokens = this.tokens;
    const start = tokens.start;
    const text = this.sql.text.start;
    const takesAny = type == DataType.Unknown || isTextType(type) || (this.target.isOnPath && !column!.isTime);
    if (tokens.symbol == Ascii.Minus) {
      const number = tokens.peek();
      const end = number.end;
      const isPlain =
        number.kind == TokenKind.Number &&
        number.isAttached &&
        (takesAny || isPlainNumber(text + <usize>start, end - start, type));
      return isPlain && number.next() && this.isSeparator(number) && tokens.next() && tokens.next();
    }
    const size = tokens.end - start;
    let isPlain = false;
    if (tokens.kind == TokenKind.Number) isPlain = takesAny || isPlainNumber(text + <usize>start, size, type);
    else if (tokens.kind == TokenKind.String || (!this.sql.isTableModel && tokens.firstByte == Ascii.DoubleQuote))
      isPlain = takesAny || type == DataType.Blob || this.takesQuotedNumber(text + <usize>start + 1, size - 2, type);
    else if (tokens.isAny(PLAIN_WORDS))
      isPlain = takesAny || (tokens.is("NULL") ? !column!.isTime : tokens.is("NAN") || type == DataType.Boolean);
    return isPlain && this.endsValue(tokens.end) && tokens.next();
  }

  /** Loads a date or number that is one token, or such a token in an escape, without a node. False for anything else. */
  private takeLiteral(type: DataType): bool {
    const tokens = this.tokens;
    const value = this.value;
    const isEscape = tokens.symbol == Ascii.OpenBrace && this.parser.scansEscapes;
    const literal = isEscape ? tokens.peek() : tokens;
    const isDate = isEscape && literal.is("D");
    if (isEscape && (!(isDate || literal.is("TS")) || !literal.next())) return false;
    const isQuoted = literal.firstByte == Ascii.Quote || (!this.sql.isTableModel && literal.firstByte == Ascii.DoubleQuote);
    const isMoment = isEscape || literal.kind == TokenKind.Moment;
    if (!(isQuoted || (!isEscape && (isMoment || literal.kind == TokenKind.Number))) || isBytesType(type)) return false;
    value.setBytes(
      this.sql.text.start + <usize>(literal.start + i32(isQuoted)),
      literal.end - literal.start - 2 * i32(isQuoted),
      ValueKind.Text,
    );
    if (
      isEscape
        ? !literal.next() || !literal.takeSymbol(Ascii.CloseBrace) || !this.isSeparator(literal)
        : !this.endsValue(tokens.end)
    )
      return false;
    if (isMoment && (!isMomentType(type) || value.size < "yyyy-m-d".length || load<u8>(value.start + 4) > <u8>Ascii.Slash))
      return false;
    if (isMoment && (isDate ? intoPart(value, ValueKind.Date) : intoTimestamp(value)) !== null) return false;
    for (let count = isEscape ? 4 : 1; count > 0; count--) tokens.next();
    return true;
  }

  private convertValue(column: SchemaColumn | null, type: DataType): void {
    const start = this.tokens.start;
    const value = this.value;
    let warning: Fault | null = null;
    let marker = 0;
    const isTime = column !== null ? column.isTime : false;
    if (!this.takeLiteral(type)) {
      const written = this.parser.parsePhrase(Stop.AtComma);
      const node = this.parser.fault === null && written.kind != Kind.Opaque ? this.binder.bind(written) : written;
      this.fault = this.parser.fault !== null ? this.parser.fault : this.binder.fault;
      if (written.kind == Kind.Marker) marker = this.sql.markerAt(written.start)!.number;
      if (this.fault !== null || (node.has(Flag.AsWritten) && !node.isConstant && !written.contains(Kind.Marker))) return;
      if (node.kind == Kind.Marker) return;
      if (!node.isConstant)
        this.fault = this.sql.faultAt(
          start,
          "42000",
          `A row of VALUES takes only constants, and ${this.binder.quote(written)} is none`,
        );
      // The server's own clock, which is the same for all rows.
      const isNow = isTime && node.has(Flag.Now);
      if (isNow && !node.has(Flag.AsWritten)) this.replaceValue(start).put("now()");
      if (this.fault !== null || isNow) return;
      warning = loadConstant(node, type, value);
      if (node.type == DataType.Timestamp && type == DataType.Timestamp && !isTime) this.plan.unconfirmedTable = this.tableName;
    }
    const blank = marker != 0 ? " " : "";
    const out = this.replaceValue(start).out;
    this.put(blank);
    const literalStart = out.size;
    const fault = isRefusal(warning) ? warning : this.writeFitted(column, type);
    if (fault !== null || warning !== null) this.report(fault !== null ? fault : warning!, column, start, marker);
    if (column !== null) this.noteKey(column, out.start + <usize>literalStart, out.size - literalStart);
    this.put(blank);
  }

  private replaceValue(start: i32): Splicer {
    this.copy(this.copied, start);
    this.copied = this.tokens.previousEnd;
    return this;
  }

  /** A value goes as it came if the server reads that rightly, since it then also suits a column that was made anew. */
  private writeFitted(column: SchemaColumn | null, type: DataType): Fault | null {
    const value = this.value;
    const isText = value.kind == ValueKind.Text;
    const keepsText = isText && (type == DataType.Blob || this.takesQuotedNumber(value.start, value.size, type));
    const keepsNumber =
      isFloatingType(type) && (value.kind == ValueKind.Integer || (value.kind == ValueKind.Double && isFinite(<f32>value.real)));
    const keepsBit = type == DataType.Boolean && value.kind == ValueKind.Integer && <u64>value.integer <= 1;
    const wasTextOrMoment = isText || value.hasDate;
    const fault: Fault | null = keepsText || keepsNumber || keepsBit ? null : fitColumn(value, column);
    if (isRefusal(fault)) return fault;
    // A column that has become one of text would take the number without complaint.
    if (wasTextOrMoment && value.isNumber && column !== null && !column.isTime) this.plan.unconfirmedTable = this.tableName;
    const second = appendLiteral(this.out, value, this.sql.isTableModel);
    return second !== null ? second : fault;
  }

  private report(fault: Fault, column: SchemaColumn | null, position: i32, marker: i32): void {
    const plan = this.plan;
    if (fault.isWarning && plan.warnings.length >= (marker == 0 ? 1 : MAX_WARNINGS)) return;
    const where = column === null ? "" : ` (${column.name}, ${dataTypeName(column.type)})`;
    const worded =
      marker != 0
        ? new Fault(fault.sqlState, `Parameter ${marker}${where}: ${fault.message}`)
        : this.sql.faultAt(position, fault.sqlState, `The value${where}: ${fault.message}`);
    plan.faultyParameter = marker;
    if (fault.isWarning) plan.warnings.push(worded);
    else this.fault = worded;
  }
}
