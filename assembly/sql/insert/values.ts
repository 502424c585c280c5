import { decodeUtf8 } from "as-thrift/assembly";
import { DecimalKind } from "../../convert/number/decimal";
import { Fault } from "../../convert/fault";
import { decimalToDouble } from "../../convert/number/float-rounding";
import { InputFaults } from "../../convert/in/faults";
import { intoText } from "../../convert/in/into-text";
import { intoColumnType } from "../../convert/in/into-type";
import { Value, ValueKind } from "../../convert/in/value";
import { NO_OFFSET } from "../../convert/time/moment-text";
import { ticksToDateTime } from "../../convert/time/ticks";
import { isFloatingType } from "../../convert/out/to-number";
import { Cell } from "../../iotdb/results/column";
import { DataType, isTextType } from "../../iotdb/data-type";
import { SchemaColumn } from "../meaning/schema";
import {
  bytesConstant,
  constant,
  exactDecimalOf,
  integerConstant,
  nullConstant,
  numberConstant,
  realConstant,
  truthConstant,
} from "../syntax/constants";
import { timestampConstant } from "../syntax/parsers/literal-parser";
import { Flag, Node } from "../syntax/node";
import { isBytesType, isLongType } from "../values/types";

/** Past this, no integer is near, and the digits would only take memory. */
const MAX_SPELT_POINT = 40;
const NULL_TIME = new Fault("23000", "The time cannot be NULL");

/** The server would store a row without the values that it cannot take, so those are found before anything is sent. */
export function fitColumn(value: Value, column: SchemaColumn | null): Fault | null {
  if (column === null) return null;
  if (value.kind != ValueKind.Null) return intoColumnType(value, column.type);
  return column.isTime ? NULL_TIME : null;
}

/** A parameter's value as the constant that its literal would be. Null for a timestamp that no ticks can hold. */
export function constantOfValue(value: Value): Node | null {
  const kind = value.kind;
  if (kind == ValueKind.Null) return nullConstant();
  if (kind == ValueKind.Boolean) return truthConstant(value.integer != 0);
  if (kind == ValueKind.Integer) return integerConstant(value.integer);
  if (value.isReal) return realConstant(value.real, kind == ValueKind.Float ? DataType.Float : DataType.Double);
  if (kind == ValueKind.Bytes) return bytesConstant(value.start, value.size, DataType.Blob);
  if (kind == ValueKind.Date) return constant(DataType.Date, value.dateTime.dateNumber);
  if (kind == ValueKind.Decimal && (abs(value.decimal.point) > MAX_SPELT_POINT || value.decimal.kind != DecimalKind.Finite))
    return realConstant(decimalToDouble(value.decimal));
  const timestamp = kind == ValueKind.Timestamp ? timestampConstant(value.dateTime, NO_OFFSET, value.settings) : null;
  intoText(value);
  if (kind == ValueKind.Decimal) return numberConstant(value.start, value.size);
  if (kind != ValueKind.Timestamp) return bytesConstant(value.start, value.size);
  // A text column gets the digits that ticks cannot hold.
  if (timestamp !== null && timestamp.has(Flag.HasRest)) timestamp.name = decodeUtf8(value.start, value.size);
  return timestamp;
}

/** Loads a constant that is bound for a column of this type. What it returns may be a warning. */
export function loadConstant(node: Node, type: DataType, value: Value): Fault | null {
  const cell = <usize>node.bits;
  if (node.isNull) return value.setInteger(0, ValueKind.Null);
  if (isBytesType(node.type))
    return value.setBytes(Cell.bytes(cell), Cell.size(cell), isTextType(node.type) ? ValueKind.Text : ValueKind.Bytes);
  if (isFloatingType(node.type)) {
    const digits = changetype<usize>(node.storage);
    if (exactDecimalOf(node) !== null) return value.setBytes(Cell.bytes(digits), Cell.size(digits), ValueKind.Text);
    return value.setReal(node.real, node.type == DataType.Float ? ValueKind.Float : ValueKind.Double);
  }
  if (node.type == DataType.Date)
    return value.dateTime.setDateNumber(<i32>node.bits) ? value.setInteger(0, ValueKind.Date) : InputFaults.earlyDate;
  if (node.type != DataType.Timestamp)
    return value.setInteger(node.bits, node.type == DataType.Boolean ? ValueKind.Boolean : ValueKind.Integer);
  if (isLongType(type) || type == DataType.Unknown) {
    value.setInteger(node.bits);
    return node.has(Flag.HasRest) ? InputFaults.ticksCut : null;
  }
  if (node.name != "") {
    value.room(0);
    for (let i = 0; i < node.name.length; i++) value.storage.appendByte(node.name.charCodeAt(i));
    return value.setWritten(value.storage.start + <usize>node.name.length);
  }
  return ticksToDateTime(node.bits, value.settings, value.dateTime)
    ? value.setInteger(0, ValueKind.Timestamp)
    : InputFaults.ticksOutOfRange;
}
