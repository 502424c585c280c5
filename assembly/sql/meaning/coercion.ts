import { DateTime } from "../../convert/time/calendar";
import { DateParts, parseDateTime } from "../../convert/time/date-text";
import { Decimal } from "../../convert/number/decimal";
import { Fault, Faults } from "../../convert/fault";
import { doubleToDecimal } from "../../convert/number/float-text";
import { InputFaults } from "../../convert/in/faults";
import { MomentText, NO_OFFSET } from "../../convert/time/moment-text";
import { setToToday } from "../../convert/time/ticks";
import { isFloatingType } from "../../convert/out/to-number";
import { Cell } from "../../iotdb/results/column";
import { DataType, dataTypeName, isTextType } from "../../iotdb/data-type";
import {
  bytesConstant,
  constant,
  integerConstant,
  nullConstant,
  numberConstant,
  realConstant,
  textConstant,
} from "../syntax/constants";
import { timestampConstant } from "../syntax/parsers/literal-parser";
import { Flag, Kind, Node } from "../syntax/node";
import { SqlText } from "../syntax/sql-text";
import { NOT_MOMENT, canCast } from "../values/casts";
import { Evaluator } from "../values/evaluator";
import { isBytesType, isIntegerType, isMomentType, isNumberType } from "../values/types";
import { MarkerUse, SqlContext } from "./context";
import { Field } from "./scope";

/** Shared operands are written and computed once for each use, so nesting them can double the work at each level. */
const MAX_WEIGHT = 1 << 21;
const MAX_QUOTED_UNITS = 60;

const moment = new MomentText();
const timeOfDay = new DateTime();
const digits = new Decimal();
/** No FLOAT needs more to be told from its neighbours. */
const FLOAT_DIGITS = 9;

/** Whether it can be meant as a FLOAT. */
function isShortDecimal(real: f64): bool {
  if (!isFinite(real) || <f64>(<f32>real) == real) return true;
  doubleToDecimal(real, digits);
  return digits.count <= FLOAT_DIGITS;
}

export function sampleOf(type: DataType): Node {
  if (isBytesType(type))
    return textConstant("1")
      .typed(type == DataType.Blob ? type : DataType.String)
      .with(Flag.Sample);
  return (isFloatingType(type) ? realConstant(1, type) : constant(type, type == DataType.Date ? 1970_01_01 : 1)).with(
    Flag.Sample,
  );
}

/** The lowest layer of the binder: its state, and how a value takes another type. */
export class Coercion {
  fault: Fault | null = null;
  /** Every column that the statement can name, by its id. */
  readonly fields: Field[] = [];
  protected readonly evaluator: Evaluator;

  constructor(
    readonly sql: SqlText,
    readonly context: SqlContext,
  ) {
    this.evaluator = new Evaluator(context.settings);
  }

  /** Keeps the first fault. What it returns has no type, so no rule looks at it again. */
  fail(node: Node, sqlState: string, message: string): Node {
    if (this.fault === null) this.fault = this.sql.faultAt(node.start, sqlState, message);
    return new Node(Kind.Opaque).at(node);
  }

  /** The user's words for it, for a message. */
  quote(node: Node): string {
    const text = this.sql.scan().slice(node.start, min(node.end, node.start + 4 * MAX_QUOTED_UNITS));
    return text.length > MAX_QUOTED_UNITS ? `${text.substring(0, MAX_QUOTED_UNITS)}...` : text;
  }

  /** Null unless it is a column that has been resolved. */
  fieldOf(node: Node): Field | null {
    return node.kind == Kind.Column && node.bits >= 0 ? this.fields[<i32>node.bits] : null;
  }

  /** The column that it is, through the derived tables that only pass it on. Null unless it is a column. */
  sourceOf(node: Node): Field | null {
    let field = this.fieldOf(node);
    while (field !== null && field.origin !== null && this.fieldOf(field.origin!) !== null) field = this.fieldOf(field.origin!);
    return field;
  }

  isTimeColumn(node: Node): bool {
    const field = this.sourceOf(node);
    return field !== null && field.column !== null && field.column!.isTime;
  }

  /** A new operation, in the place of `site`. If it is on constants, its value. */
  protected make(kind: Kind, op: i32, args: Node[], type: DataType, site: Node): Node {
    return this.fold(new Node(kind, args, op).typed(type).at(site));
  }

  /** Gives `site` these operands, so that it keeps its text; or makes a new operation, if it is not one of this kind. */
  protected remake(kind: Kind, op: i32, args: Node[], type: DataType, site: Node): Node {
    if (site.kind != kind || site.op != op || site.args.length != args.length) return this.make(kind, op, args, type, site);
    for (let i = 0; i < args.length; i++) site.replace(i, args[i]);
    return this.fold(site.typed(type));
  }

  /** A constant that fails stays an operation, since the query may never come to it. */
  protected fold(node: Node): Node {
    node.measure();
    if (node.weight > MAX_WEIGHT)
      return this.fail(node, "42000", `Spelt out, the expression has more parts than the limit of ${MAX_WEIGHT}`);
    if (node.type == DataType.Unknown || this.fault !== null) return node;
    for (let i = 0; i < node.args.length; i++) if (!node.args[i].isConstant) return node;
    const evaluator = this.evaluator;
    evaluator.fault = null;
    evaluator.texts.reset();
    const bits = evaluator.valueOf(node);
    const fault = evaluator.fault;
    if (fault !== null && node.args.some((argument: Node): bool => argument.has(Flag.Sample)))
      return sampleOf(node.type).at(node);
    if (fault !== null) return node.kind == Kind.Cast ? this.refuseValue(node.args[0], fault, null) : node;
    if (evaluator.isNull) return nullConstant(node.type).at(node);
    const cell = <usize>bits;
    return (isBytesType(node.type) ? bytesConstant(Cell.bytes(cell), Cell.size(cell), node.type) : constant(node.type, bits)).at(
      node,
    );
  }

  protected refuseValue(value: Node, fault: Fault, beside: Node | null): Node {
    const marker = value.has(Flag.FromMarker) ? this.sql.markerAt(value.start) : null;
    if (marker === null) return this.fail(value, fault.sqlState, `${this.quote(value)}: ${fault.message}`);
    const where = beside !== null && beside.kind == Kind.Column ? ` (${beside.name}, ${dataTypeName(beside.type)})` : "";
    if (this.fault === null) this.fault = new Fault(fault.sqlState, `Parameter ${marker.number}${where}: ${fault.message}`);
    return new Node(Kind.Opaque).at(value);
  }

  protected refuseType(node: Node, wanted: string): Node {
    return this.fail(node, "42000", `${this.quote(node)} is ${dataTypeName(node.type)}, where ${wanted} is needed; CAST it`);
  }

  /** A constant as a value of the kind of type that it meets. A number keeps its own size, and a timestamp its time of day. */
  meet(value: Node, type: DataType, beside: Node | null = null): Node {
    if (!value.isConstant || type == DataType.Unknown) return value;
    if (value.has(Flag.Sample)) return this.describeMarker(value, type, beside);
    if (value.isNull) return value.type == type ? value : nullConstant(type).at(value);
    if (isTextType(value.type))
      return isTextType(type)
        ? value
        : this.readText(value, type, beside).at(value).with(Flag.FromMarker, value.has(Flag.FromMarker));
    if (isTextType(type)) return value.type == DataType.Blob ? value : this.cast(value, DataType.String);
    if (value.type == DataType.Boolean && type != DataType.Boolean) return integerConstant(value.bits).at(value);
    return value.type == DataType.Date && (type == DataType.Timestamp || type == DataType.Int64)
      ? this.cast(value, DataType.Timestamp)
      : value;
  }

  /** Exactly that type. What has no known type stays as it is. */
  convert(node: Node, type: DataType): Node {
    const met = this.meet(node, type);
    return met.type == DataType.Unknown ? met : this.cast(met, type);
  }

  protected cast(node: Node, type: DataType): Node {
    if (node.type == type) return node;
    if (node.type == DataType.Unknown && !node.isNull) return new Node(Kind.Cast, [node]).typed(type).at(node);
    if (node.isNull) return nullConstant(type).at(node);
    if (!canCast(node.type, type))
      return this.fail(
        node,
        "42000",
        `${this.quote(node)} is ${dataTypeName(node.type)}, which cannot become ${dataTypeName(type)}`,
      );
    return this.make(Kind.Cast, 0, [node], type, node);
  }

  asNumber(node: Node): Node {
    const met = this.meet(
      node,
      isNumberType(node.type) ? node.type : node.has(Flag.Sample) || node.isNull ? DataType.Int32 : DataType.Double,
    );
    if (met.type == DataType.Boolean || met.type == DataType.Timestamp)
      return this.cast(met, met.type == DataType.Boolean ? DataType.Int32 : DataType.Int64);
    return isNumberType(met.type) || met.type == DataType.Unknown ? met : this.refuseType(node, "a number");
  }

  asInteger(node: Node): Node {
    const number = this.asNumber(node.has(Flag.Sample) ? this.meet(node, DataType.Int64) : node);
    const whole = isFloatingType(number.type) ? this.cast(number, DataType.Int64) : number;
    return whole.isConstant && !whole.isNull && whole.type == DataType.Int64 ? integerConstant(whole.bits).at(whole) : whole;
  }

  asText(node: Node): Node {
    const met = this.meet(node, DataType.String);
    return isTextType(met.type) || met.type == DataType.Unknown ? met : this.cast(met, DataType.String);
  }

  /** A DATE or a TIMESTAMP. An integer is ticks. */
  asMoment(node: Node): Node {
    if (isMomentType(node.type) || (node.type == DataType.Unknown && !node.isNull)) return node;
    const met = this.meet(node, DataType.Timestamp);
    if (isMomentType(met.type) || met.type == DataType.Unknown) return met;
    return isIntegerType(met.type) || isTextType(met.type)
      ? this.cast(met, DataType.Timestamp)
      : this.refuseType(node, "a date or timestamp");
  }

  asTruth(node: Node): Node {
    const met = this.meet(node, DataType.Boolean);
    if (met.type == DataType.Boolean || met.type == DataType.Unknown) return met;
    return isNumberType(met.type) ? this.cast(met, DataType.Boolean) : this.refuseType(node, "a condition");
  }

  /** The one type that the results of a CASE can all have. Unknown if any has none. */
  protected commonTypeOf(nodes: Node[]): DataType {
    let type = DataType.Unknown;
    // Constants come second, since they follow the rest; and texts, NULLs and markers, which follow even those, last.
    for (let pass = 0; pass < 3; pass++) {
      for (let i = 0; i < nodes.length; i++) {
        const node = nodes[i];
        const isPliant = node.isNull || node.has(Flag.Sample) || isTextType(node.type);
        if (pass != (!node.isConstant ? 0 : isPliant ? 2 : 1)) continue;
        if (pass == 0 && node.type == DataType.Unknown) return node.type;
        if (type == DataType.Unknown) type = node.type;
        else if (!node.isNull && !node.has(Flag.Sample)) type = this.widen(type, this.meet(node, type));
      }
    }
    return type == DataType.Text ? DataType.String : type;
  }

  private widen(type: DataType, node: Node): DataType {
    const other = node.type;
    if (other == type || other == DataType.Unknown || (isBytesType(type) && isBytesType(other))) return type;
    if (type == DataType.Boolean && isNumberType(other)) return node.isConstant && <u64>node.bits <= 1 ? type : other;
    if (isNumberType(type) && other == DataType.Boolean) return type;
    if (type == DataType.Float && node.isConstant && isNumberType(other))
      return (isFloatingType(other) ? isShortDecimal(node.real) : abs(node.bits) <= 1 << 24) ? type : DataType.Double;
    if (isNumberType(type) && isNumberType(other))
      return isIntegerType(type) && isIntegerType(other) ? DataType.Int64 : DataType.Double;
    if (isMomentType(type) && isMomentType(other)) return DataType.Timestamp;
    if ((type == DataType.Timestamp && isIntegerType(other)) || (isIntegerType(type) && other == DataType.Timestamp))
      return DataType.Timestamp;
    this.refuseType(node, `a value that goes with ${dataTypeName(type)}`);
    return type;
  }

  private describeMarker(sample: Node, type: DataType, beside: Node | null): Node {
    const marker = this.sql.markerAt(sample.start);
    if (marker !== null && !this.context.markerUses.has(marker.number)) {
      const use = new MarkerUse();
      const field: Field | null = beside === null ? null : this.fieldOf(beside);
      use.type = type;
      if (field !== null) use.column = field.column;
      this.context.markerUses.set(marker.number, use);
    }
    // A number that the application has declared decides the type of a sum.
    return isNumberType(sample.type) && isNumberType(type) ? sample : sampleOf(type).at(sample);
  }

  private readText(value: Node, type: DataType, beside: Node | null): Node {
    const bytes = Cell.bytes(<usize>value.bits);
    const size = Cell.size(<usize>value.bits);
    if (type == DataType.Blob) return bytesConstant(bytes, size, type);
    const number: Node | null = type == DataType.Date ? null : numberConstant(bytes, size);
    if (number !== null) return number;
    if (type == DataType.Boolean) return this.cast(value, type);
    if (moment.readWhole(bytes, size) && (isMomentType(type) || type == DataType.Int64)) {
      if (!moment.exists) return this.refuseValue(value, Faults.impossibleDate, beside);
      if (!moment.hasTime && type == DataType.Date) return constant(type, moment.clock.dateNumber);
      const timestamp = timestampConstant(moment.clock, moment.offsetSeconds, this.context.settings);
      if (timestamp === null) return this.refuseValue(value, InputFaults.ticksOutOfRange, beside);
      return moment.isCut ? timestamp.with(Flag.HasRest) : timestamp;
    }
    if (!isMomentType(type)) return this.refuseValue(value, Faults.notNumber, beside);
    const parts = parseDateTime(bytes, size, timeOfDay);
    // As ODBC has it, a time of day is today's.
    if (!(parts & DateParts.Date)) setToToday(this.context.settings, timeOfDay);
    const isValid = parts != DateParts.None && timeOfDay.hasValidDate && timeOfDay.hasValidTime;
    const timestamp = isValid ? timestampConstant(timeOfDay, NO_OFFSET, this.context.settings) : null;
    return timestamp !== null ? timestamp : this.refuseValue(value, NOT_MOMENT, beside);
  }
}
