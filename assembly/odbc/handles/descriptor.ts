import {
  SQL_BIND_BY_COLUMN,
  SQL_CODE_TIMESTAMP,
  SQL_C_DEFAULT,
  SQL_DATETIME,
  SQL_DECIMAL,
  SQL_INTERVAL,
  SQL_NUMERIC,
} from "../../../idl/odbc-constants";
import { cTypeSize } from "../../convert/out/c-types";
import { Target } from "../../convert/out/target";
import { subcodeOf, verboseTypeOf } from "../../convert/types";
import { App, AppPointer } from "../../host/app";
import { Connection } from "./connection";
import { Handle } from "./handle";
import { HandleKind } from "./handle-table";

const DEFAULT_NUMERIC_PRECISION = 38;
const DEFAULT_FRACTION_DIGITS = 6;

/** One column's or parameter's binding, or a parameter's SQL type. */
export class DescriptorRecord {
  conciseType: i32 = SQL_C_DEFAULT;
  length: i64 = 0;
  octetLength: i64 = 0;
  precision: i32 = 0;
  scale: i32 = 0;
  leadingPrecision: i32 = 0;
  value: AppPointer = 0;
  indicator: AppPointer = 0;
  octetLengthPointer: AppPointer = 0;
  /** SQL_DATETIME or SQL_INTERVAL, while the subcode that completes the type is still to be set. */
  partialType: i32 = 0;
  hasOwnScale: bool = false;
  name: string = "";

  get isBound(): bool {
    return (this.value | this.indicator | this.octetLengthPointer) != 0;
  }

  bind(cType: i32, value: AppPointer, capacity: i64, indicator: AppPointer): void {
    this.setType(cType);
    this.octetLength = capacity;
    this.value = value;
    this.indicator = this.octetLengthPointer = indicator;
  }

  applyPrecision(target: Target): void {
    target.precision = this.precision;
    target.scale = this.scale;
    target.leadingPrecision = this.leadingPrecision;
  }

  setScale(scale: i32): void {
    this.scale = scale;
    this.hasOwnScale = true;
  }

  /** Sets the fields that ODBC derives from a type. */
  setType(conciseType: i32): void {
    const verboseType = verboseTypeOf(conciseType);
    const hasFraction =
      verboseType == SQL_INTERVAL || (verboseType == SQL_DATETIME && subcodeOf(conciseType) == SQL_CODE_TIMESTAMP);
    const isDecimal = conciseType == SQL_NUMERIC || conciseType == SQL_DECIMAL;
    this.conciseType = conciseType;
    this.precision = isDecimal ? DEFAULT_NUMERIC_PRECISION : hasFraction ? DEFAULT_FRACTION_DIGITS : 0;
    this.scale = this.partialType = 0;
    this.hasOwnScale = false;
    this.leadingPrecision = verboseType == SQL_INTERVAL ? 2 : 0;
  }
}

/** The only binding state that there is: SQLBindCol and the statement's attributes write here. */
export class Descriptor extends Handle {
  /** From number 1 on. Those of a result are its columns instead. */
  readonly records: DescriptorRecord[] = [];
  arraySize: i32 = 1;
  /** The size of a row's structure, or 0 for an array per column. */
  bindType: i32 = SQL_BIND_BY_COLUMN;
  bindOffsetPointer: AppPointer = 0;
  statusArray: AppPointer = 0;
  processedPointer: AppPointer = 0;
  /** Counts changes to the records and the layout, so that what is derived from them can be kept. */
  revision: i32 = 0;

  constructor(
    readonly connection: Connection,
    readonly kind: HandleKind,
    /** Null for one that the application allocated. */
    readonly statement: Handle | null = null,
  ) {
    super(connection.link);
  }

  get isApplications(): bool {
    return this.kind < HandleKind.ImplementationRows;
  }

  get bindOffset(): i64 {
    return this.bindOffsetPointer == 0 ? 0 : App.readLength(this.bindOffsetPointer);
  }

  /** The record, for changing. The descriptor grows to hold it. */
  edit(number: i32): DescriptorRecord {
    this.resize(max(number, this.records.length));
    return this.records[number - 1];
  }

  resize(count: i32): void {
    this.revision++;
    while (this.records.length < count) this.records.push(new DescriptorRecord());
    this.records.length = count;
  }

  dropUnboundTail(): void {
    let count = this.records.length;
    while (count > 0 && !this.records[count - 1].isBound) count--;
    this.resize(count);
  }

  /** Where a record's values lie, row after row. `cType` is its type, with SQL_C_DEFAULT resolved. */
  targetOf(record: DescriptorRecord, cType: i32, offset: i64): Target {
    const target = new Target();
    const isByColumn = this.bindType == SQL_BIND_BY_COLUMN;
    const size = cTypeSize(cType);
    target.value = shifted(record.value, offset);
    target.indicator = shifted(record.indicator, offset);
    target.length = shifted(record.octetLengthPointer, offset);
    target.capacity = <i32>min<i64>(record.octetLength, i32.MAX_VALUE);
    target.valueStride = !isByColumn ? this.bindType : size > 0 ? size : target.capacity;
    target.lengthStride = isByColumn ? App.lengthBytes : this.bindType;
    record.applyPrecision(target);
    return target;
  }
}

function shifted(address: AppPointer, offset: i64): AppPointer {
  return address == 0 ? 0 : address + offset;
}
