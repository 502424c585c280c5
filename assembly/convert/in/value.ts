import { ByteBuffer } from "as-thrift/assembly";
import { DateTime } from "../time/calendar";
import { Decimal } from "../number/decimal";
import { Fault } from "../fault";
import { TypeSettings } from "../settings";

export const enum ValueKind {
  Null,
  Boolean,
  Integer,
  /** Differs from Double only in its text. */
  Float,
  Double,
  Decimal,
  Text,
  Bytes,
  Date,
  Time,
  /** On the connection's wall clock. As ticks it is an Integer. */
  Timestamp,
  /** Its text, and if it has one field, that field in `integer`. */
  Interval,
}

/** A parameter on its way from a C type to IoTDB's. It is changed in place and reused, so that a row allocates nothing. */
export class Value {
  kind: ValueKind = ValueKind.Null;
  integer: i64 = 0;
  real: f64 = 0;
  /** Of UTF-8 or bytes, which may lie in `storage`. */
  start: usize = 0;
  size: i32 = 0;
  isSingleField: bool = false;
  readonly decimal: Decimal = new Decimal();
  readonly dateTime: DateTime = new DateTime();
  readonly storage: ByteBuffer = new ByteBuffer();

  constructor(readonly settings: TypeSettings) {}

  get isNumber(): bool {
    return this.kind >= ValueKind.Boolean && this.kind <= ValueKind.Decimal;
  }

  get isReal(): bool {
    return this.kind == ValueKind.Float || this.kind == ValueKind.Double;
  }

  get hasDate(): bool {
    return this.kind == ValueKind.Date || this.kind == ValueKind.Timestamp;
  }

  /** The setters return no fault, so that a conversion can end with one. */
  setInteger(integer: i64, kind: ValueKind = ValueKind.Integer): Fault | null {
    this.kind = kind;
    this.integer = integer;
    return null;
  }

  setReal(real: f64, kind: ValueKind): Fault | null {
    this.kind = kind;
    this.real = real;
    return null;
  }

  setBytes(start: usize, size: i32, kind: ValueKind): Fault | null {
    this.kind = kind;
    this.start = start;
    this.size = size;
    return null;
  }

  /** Room for a new text, which may overwrite the present one. */
  room(bytes: i32): usize {
    this.storage.clear();
    return this.storage.ensure(bytes);
  }

  /** Becomes the text from `room` up to `end`. */
  setWritten(end: usize, kind: ValueKind = ValueKind.Text): Fault | null {
    return this.setBytes(this.storage.start, <i32>(end - this.storage.start), kind);
  }
}
