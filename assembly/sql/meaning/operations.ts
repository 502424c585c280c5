import { clock_epoch_ms } from "../../../build/generated/core/host";
import { Ascii } from "../../convert/text/ascii";
import { DateTime, SECONDS_PER_DAY, floorModulo } from "../../convert/time/calendar";
import { tenToThe } from "../../convert/number/integer-text";
import { setToToday, ticksToDateTime } from "../../convert/time/ticks";
import { isFloatingType } from "../../convert/out/to-number";
import { DataType, isTextType } from "../../iotdb/data-type";
import { TableModel } from "../../iotdb/releases";
import { constant, integerConstant, nullConstant, realConstant, textConstant, truthConstant } from "../syntax/constants";
import { UNIT_WORDS } from "../syntax/parsers/literal-parser";
import { Comparison, Flag, Kind, Node, Unit } from "../syntax/node";
import { DECIMAL_NAMES } from "../syntax/type-names";
import { Scalar } from "../values/scalars";
import { isIntegerType, isMomentType } from "../values/types";
import { Conditions } from "./conditions";
import { Form, FunctionRow, functionTable, typeOfServersFunction } from "./functions";

const EXTRACTED_FIELDS: StaticArray<string> = ["YEAR", "QUARTER", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];
/** In the order of Unit, from a second to a week. */
const UNIT_SECONDS: StaticArray<i64> = [0, 1, 60, 3600, SECONDS_PER_DAY, 7 * SECONDS_PER_DAY];

const clock = new DateTime();

function twoDigits(value: i32): string {
  return value.toString().padStart(2, "0");
}

/** Arithmetic, CASE, CAST and the scalar functions. */
export class Operations extends Conditions {
  /** No result shows the type of what is being bound, so INT32 and FLOAT may be computed wider. */
  protected mayWiden: bool = false;
  /** One statement has one present. */
  private nowMs: i64 = -1;

  arithmetic(operator: i32, left: Node, right: Node, site: Node): Node {
    const isSum = operator == Ascii.Plus || operator == Ascii.Minus;
    if (isSum && right.kind == Kind.Interval) return this.addInterval(left, right, operator == Ascii.Minus, site);
    if (operator == Ascii.Plus && left.kind == Kind.Interval) return this.addInterval(right, left, false, site);
    if (operator == Ascii.Star && (left.kind == Kind.Interval || right.kind == Kind.Interval))
      return left.kind == Kind.Interval ? this.scaleInterval(left, right, site) : this.scaleInterval(right, left, site);
    if (isSum && (isMomentType(left.type) || isMomentType(right.type))) return this.momentArithmetic(operator, left, right, site);
    const a = this.asNumber(this.meet(left, right.isConstant ? DataType.Unknown : right.type));
    const b = this.asNumber(this.meet(right, a.type));
    if (a.type == DataType.Unknown || b.type == DataType.Unknown)
      return this.remake(Kind.Arithmetic, operator, [a, b], DataType.Unknown, site);
    const type = this.resultTypeOf(a, b);
    if (a.isNull || b.isNull) return nullConstant(type).at(site);
    // The server takes the wider of the two types, so one of them must have it.
    if (a.type == type || b.type == type) return this.remake(Kind.Arithmetic, operator, [a, b], type, site);
    return this.remake(Kind.Arithmetic, operator, a.isConstant ? [a, this.cast(b, type)] : [this.cast(a, type), b], type, site);
  }

  /** The table model's results keep the narrow types that its server gives them. */
  private resultTypeOf(a: Node, b: Node): DataType {
    const isWide = this.mayWiden || !this.sql.isTableModel;
    if (a.type == DataType.Double || b.type == DataType.Double) return DataType.Double;
    if (a.type == DataType.Float || b.type == DataType.Float) return isWide ? DataType.Double : DataType.Float;
    if (a.type == DataType.Int64 || b.type == DataType.Int64) return DataType.Int64;
    const mayOverflow = a.isConstant && b.isConstant && max(abs(a.bits), abs(b.bits)) > 46_340;
    return isWide || mayOverflow ? DataType.Int64 : DataType.Int32;
  }

  /** An operand of a sign or of ABS, whose smallest value has no opposite. */
  private widened(number: Node): Node {
    return number.type == DataType.Int32 && (this.mayWiden || !this.sql.isTableModel)
      ? this.cast(number, DataType.Int64)
      : number;
  }

  negate(operand: Node, site: Node): Node {
    if (operand.kind == Kind.Interval) return operand.withArgs(operand.args).with(Flag.Negated, !operand.has(Flag.Negated));
    const number = this.widened(this.asNumber(operand));
    return this.remake(Kind.Negate, 0, [number], number.type, site);
  }

  private longArithmetic(operator: i32, a: Node, b: Node, site: Node): Node {
    if (a.isNull || b.isNull) return nullConstant(DataType.Int64).at(site);
    return this.make(
      Kind.Arithmetic,
      operator,
      [this.cast(a, DataType.Int64), this.cast(b, DataType.Int64)],
      DataType.Int64,
      site,
    );
  }

  /** Beside a timestamp a number is ticks, and beside a date it is days. */
  private momentArithmetic(operator: i32, left: Node, right: Node, site: Node): Node {
    const isTurned = !isMomentType(left.type);
    const moment = isTurned ? right : left;
    const written = isTurned ? left : right;
    const other =
      written.isConstant && isTextType(written.type) && !written.has(Flag.Sample)
        ? this.meet(written, DataType.Timestamp)
        : written;
    if (other.type == DataType.Unknown && !other.isNull)
      return this.remake(Kind.Arithmetic, operator, [left, right], DataType.Unknown, site);
    if (isMomentType(other.type) && operator == Ascii.Minus) {
      const isDates = left.type == DataType.Date && right.type == DataType.Date;
      if (isDates) return this.momentDifference(Unit.Day, right, left, site);
      return this.longArithmetic(operator, this.convert(left, DataType.Timestamp), this.convert(right, DataType.Timestamp), site);
    }
    const count = isFloatingType(other.type) && !other.isConstant ? other : this.asInteger(other);
    if (isFloatingType(count.type) || (isTurned && operator == Ascii.Minus))
      return this.arithmetic(operator, this.asNumber(left), this.asNumber(right), site);
    if (moment.type == DataType.Date)
      return this.addToMoment(Unit.Day, operator == Ascii.Minus ? this.negate(count, count) : count, moment, site);
    return this.shifted(moment, this.longArithmetic(operator, moment, count, site));
  }

  private shifted(moment: Node, ticks: Node): Node {
    const sum = this.cast(ticks, DataType.Timestamp);
    return sum.isConstant && moment.has(Flag.HasRest) ? sum.with(Flag.HasRest) : sum;
  }

  private scaleInterval(interval: Node, factor: Node, site: Node): Node {
    const spans: Node[] = [];
    for (let i = 0; i < interval.args.length; i++)
      spans.push(
        interval.args[i].withArgs([
          this.longArithmetic(Ascii.Star, this.asInteger(interval.args[i].args[0]), this.asInteger(factor), site),
        ]),
      );
    return interval.withArgs(spans).at(site);
  }

  private addInterval(start: Node, interval: Node, isBackward: bool, site: Node): Node {
    let moment = this.asMoment(start);
    for (let i = 0; i < interval.args.length; i++) {
      const count = this.asInteger(interval.args[i].args[0]);
      const signed =
        isBackward == interval.has(Flag.Negated) ? count : this.longArithmetic(Ascii.Minus, integerConstant(0), count, site);
      moment = this.addToMoment(interval.args[i].op, signed, moment, site);
    }
    // The server can take `now() - 1h` off its own clock.
    const keepsText =
      start.has(Flag.Now) &&
      start.has(Flag.AsWritten) &&
      interval.has(Flag.AsWritten) &&
      site.start == start.start &&
      site.end == interval.end;
    return keepsText && moment.isConstant ? moment.at(site).with(Flag.Now).with(Flag.AsWritten) : moment;
  }

  /** The ticks in a unit, or 0 if that depends on the calendar or the zone. */
  private ticksIn(unit: Unit, type: DataType): i64 {
    const isFixed = unit < Unit.Day || (unit <= Unit.Week && type == DataType.Timestamp && this.context.settings.zone.isFixed);
    return isFixed ? UNIT_SECONDS[unit] * this.context.settings.ticksPerSecond : 0;
  }

  private get nanosPerTick(): Node {
    return integerConstant(1_000_000_000 / this.context.settings.ticksPerSecond);
  }

  private addToMoment(unit: Unit, count: Node, moment: Node, site: Node): Node {
    const start = moment.type == DataType.Date && unit >= Unit.Day ? moment : this.cast(moment, DataType.Timestamp);
    const unitTicks = this.ticksIn(unit, start.type);
    if (unit >= Unit.Day && unitTicks == 0) {
      const call = new Node(Kind.Call, [count, start], Scalar.CalendarAdd).typed(start.type).at(site);
      call.bits = unit;
      const sum = this.fold(call);
      return sum.isConstant ? sum.with(Flag.HasRest, start.has(Flag.HasRest)) : sum;
    }
    const isNanos = unit == Unit.Nanosecond;
    const ticks = this.longArithmetic(
      isNanos ? Ascii.Slash : Ascii.Star,
      count,
      isNanos ? this.nanosPerTick : integerConstant(unitTicks),
      site,
    );
    return this.shifted(start, this.longArithmetic(Ascii.Plus, start, ticks, site));
  }

  private momentDifference(unit: Unit, from: Node, to: Node, site: Node): Node {
    const type = from.type == DataType.Date && to.type == DataType.Date && unit >= Unit.Day ? DataType.Date : DataType.Timestamp;
    const ends = [this.cast(from, type), this.cast(to, type)];
    const unitTicks = this.ticksIn(unit, type);
    if (unit >= Unit.Day && unitTicks == 0) {
      const call = new Node(Kind.Call, ends, Scalar.CalendarDifference).typed(DataType.Int64).at(site);
      call.bits = unit;
      return this.fold(call);
    }
    const ticks = this.longArithmetic(Ascii.Minus, ends[1], ends[0], site);
    if (unit == Unit.Nanosecond) return this.longArithmetic(Ascii.Star, ticks, this.nanosPerTick, site);
    return this.longArithmetic(Ascii.Slash, ticks, integerConstant(unitTicks), site);
  }

  /** It leaves here as pairs of a condition and a result, and an ELSE that is not NULL. */
  choice(site: Node): Node {
    const written = site.args;
    const first = i32(site.has(Flag.HasOperand));
    const results: Node[] = [];
    for (let i = first + 1; i <= written.length; i += 2) results.push(written[min(i, written.length - 1)]);
    const type = this.commonTypeOf(results);
    const args: Node[] = [];
    for (let i = first, next = 0; i < written.length; i += 2) {
      const result = type == DataType.Unknown ? results[next++] : this.convert(results[next++], type);
      let test = truthConstant(true);
      if (i + 1 < written.length)
        test = this.simplifyFilter(
          first == 0 ? this.asTruth(written[i]) : this.compare(Comparison.Equal, this.share(written[0]), written[i], site),
          false,
        );
      if (test.isConstant && test.bits == 0) continue;
      if (!test.isConstant) args.push(test);
      if (!test.isConstant || !result.isNull) args.push(result);
      if (test.isConstant) break;
    }
    if (args.length < 2 || results.every((result: Node): bool => result.isNull))
      return args.length == 1 ? args[0] : nullConstant(type).at(site);
    return first == 0 ? this.remake(Kind.Case, 0, args, type, site) : this.make(Kind.Case, 0, args, type, site);
  }

  private coalesce(site: Node): Node {
    const type = this.commonTypeOf(site.args);
    const args: Node[] = [];
    for (let i = 0; i < site.args.length && (args.length == 0 || !args[args.length - 1].isConstant); i++) {
      const operand = type == DataType.Unknown ? site.args[i] : this.convert(site.args[i], type);
      if (!operand.isNull) args.push(operand);
    }
    if (args.length < 2) return args.length == 1 ? args[0] : nullConstant(type).at(site);
    site.op = Scalar.Coalesce;
    return this.remake(Kind.Call, Scalar.Coalesce, args, type, site);
  }

  private nullIf(site: Node): Node {
    const value = site.args[0];
    const isEqual = this.compare(Comparison.Equal, this.share(value), site.args[1], site);
    if (isEqual.isConstant) return isEqual.bits != 0 && !isEqual.isNull ? nullConstant(value.type).at(site) : value;
    const keeps = this.junction(Kind.Or, [this.isNullTest(isEqual, false, site), this.negation(isEqual, site)], site);
    const isPlain = site.args[1].isConstant;
    return this.make(Kind.Case, 0, [isPlain ? this.simplifyFilter(isEqual, true) : keeps, value], value.type, site);
  }

  conversion(site: Node): Node {
    const type = site.type;
    const size = <i32>(site.bits >> 32);
    if (type == DataType.Unknown)
      return site.has(Flag.Escape) || site.name == ""
        ? this.fail(site, "42000", `IoTDB has no type like ${site.qualifier}`)
        : site.with(Flag.AsWritten);
    let operand = site.args[0];
    if (operand.has(Flag.Sample) || (isMomentType(type) && isTextType(operand.type))) operand = this.meet(operand, type);
    // A timestamp that is bound as a BIGINT is ticks, though the server reads an integer as yyyymmdd.
    if (type == DataType.Date && isIntegerType(operand.type) && (site.has(Flag.Escape) || operand.has(Flag.FromMarker)))
      operand = this.asMoment(operand);
    let result = this.cast(this.share(operand), type);
    if (result.kind == Kind.Cast && result !== operand && result.args[0] === operand) {
      site.replace(0, operand);
      site.measure();
      result = site;
    }
    if (size >= 0 && DECIMAL_NAMES.includes(site.qualifier) && !isIntegerType(operand.type))
      return this.make(Kind.Call, Scalar.RoundAway, [result, integerConstant(max(0, <i32>site.bits))], type, site);
    if (size >= 0 && isTextType(type) && isTextType(operand.type))
      return this.make(Kind.Call, Scalar.Left, [operand, integerConstant(size)], type, site);
    return result;
  }

  call(site: Node): Node {
    const isEscape = site.has(Flag.Escape);
    const row = functionTable().find(site.name, isEscape);
    const count = site.args.length;
    const fits =
      row !== null && count >= row.fewest && count <= row.most && !site.has(Flag.Distinct) && !site.contains(Kind.Star);
    if (!fits && !isEscape) return site.typed(typeOfServersFunction(site.name));
    if (row === null)
      return this.fail(site, "42000", `The driver has no function '${site.name}'; without {fn} it goes to the server as written`);
    if (!fits)
      return this.fail(
        site,
        "42000",
        `The function ${row.name} takes ${row.fewest}${row.most > row.fewest ? " or more" : ""} arguments`,
      );
    if (row.scalar == Scalar.Join && !this.sql.isTableModel && site.args[0].type == DataType.Boolean)
      return this.junction(Kind.Or, site.args, site);
    if (!row.isServersName || site.qualifier == "FROM") site.with(Flag.AsWritten, false);
    if (site.qualifier == "FROM") site.args = [site.args[1], site.args[0]];
    for (let i = 0; i < count; i++) site.replace(i, this.argument(row, i, site.args[i]));
    return row.form == Form.Computed ? this.computed(row, site) : this.expand(row.form, site);
  }

  private argument(row: FunctionRow, index: i32, node: Node): Node {
    const letter = String.fromCharCode(row.parameterAt(index));
    if (letter == "n") return row.scalar == Scalar.Abs ? this.widened(this.asNumber(node)) : this.asNumber(node);
    if (letter == "t") return node.type == DataType.Blob && row.name.endsWith("LENGTH") ? node : this.asText(node);
    return letter == "i" ? this.asInteger(node) : letter == "m" ? this.asMoment(node) : node;
  }

  private computed(row: FunctionRow, site: Node): Node {
    const type = row.type == DataType.Unknown ? site.args[0].type : row.type;
    const isServersLength = row.scalar == Scalar.Length && row.isServersName && this.sql.isTableModel;
    site.op = row.scalar == Scalar.Length && site.args[0].type == DataType.Blob ? Scalar.OctetLength : row.scalar;
    if (row.scalar != Scalar.Concat && site.args.some((node: Node): bool => node.isNull)) return nullConstant(type).at(site);
    return this.fold(site.typed(isServersLength && this.context.knows(TableModel.hasLongLengths) ? DataType.Int64 : type));
  }

  private expand(form: Form, site: Node): Node {
    const args = site.args;
    // prettier-ignore
    switch (form) {
      case Form.Coalesce: return this.coalesce(site);
      case Form.NullIf: return this.nullIf(site);
      case Form.Modulo: return this.arithmetic(Ascii.Percent, args[0], args[1], site);
      case Form.Pi: return realConstant(Math.PI).at(site);
      case Form.User: return textConstant(this.context.session.options.user).at(site);
      case Form.Database: return textConstant(this.context.catalog).at(site);
      case Form.Extract: return this.extract(site);
      case Form.TimestampAdd:
      case Form.TimestampDiff: {
        const unit = UNIT_WORDS.indexOf(site.qualifier.startsWith("SQL_TSI_") ? site.qualifier.slice("SQL_TSI_".length) : site.qualifier);
        if (unit < 0) return this.fail(site, "42000", `${site.name} has no interval '${site.qualifier}'`);
        return form == Form.TimestampAdd ? this.addToMoment(unit, args[0], args[1], site) : this.momentDifference(unit, args[0], args[1], site);
      }
      default: return this.present(form, site).at(site);
    }
  }

  /** The server's own EXTRACT gives an INT64, and has further fields. */
  private extract(site: Node): Node {
    if (!EXTRACTED_FIELDS.includes(site.qualifier))
      return site.has(Flag.Escape)
        ? this.fail(site, "42000", `EXTRACT has no field '${site.qualifier}'`)
        : site.with(Flag.AsWritten);
    const part = this.computed(functionTable().find(site.qualifier, true)!, site);
    return site.has(Flag.Escape) ? part : this.cast(part, DataType.Int64);
  }

  private present(form: Form, site: Node): Node {
    const settings = this.context.settings;
    if (form == Form.Today) {
      setToToday(settings, clock);
      return constant(DataType.Date, clock.dateNumber);
    }
    if (this.nowMs < 0) this.nowMs = clock_epoch_ms();
    const ticks = this.nowMs * (settings.ticksPerSecond / 1000);
    if (form == Form.TimeOfDay) {
      ticksToDateTime(ticks, settings, clock);
      return textConstant(`${twoDigits(clock.hour)}:${twoDigits(clock.minute)}:${twoDigits(clock.second)}`);
    }
    const digits = site.args.length > 0 && site.args[0].isConstant ? max<i64>(0, site.args[0].bits) : 9;
    if (digits >= settings.fractionDigits)
      return constant(DataType.Timestamp, ticks).with(Flag.Now).with(Flag.AsWritten, site.has(Flag.AsWritten));
    return constant(DataType.Timestamp, ticks - floorModulo(ticks, tenToThe(settings.fractionDigits - <i32>digits)));
  }
}
