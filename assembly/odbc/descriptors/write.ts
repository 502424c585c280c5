import {
  SQL_CODE_DATE,
  SQL_CODE_YEAR,
  SQL_DATETIME,
  SQL_DESC_CONCISE_TYPE,
  SQL_DESC_COUNT,
  SQL_DESC_DATA_PTR,
  SQL_DESC_DATETIME_INTERVAL_CODE,
  SQL_DESC_DATETIME_INTERVAL_PRECISION,
  SQL_DESC_INDICATOR_PTR,
  SQL_DESC_LENGTH,
  SQL_DESC_NAME,
  SQL_DESC_OCTET_LENGTH,
  SQL_DESC_OCTET_LENGTH_PTR,
  SQL_DESC_PARAMETER_TYPE,
  SQL_DESC_PRECISION,
  SQL_DESC_SCALE,
  SQL_DESC_TYPE,
  SQL_DESC_UNNAMED,
  SQL_INTERVAL,
  SQL_INTERVAL_YEAR,
  SQL_NUMERIC,
  SQL_PARAM_INPUT,
  SQL_PARAM_INPUT_OUTPUT,
  SQL_TYPE_DATE,
  SQL_UNKNOWN_TYPE,
  SQL_UNNAMED,
} from "../../../idl/odbc-constants";
import { cTypeSize } from "../../convert/out/c-types";
import { dataTypeOfSqlType } from "../../convert/sql-types";
import { subcodeOf, verboseTypeOf } from "../../convert/types";
import { AppPointer } from "../../host/app";
import { DataType } from "../../iotdb/data-type";
import { Handle } from "../handles/handle";
import { HandleKind } from "../handles/handle-table";
import { Outcome } from "../outcomes/outcome";
import {
  BAD_FIELD,
  BAD_INDEX,
  BAD_LENGTH,
  BAD_PARAMETER_TYPE,
  INCONSISTENT_DESCRIPTOR,
  READ_ONLY_DESCRIPTOR,
} from "../../convert/states";
import { readStringOfBytes } from "../text/text-in";
import { Descriptor, DescriptorRecord } from "../handles/descriptor";
import { requireRecordField } from "./fields";
import { headerFieldBytes, setHeaderField } from "./header";

export function refuseResultDescriptor(descriptor: Descriptor): Outcome {
  return descriptor.fail(READ_ONLY_DESCRIPTOR, "The description of a result cannot be changed");
}

function setVerboseType(record: DescriptorRecord, type: i32): void {
  const needsSubcode = type == SQL_DATETIME || type == SQL_INTERVAL;
  record.setType(needsSubcode ? SQL_UNKNOWN_TYPE : type);
  if (needsSubcode) record.partialType = type;
}

function setSubcode(record: DescriptorRecord, code: i32): void {
  const type = record.partialType != 0 ? record.partialType : verboseTypeOf(record.conciseType);
  if (type != SQL_DATETIME && type != SQL_INTERVAL) return;
  const concise = type == SQL_DATETIME ? SQL_TYPE_DATE - SQL_CODE_DATE + code : SQL_INTERVAL_YEAR - SQL_CODE_YEAR + code;
  if (verboseTypeOf(concise) == type && subcodeOf(concise) == code) record.setType(concise);
  else setVerboseType(record, type);
}

/** ODBC checks a record when its data pointer is set. */
function bindChecked(descriptor: Descriptor, record: DescriptorRecord, value: AppPointer): Outcome {
  const type = record.conciseType;
  record.value = 0;
  if (value == 0 && descriptor.isApplications) return Outcome.Success;
  if (descriptor.isApplications ? cTypeSize(type) < 0 : dataTypeOfSqlType(type) == DataType.Unknown) {
    return descriptor.fail(INCONSISTENT_DESCRIPTOR, `The record's type ${type} is unknown or incomplete`);
  }
  if (type == SQL_NUMERIC && (record.precision < 1 || record.precision > 38 || <i32>(<i8>record.scale) != record.scale)) {
    return descriptor.fail(INCONSISTENT_DESCRIPTOR, "A numeric has a precision from 1 to 38, and a scale from -128 to 127");
  }
  if (descriptor.isApplications) record.value = value;
  return Outcome.Success;
}

function setRecordField(descriptor: Descriptor, record: DescriptorRecord, id: i32, value: AppPointer): Outcome {
  const short = <i32>(<i16>value);
  if (id == SQL_DESC_DATA_PTR) return bindChecked(descriptor, record, value);
  if (id == SQL_DESC_PARAMETER_TYPE) return checkDirection(descriptor, short);
  if (id == SQL_DESC_OCTET_LENGTH && <i64>value < 0) return descriptor.fail(BAD_LENGTH, `The buffer's length is ${<i64>value}`);
  if (id == SQL_DESC_UNNAMED && short != SQL_UNNAMED)
    return descriptor.fail(BAD_FIELD, "A parameter is named by setting its name");
  if (id == SQL_DESC_INDICATOR_PTR) record.indicator = value;
  else if (id == SQL_DESC_OCTET_LENGTH_PTR) record.octetLengthPointer = value;
  else record.value = 0;

  if (id == SQL_DESC_TYPE) setVerboseType(record, short);
  else if (id == SQL_DESC_CONCISE_TYPE) record.setType(short);
  else if (id == SQL_DESC_DATETIME_INTERVAL_CODE) setSubcode(record, short);
  else if (id == SQL_DESC_DATETIME_INTERVAL_PRECISION) record.leadingPrecision = <i32>value;
  else if (id == SQL_DESC_LENGTH) record.length = value;
  else if (id == SQL_DESC_OCTET_LENGTH) record.octetLength = value;
  else if (id == SQL_DESC_PRECISION) record.precision = short;
  else if (id == SQL_DESC_SCALE) record.setScale(short);
  else if (id == SQL_DESC_UNNAMED) record.name = "";
  return Outcome.Success;
}

export function checkDirection(handle: Handle, direction: i32): Outcome {
  // ODBC 2's SQLSetParam declares every parameter as going both ways.
  if (direction == SQL_PARAM_INPUT || direction == SQL_PARAM_INPUT_OUTPUT) return Outcome.Success;
  return handle.fail(BAD_PARAMETER_TYPE, "IoTDB has no procedures, so a parameter can only be an input");
}

export function refuseRecordNumber(handle: Handle, number: i32): Outcome {
  return handle.fail(BAD_INDEX, `The number ${number} is outside 1 to ${i16.MAX_VALUE}`);
}

export function sqlSetDescField(descriptor: Descriptor, number: i32, id: i32, value: AppPointer, length: i32): Outcome {
  const headerBytes = headerFieldBytes(descriptor, id);
  if (headerBytes > 0) return setHeaderField(descriptor, descriptor, id, headerBytes == 4 ? <u64>(<u32>value) : value);
  if (descriptor.kind == HandleKind.ImplementationRows) return refuseResultDescriptor(descriptor);
  if (id == SQL_DESC_COUNT) {
    if (<i16>value < 0) return refuseRecordNumber(descriptor, <i16>value);
    descriptor.resize(<i16>value);
    return Outcome.Success;
  }
  if (requireRecordField(descriptor, id, true) === null) return Outcome.Error;
  if (number < 1) return refuseRecordNumber(descriptor, number);
  if (id != SQL_DESC_NAME) return setRecordField(descriptor, descriptor.edit(number), id, value);
  const name = value == 0 ? "" : readStringOfBytes(descriptor, value, length, "the parameter's name");
  if (name === null) return Outcome.Error;
  descriptor.edit(number).name = name;
  return Outcome.Success;
}

export function sqlSetDescRec(
  descriptor: Descriptor,
  number: i32,
  type: i32,
  subcode: i32,
  octets: i64,
  precision: i32,
  scale: i32,
  value: AppPointer,
  length: AppPointer,
  indicator: AppPointer,
): Outcome {
  if (descriptor.kind == HandleKind.ImplementationRows) return refuseResultDescriptor(descriptor);
  if (number < 1) return refuseRecordNumber(descriptor, number);
  if (octets < 0) return descriptor.fail(BAD_LENGTH, `The buffer's length is ${octets}`);
  const record = descriptor.edit(number);
  setVerboseType(record, type);
  if (record.partialType != 0) setSubcode(record, subcode);
  record.octetLength = octets;
  record.precision = precision;
  record.setScale(scale);
  record.octetLengthPointer = descriptor.isApplications ? length : 0;
  record.indicator = descriptor.isApplications ? indicator : 0;
  return bindChecked(descriptor, record, value);
}
