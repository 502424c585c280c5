import {
  SQL_ATTR_APP_ROW_DESC,
  SQL_ATTR_CONCURRENCY,
  SQL_ATTR_CURSOR_SCROLLABLE,
  SQL_ATTR_CURSOR_TYPE,
  SQL_ATTR_FETCH_BOOKMARK_PTR,
  SQL_ATTR_IMP_PARAM_DESC,
  SQL_ATTR_PARAMSET_SIZE,
  SQL_ATTR_PARAMS_PROCESSED_PTR,
  SQL_ATTR_PARAM_BIND_OFFSET_PTR,
  SQL_ATTR_PARAM_BIND_TYPE,
  SQL_ATTR_PARAM_OPERATION_PTR,
  SQL_ATTR_PARAM_STATUS_PTR,
  SQL_ATTR_QUERY_TIMEOUT,
  SQL_ATTR_ROWS_FETCHED_PTR,
  SQL_ATTR_ROW_ARRAY_SIZE,
  SQL_ATTR_ROW_BIND_OFFSET_PTR,
  SQL_ATTR_ROW_BIND_TYPE,
  SQL_ATTR_ROW_NUMBER,
  SQL_ATTR_ROW_OPERATION_PTR,
  SQL_ATTR_ROW_STATUS_PTR,
  SQL_CONCUR_READ_ONLY,
  SQL_DESC_ARRAY_SIZE,
  SQL_DESC_ARRAY_STATUS_PTR,
  SQL_DESC_BIND_OFFSET_PTR,
  SQL_DESC_BIND_TYPE,
  SQL_DESC_ROWS_PROCESSED_PTR,
} from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { keepValue, refuseAttribute, writeAttribute } from "../handles/attribute-values";
import { getHeaderField, setHeaderField } from "../descriptors/header";
import { findDescriptor } from "../handles/entry";
import { HandleKind, HandleTable } from "../handles/handle-table";
import { Outcome } from "../outcomes/outcome";
import { Statement } from "../handles/statement";
import { NO_SUCH_OPTION } from "../handles/statement-options";
import { BAD_CURSOR_STATE, BAD_VALUE, IMPLICIT_DESCRIPTOR } from "../../convert/states";

/** A statement attribute that is a descriptor's header field under another name. */
class HeaderAlias {
  constructor(
    readonly attribute: i32,
    readonly kind: HandleKind,
    readonly field: i32,
  ) {}
}

const HEADER_ALIASES: HeaderAlias[] = [
  new HeaderAlias(SQL_ATTR_ROW_ARRAY_SIZE, HandleKind.AppRows, SQL_DESC_ARRAY_SIZE),
  new HeaderAlias(SQL_ATTR_ROW_BIND_TYPE, HandleKind.AppRows, SQL_DESC_BIND_TYPE),
  new HeaderAlias(SQL_ATTR_ROW_BIND_OFFSET_PTR, HandleKind.AppRows, SQL_DESC_BIND_OFFSET_PTR),
  new HeaderAlias(SQL_ATTR_ROW_OPERATION_PTR, HandleKind.AppRows, SQL_DESC_ARRAY_STATUS_PTR),
  new HeaderAlias(SQL_ATTR_ROW_STATUS_PTR, HandleKind.ImplementationRows, SQL_DESC_ARRAY_STATUS_PTR),
  new HeaderAlias(SQL_ATTR_ROWS_FETCHED_PTR, HandleKind.ImplementationRows, SQL_DESC_ROWS_PROCESSED_PTR),
  new HeaderAlias(SQL_ATTR_PARAMSET_SIZE, HandleKind.AppParameters, SQL_DESC_ARRAY_SIZE),
  new HeaderAlias(SQL_ATTR_PARAM_BIND_TYPE, HandleKind.AppParameters, SQL_DESC_BIND_TYPE),
  new HeaderAlias(SQL_ATTR_PARAM_BIND_OFFSET_PTR, HandleKind.AppParameters, SQL_DESC_BIND_OFFSET_PTR),
  new HeaderAlias(SQL_ATTR_PARAM_OPERATION_PTR, HandleKind.AppParameters, SQL_DESC_ARRAY_STATUS_PTR),
  new HeaderAlias(SQL_ATTR_PARAM_STATUS_PTR, HandleKind.ImplementationParameters, SQL_DESC_ARRAY_STATUS_PTR),
  new HeaderAlias(SQL_ATTR_PARAMS_PROCESSED_PTR, HandleKind.ImplementationParameters, SQL_DESC_ROWS_PROCESSED_PTR),
];

function findAlias(attribute: i32): HeaderAlias | null {
  for (let i = 0; i < HEADER_ALIASES.length; i++) if (HEADER_ALIASES[i].attribute == attribute) return HEADER_ALIASES[i];
  return null;
}

function namesDescriptor(attribute: i32): bool {
  return attribute >= SQL_ATTR_APP_ROW_DESC && attribute <= SQL_ATTR_IMP_PARAM_DESC;
}

function descriptorKindOf(attribute: i32): HandleKind {
  return HandleKind.AppRows + attribute - SQL_ATTR_APP_ROW_DESC;
}

function useDescriptor(statement: Statement, kind: HandleKind, id: u64): Outcome {
  const own = statement.ownDescriptor(kind);
  const descriptor = id == 0 ? own : id <= <u64>i32.MAX_VALUE ? findDescriptor(<i32>id) : null;
  if (descriptor === null || descriptor.connection !== statement.connection) {
    return statement.fail(BAD_VALUE, "The value is not a descriptor of this connection");
  }
  if (kind >= HandleKind.ImplementationRows || (descriptor !== own && descriptor.statement !== null)) {
    return statement.fail(IMPLICIT_DESCRIPTOR, "Only an application descriptor can be replaced, and only by an allocated one");
  }
  if (kind == HandleKind.AppRows) statement.appRows = descriptor;
  else statement.appParameters = descriptor;
  return Outcome.Success;
}

export function sqlSetStmtAttr(statement: Statement, attribute: i32, value: AppPointer, _length: i32): Outcome {
  const alias = findAlias(attribute);
  if (alias !== null) return setHeaderField(statement, statement.descriptor(alias.kind), alias.field, value);
  if (namesDescriptor(attribute)) return useDescriptor(statement, descriptorKindOf(attribute), value);
  if (attribute == SQL_ATTR_FETCH_BOOKMARK_PTR) return keepValue(statement, value, 0, "the driver has no bookmarks");
  if (statement.cursor !== null && (attribute == SQL_ATTR_CURSOR_TYPE || attribute == SQL_ATTR_CURSOR_SCROLLABLE)) {
    return statement.fail(BAD_CURSOR_STATE, "The type of an open cursor cannot change");
  }
  if (statement.cursor !== null && attribute == SQL_ATTR_CONCURRENCY && <i64>value != statement.options.get(attribute))
    return statement.fail(BAD_CURSOR_STATE, "The concurrency of an open cursor cannot change");
  const outcome = statement.options.set(statement, attribute, value);
  // An open cursor's next wait follows the new timeout.
  if (attribute == SQL_ATTR_QUERY_TIMEOUT) statement.startWaiting();
  return outcome;
}

export function sqlGetStmtAttr(
  statement: Statement,
  attribute: i32,
  value: AppPointer,
  _capacity: i32,
  length: AppPointer,
): Outcome {
  const alias = findAlias(attribute);
  if (alias !== null)
    return writeAttribute(value, length, getHeaderField(statement.descriptor(alias.kind), alias.field), App.lengthBytes);
  if (namesDescriptor(attribute)) {
    const descriptor = statement.descriptor(descriptorKindOf(attribute));
    const id = descriptor.statement !== null ? HandleTable.withKind(statement.id, descriptor.kind) : descriptor.id;
    return writeAttribute(value, length, id, App.pointerBytes);
  }
  if (attribute == SQL_ATTR_FETCH_BOOKMARK_PTR) return writeAttribute(value, length, 0, App.pointerBytes);
  const cursor = statement.cursor;
  let number = statement.options.get(attribute);
  if (attribute == SQL_ATTR_ROW_NUMBER) number = cursor !== null && cursor.rowsetRows > 0 ? cursor.currentRow + 1 : 0;
  if (attribute == SQL_ATTR_CONCURRENCY && cursor !== null && cursor.appendsTo === null) number = SQL_CONCUR_READ_ONLY;
  return number == NO_SUCH_OPTION
    ? refuseAttribute(statement, attribute)
    : writeAttribute(value, length, number, App.lengthBytes);
}
