import {
  SQL_ASYNC_DBC_ENABLE_OFF,
  SQL_ATTR_ACCESS_MODE,
  SQL_ATTR_ANSI_APP,
  SQL_ATTR_ASYNC_DBC_FUNCTIONS_ENABLE,
  SQL_ATTR_ASYNC_ENABLE,
  SQL_ATTR_AUTOCOMMIT,
  SQL_ATTR_AUTO_IPD,
  SQL_ATTR_CONNECTION_DEAD,
  SQL_ATTR_CONNECTION_TIMEOUT,
  SQL_ATTR_CURRENT_CATALOG,
  SQL_ATTR_ENLIST_IN_DTC,
  SQL_ATTR_ENLIST_IN_XA,
  SQL_ATTR_LOGIN_TIMEOUT,
  SQL_ATTR_PACKET_SIZE,
  SQL_ATTR_QUIET_MODE,
  SQL_ATTR_RESET_CONNECTION,
  SQL_ATTR_TRANSLATE_LIB,
  SQL_ATTR_TRANSLATE_OPTION,
  SQL_ATTR_TXN_ISOLATION,
  SQL_AUTOCOMMIT_ON,
  SQL_MODE_READ_ONLY,
  SQL_RESET_CONNECTION_YES,
  SQL_TXN_READ_UNCOMMITTED,
} from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { patienceOf } from "../../iotdb/patience";
import { quoteName } from "../../sql/syntax/quoting";
import { keepValue, refuseAttribute, refuseValue, writeAttribute } from "../handles/attribute-values";
import { Connection, Program } from "../handles/connection";
import { Outcome } from "../outcomes/outcome";
import { resetConnection } from "./reset";
import { Statement } from "../handles/statement";
import { NO_SUCH_OPTION } from "../handles/statement-options";
import { BAD_OPTION, NOT_IMPLEMENTED } from "../../convert/states";
import { readStringOfBytes } from "../text/text-in";
import { TextOut } from "../text/text-out";

/** Microsoft Access sets it on every connection. */
const ACCESS_SIGNATURE = 30002;

function setCatalog(connection: Connection, value: AppPointer, length: i32): Outcome {
  const name = readStringOfBytes(connection, value, length, "the catalog's name");
  if (name === null) return Outcome.Error;
  if (!connection.isConnected || !connection.isTableModel) {
    connection.chosenCatalog = name;
    return Outcome.Success;
  }
  if (name == connection.currentCatalog) return Outcome.Success;
  const seconds = connection.connectionTimeoutSeconds;
  const patience = patienceOf(seconds > 0 ? seconds * 1000 : connection.config.integer("sessiontimeoutms"));
  patience.handle = connection.id;
  const session = connection.reachServer(connection, patience);
  if (session === null) return Outcome.Error;
  connection.schemas.clear();
  const failure = session.executeText(`USE ${quoteName(name, true)}`, patience).failure;
  return failure === null ? Outcome.Success : connection.failWith(failure);
}

/** ODBC 2 programs set a statement's options on its connection, for all statements. */
function setForStatements(connection: Connection, attribute: i32, value: i64): Outcome {
  if (connection.statementDefaults.set(connection, attribute, value) == Outcome.Error) return Outcome.Error;
  const accepted = connection.statementDefaults.get(attribute);
  for (let i = 0; i < connection.children.length; i++) {
    const child = connection.children[i];
    if (child instanceof Statement) (<Statement>child).options.set(connection, attribute, accepted);
  }
  return Outcome.Success;
}

export function sqlSetConnectAttr(connection: Connection, attribute: i32, value: AppPointer, length: i32): Outcome {
  const number = <i64>(<u32>value);
  switch (attribute) {
    case SQL_ATTR_AUTOCOMMIT:
      if (number > SQL_AUTOCOMMIT_ON) return refuseValue(connection, attribute, number);
      connection.isAutocommit = number == SQL_AUTOCOMMIT_ON;
      if (connection.isAutocommit) connection.hasWritten = false;
      return Outcome.Success;
    case SQL_ATTR_ACCESS_MODE:
      if (number > SQL_MODE_READ_ONLY) return refuseValue(connection, attribute, number);
      connection.asksReadOnly = number == SQL_MODE_READ_ONLY;
      return keepValue(connection, number, i64(connection.isReadOnly), "the key readonly is on");
    case ACCESS_SIGNATURE:
      connection.program = Program.Access;
      return Outcome.Success;
    case SQL_ATTR_LOGIN_TIMEOUT:
      connection.loginTimeoutSeconds = number;
      return Outcome.Success;
    case SQL_ATTR_CONNECTION_TIMEOUT:
      connection.connectionTimeoutSeconds = number;
      return Outcome.Success;
    case SQL_ATTR_CURRENT_CATALOG:
      return setCatalog(connection, value, length);
    case SQL_ATTR_RESET_CONNECTION:
      return number == SQL_RESET_CONNECTION_YES ? resetConnection(connection) : refuseValue(connection, attribute, number);
    case SQL_ATTR_QUIET_MODE:
      connection.parentWindow = value;
      return Outcome.Success;
    case SQL_ATTR_TXN_ISOLATION:
      return number == 0 ? Outcome.Success : keepValue(connection, number, SQL_TXN_READ_UNCOMMITTED, "IoTDB has no transactions");
    case SQL_ATTR_PACKET_SIZE:
      return keepValue(connection, number, 0, "the key batchsize sets the size of a reply");
    case SQL_ATTR_ASYNC_DBC_FUNCTIONS_ENABLE:
      return keepValue(connection, number, SQL_ASYNC_DBC_ENABLE_OFF, "a connection's own functions always wait");
    // An error tells the driver manager that narrow and wide programs can share pooled connections.
    case SQL_ATTR_ANSI_APP:
      return connection.fail(BAD_OPTION, "The driver treats narrow and wide programs alike");
    case SQL_ATTR_TRANSLATE_LIB:
    case SQL_ATTR_TRANSLATE_OPTION:
      return connection.fail(NOT_IMPLEMENTED, "Translation libraries are not supported; see the key charset");
    case SQL_ATTR_ENLIST_IN_DTC:
    case SQL_ATTR_ENLIST_IN_XA:
      return value == 0 ? Outcome.Success : connection.fail(NOT_IMPLEMENTED, "IoTDB has no transactions");
    default:
      return setForStatements(connection, attribute, number);
  }
}

function numberAttribute(connection: Connection, attribute: i32): i64 {
  const session = connection.session;
  switch (attribute) {
    case SQL_ATTR_AUTOCOMMIT:
      return i64(connection.isAutocommit);
    case SQL_ATTR_ACCESS_MODE:
      return i64(connection.isReadOnly);
    case SQL_ATTR_LOGIN_TIMEOUT:
      if (connection.loginTimeoutSeconds >= 0) return connection.loginTimeoutSeconds;
      return min<i64>(connection.config.integer("connecttimeoutms") / 1000, i32.MAX_VALUE);
    case SQL_ATTR_CONNECTION_TIMEOUT:
      return connection.connectionTimeoutSeconds;
    case SQL_ATTR_CONNECTION_DEAD:
      return i64(session === null || !session.isAlive());
    // Others see each write at once. .NET throws on a level that ODBC does not name.
    case SQL_ATTR_TXN_ISOLATION:
      return SQL_TXN_READ_UNCOMMITTED;
    case SQL_ATTR_AUTO_IPD:
    case SQL_ATTR_PACKET_SIZE:
    case SQL_ATTR_ASYNC_DBC_FUNCTIONS_ENABLE:
      return 0;
    default:
      return connection.statementDefaults.get(attribute);
  }
}

export function sqlGetConnectAttr(
  connection: Connection,
  attribute: i32,
  value: AppPointer,
  capacity: i32,
  length: AppPointer,
): Outcome {
  if (attribute == SQL_ATTR_CURRENT_CATALOG)
    return new TextOut(connection, value, capacity, length, 4).write(connection.currentCatalog);
  if (attribute == SQL_ATTR_QUIET_MODE) return writeAttribute(value, length, connection.parentWindow, App.pointerBytes);
  const number = numberAttribute(connection, attribute);
  if (number == NO_SUCH_OPTION) return refuseAttribute(connection, attribute);
  return writeAttribute(value, length, number, attribute == SQL_ATTR_ASYNC_ENABLE ? App.lengthBytes : 4);
}
