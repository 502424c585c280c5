import {
  SQL_DESC_ALLOC_AUTO,
  SQL_DESC_ALLOC_TYPE,
  SQL_DESC_ALLOC_USER,
  SQL_DESC_CONCISE_TYPE,
  SQL_DESC_COUNT,
  SQL_DESC_DATA_PTR,
  SQL_DESC_DATETIME_INTERVAL_CODE,
  SQL_DESC_DATETIME_INTERVAL_PRECISION,
  SQL_DESC_INDICATOR_PTR,
  SQL_DESC_LENGTH,
  SQL_DESC_NULLABLE,
  SQL_DESC_OCTET_LENGTH,
  SQL_DESC_OCTET_LENGTH_PTR,
  SQL_DESC_PARAMETER_TYPE,
  SQL_DESC_PRECISION,
  SQL_DESC_SCALE,
  SQL_DESC_TYPE,
  SQL_NULLABLE,
  SQL_PARAM_INPUT,
} from "../../../idl/odbc-constants";
import { dataTypeOfSqlType } from "../../convert/sql-types";
import { describeType, subcodeOf, verboseTypeOf } from "../../convert/types";
import { App, AppPointer } from "../../host/app";
import { writeAttribute } from "../handles/attribute-values";
import { columnNumber, columnText } from "../describe/column-fields";
import { DescribedColumn } from "../handles/cursor/described-column";
import { requireColumns } from "../execute/execute";
import { HandleKind } from "../handles/handle-table";
import { Outcome } from "../outcomes/outcome";
import { Statement } from "../handles/statement";
import { BAD_INDEX, NOT_PREPARED } from "../../convert/states";
import { TextOut } from "../text/text-out";
import { Descriptor } from "../handles/descriptor";
import { FieldWidth, requireRecordField } from "./fields";
import { getHeaderField, headerFieldBytes } from "./header";

/** How many records there are, or -1 after an error. */
export function countRecords(descriptor: Descriptor): i32 {
  if (descriptor.kind != HandleKind.ImplementationRows) return descriptor.records.length;
  const statement = <Statement>descriptor.statement!;
  if (statement.columns === null && statement.prepared === null) {
    descriptor.fail(NOT_PREPARED, "The statement has been neither prepared nor executed");
    return -1;
  }
  // The call is the descriptor's, so it gets the records, and the statement keeps its own.
  const statementDiagnostics = statement.diagnostics;
  statement.diagnostics = descriptor.diagnostics;
  const columns = requireColumns(statement);
  statement.diagnostics = statementDiagnostics;
  return columns === null ? -1 : columns.length;
}

function checkRecordNumber(descriptor: Descriptor, number: i32): Outcome {
  const count = countRecords(descriptor);
  if (count < 0) return Outcome.Error;
  if (number < 1) return descriptor.fail(BAD_INDEX, `There is no record ${number}; records count from 1`);
  return number > count ? Outcome.NoData : Outcome.Success;
}

/** A result's column, or what a parameter's declared type implies. */
function columnOf(descriptor: Descriptor, number: i32): DescribedColumn {
  if (descriptor.kind == HandleKind.ImplementationRows) return (<Statement>descriptor.statement!).columns![number - 1];
  const record = descriptor.records[number - 1];
  const settings = descriptor.connection.settings;
  return new DescribedColumn(record.name, describeType(dataTypeOfSqlType(record.conciseType), settings), SQL_NULLABLE, settings);
}

export function recordNumber(descriptor: Descriptor, number: i32, field: i32): i64 {
  if (descriptor.kind == HandleKind.ImplementationRows) return columnNumber(columnOf(descriptor, number), field);
  const record = descriptor.records[number - 1];
  switch (field) {
    case SQL_DESC_TYPE:
      return record.partialType != 0 ? record.partialType : verboseTypeOf(record.conciseType);
    case SQL_DESC_CONCISE_TYPE:
      return record.conciseType;
    case SQL_DESC_DATETIME_INTERVAL_CODE:
      return subcodeOf(record.conciseType);
    case SQL_DESC_DATETIME_INTERVAL_PRECISION:
      return record.leadingPrecision;
    case SQL_DESC_LENGTH:
      return record.length;
    case SQL_DESC_OCTET_LENGTH:
      return record.octetLength;
    case SQL_DESC_PRECISION:
      return record.precision;
    case SQL_DESC_SCALE:
      return record.scale;
    case SQL_DESC_DATA_PTR:
      return record.value;
    case SQL_DESC_INDICATOR_PTR:
      return record.indicator;
    case SQL_DESC_OCTET_LENGTH_PTR:
      return record.octetLengthPointer;
    case SQL_DESC_PARAMETER_TYPE:
      return SQL_PARAM_INPUT;
    default:
      return columnNumber(columnOf(descriptor, number), field);
  }
}

export function sqlGetDescField(
  descriptor: Descriptor,
  number: i32,
  id: i32,
  value: AppPointer,
  capacity: i32,
  length: AppPointer,
): Outcome {
  const headerBytes = headerFieldBytes(descriptor, id);
  if (headerBytes > 0) return writeAttribute(value, length, getHeaderField(descriptor, id), headerBytes);
  if (id == SQL_DESC_ALLOC_TYPE)
    return writeAttribute(value, length, descriptor.statement === null ? SQL_DESC_ALLOC_USER : SQL_DESC_ALLOC_AUTO, 2);
  if (id == SQL_DESC_COUNT) {
    const count = countRecords(descriptor);
    return count < 0 ? Outcome.Error : writeAttribute(value, length, count, 2);
  }
  const field = requireRecordField(descriptor, id, false);
  if (field === null) return Outcome.Error;
  const outcome = checkRecordNumber(descriptor, number);
  if (outcome != Outcome.Success) return outcome;
  if (field.width != FieldWidth.Text) return writeAttribute(value, length, recordNumber(descriptor, number, id), field.sizeBytes);
  return new TextOut(descriptor, value, capacity, length, 4).write(columnText(columnOf(descriptor, number), id)!);
}

export function sqlGetDescRec(
  descriptor: Descriptor,
  number: i32,
  name: AppPointer,
  capacity: i32,
  nameLength: AppPointer,
  type: AppPointer,
  subcode: AppPointer,
  octets: AppPointer,
  precision: AppPointer,
  scale: AppPointer,
  nullable: AppPointer,
): Outcome {
  const outcome = checkRecordNumber(descriptor, number);
  if (outcome != Outcome.Success) return outcome;
  App.writeInteger(type, recordNumber(descriptor, number, SQL_DESC_TYPE), 2);
  App.writeInteger(subcode, recordNumber(descriptor, number, SQL_DESC_DATETIME_INTERVAL_CODE), 2);
  App.writeLength(octets, recordNumber(descriptor, number, SQL_DESC_OCTET_LENGTH));
  App.writeInteger(precision, recordNumber(descriptor, number, SQL_DESC_PRECISION), 2);
  App.writeInteger(scale, recordNumber(descriptor, number, SQL_DESC_SCALE), 2);
  App.writeInteger(nullable, recordNumber(descriptor, number, SQL_DESC_NULLABLE), 2);
  return new TextOut(descriptor, name, capacity, nameLength).inCharacters().write(columnOf(descriptor, number).label);
}
