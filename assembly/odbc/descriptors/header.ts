import {
  SQL_DESC_ARRAY_SIZE,
  SQL_DESC_ARRAY_STATUS_PTR,
  SQL_DESC_BIND_OFFSET_PTR,
  SQL_DESC_BIND_TYPE,
  SQL_DESC_ROWS_PROCESSED_PTR,
} from "../../../idl/odbc-constants";
import { App } from "../../host/app";
import { keepValue } from "../handles/attribute-values";
import { Handle } from "../handles/handle";
import { Outcome } from "../outcomes/outcome";
import { MAX_ARRAY_SIZE } from "../handles/statement-options";
import { BAD_VALUE } from "../../convert/states";
import { Descriptor } from "../handles/descriptor";

/** The width of a header field that an application can set, or 0 if the descriptor has no such field. */
export function headerFieldBytes(descriptor: Descriptor, field: i32): i32 {
  const isApplications = descriptor.isApplications;
  if (field == SQL_DESC_ARRAY_STATUS_PTR) return App.pointerBytes;
  if (field == SQL_DESC_ROWS_PROCESSED_PTR) return isApplications ? 0 : App.pointerBytes;
  if (!isApplications) return 0;
  if (field == SQL_DESC_BIND_OFFSET_PTR) return App.pointerBytes;
  return field == SQL_DESC_ARRAY_SIZE ? App.lengthBytes : field == SQL_DESC_BIND_TYPE ? 4 : 0;
}

export function getHeaderField(descriptor: Descriptor, field: i32): i64 {
  if (field == SQL_DESC_ARRAY_SIZE) return descriptor.arraySize;
  if (field == SQL_DESC_BIND_TYPE) return descriptor.bindType;
  if (field == SQL_DESC_BIND_OFFSET_PTR) return descriptor.bindOffsetPointer;
  return field == SQL_DESC_ARRAY_STATUS_PTR ? descriptor.statusArray : descriptor.processedPointer;
}

/** Reports to `caller`. */
export function setHeaderField(caller: Handle, descriptor: Descriptor, field: i32, value: u64): Outcome {
  if (field == SQL_DESC_ARRAY_SIZE) {
    if (value == 0) return caller.fail(BAD_VALUE, "An array needs at least one row");
    descriptor.arraySize = <i32>min<u64>(value, MAX_ARRAY_SIZE);
    return keepValue(caller, value, descriptor.arraySize, "that is the most rows in an array");
  }
  if (field == SQL_DESC_BIND_TYPE) {
    if (value > <u64>i32.MAX_VALUE) return caller.fail(BAD_VALUE, `A row's structure cannot be ${<i64>value} bytes long`);
    descriptor.bindType = <i32>value;
    descriptor.revision++;
  } else if (field == SQL_DESC_BIND_OFFSET_PTR) descriptor.bindOffsetPointer = value;
  else if (field == SQL_DESC_ARRAY_STATUS_PTR) descriptor.statusArray = value;
  else descriptor.processedPointer = value;
  return Outcome.Success;
}
