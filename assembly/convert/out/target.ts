import { ByteBuffer } from "as-thrift/assembly";
import { AppPointer } from "../../host/app";
import { Fault } from "../fault";

/** Where the application wants a column's values. */
export class Target {
  /** 0 if the application wants only lengths and indicators. */
  value: AppPointer = 0;
  /** Of one value, in bytes. It matters only to the types whose values vary in size. */
  capacity: i32 = 0;
  /** Usually one address. Apart, the indicator says only whether the value is NULL. Either may be 0. */
  length: AppPointer = 0;
  indicator: AppPointer = 0;
  /** From one row of a rowset to the next. */
  valueStride: i32 = 0;
  lengthStride: i32 = 0;
  /** Of SQL_C_NUMERIC; for an interval, `precision` is that of its seconds' fraction. */
  precision: i32 = 38;
  scale: i32 = 0;
  leadingPrecision: i32 = 2;
}

/** How far SQLGetData has come in one cell with one converter. */
export class Progress {
  /** Bytes of the converted value that earlier calls delivered. */
  deliveredBytes: i32 = 0;
  /** Nothing is left, so that a further call gives SQL_NO_DATA. */
  finished: bool = false;
  /** Holds a converted value between its pieces, so that reading in pieces stays linear. */
  readonly converted: ByteBuffer = new ByteBuffer();
  /** The warning that the last piece of `converted` owes. */
  loss: Fault | null = null;
}
