import { SQL_INTERVAL, SQL_SETPARAM_VALUE_MAX } from "../../../idl/odbc-constants";
import { cTypeSize } from "../../convert/out/c-types";
import { dataTypeOfSqlType } from "../../convert/sql-types";
import { isFloatingType } from "../../convert/out/to-number";
import { verboseTypeOf } from "../../convert/types";
import { AppPointer } from "../../host/app";
import { DataType } from "../../iotdb/data-type";
import { checkDirection, refuseRecordNumber } from "./write";
import { HandleKind } from "../handles/handle-table";
import { Outcome } from "../outcomes/outcome";
import { Statement } from "../handles/statement";
import { BAD_C_TYPE, BAD_LENGTH, BAD_SQL_TYPE, NOT_IMPLEMENTED, NULL_POINTER } from "../../convert/states";

export function sqlBindParameter(
  statement: Statement,
  number: i32,
  direction: i32,
  cType: i32,
  sqlType: i32,
  size: i64,
  digits: i32,
  value: AppPointer,
  capacity: i64,
  indicator: AppPointer,
): Outcome {
  if (number < 1 || number > i16.MAX_VALUE) return refuseRecordNumber(statement, number);
  if (checkDirection(statement, direction) == Outcome.Error) return Outcome.Error;
  if (cTypeSize(cType) < 0) return statement.fail(BAD_C_TYPE, `The C type ${cType} is unknown`);
  if (verboseTypeOf(sqlType) == SQL_INTERVAL)
    return statement.fail(NOT_IMPLEMENTED, "IoTDB has no interval types; bind the interval as text or as a number");
  if (dataTypeOfSqlType(sqlType) == DataType.Unknown) return statement.fail(BAD_SQL_TYPE, `The SQL type ${sqlType} is unknown`);
  if (capacity < 0 && capacity != SQL_SETPARAM_VALUE_MAX) return statement.fail(BAD_LENGTH, `The buffer's length is ${capacity}`);
  if ((value | indicator) == 0) return statement.fail(NULL_POINTER, "The pointers to the value and to its length are both null");

  statement.descriptor(HandleKind.AppParameters).edit(number).bind(cType, value, max<i64>(capacity, 0), indicator);
  const declared = statement.descriptor(HandleKind.ImplementationParameters).edit(number);
  declared.setType(sqlType);
  declared.length = size;
  const dataType = dataTypeOfSqlType(sqlType);
  if (dataType == DataType.Timestamp) declared.precision = digits;
  else if (isFloatingType(dataType)) declared.precision = <i16>size;
  declared.scale = digits;
  return Outcome.Success;
}
