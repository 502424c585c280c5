import {
  SQL_CLOSE,
  SQL_DROP,
  SQL_HANDLE_DBC,
  SQL_HANDLE_DESC,
  SQL_HANDLE_ENV,
  SQL_HANDLE_STMT,
  SQL_RESET_PARAMS,
  SQL_UNBIND,
} from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { Connection } from "../handles/connection";
import { Descriptor } from "../handles/descriptor";
import { enterHandle } from "../handles/entry";
import { Environment } from "../handles/environment";
import { connectionOf, freeChild } from "../handles/family";
import { Handle } from "../handles/handle";
import { HandleKind, HandleTable, MAX_HANDLES } from "../handles/handle-table";
import { peerSnapshot } from "../handles/inbox";
import { Outcome } from "../outcomes/outcome";
import { closeResults } from "../send/script-run";
import { Statement } from "../handles/statement";
import { BAD_OPTION, IMPLICIT_DESCRIPTOR, NULL_POINTER, SEQUENCE_ERROR, TOO_MANY_HANDLES } from "../../convert/states";

function deliver(result: AppPointer, handle: Handle | null): Outcome {
  App.writeInteger(result, handle === null ? 0 : handle.id, App.pointerBytes);
  return handle === null ? Outcome.Error : Outcome.Success;
}

function refuseNullResult(parent: Handle): Outcome {
  return parent.fail(NULL_POINTER, "The pointer for the new handle is null");
}

function allocateOwner(result: AppPointer, handle: Handle, kind: HandleKind): Outcome {
  return deliver(result, result != 0 && HandleTable.add(handle, kind) ? handle : null);
}

function allocateConnection(parent: i32, result: AppPointer): Outcome {
  if (HandleTable.kindOf(parent) != HandleKind.Environment) return Outcome.InvalidHandle;
  if (!HandleTable.isLocal(parent)) {
    const snapshot = peerSnapshot(parent, 4);
    return snapshot == 0
      ? Outcome.InvalidHandle
      : allocateOwner(result, new Connection(load<i32>(snapshot)), HandleKind.Connection);
  }
  const environment = enterHandle(SQL_HANDLE_ENV, parent, false);
  if (environment === null) return Outcome.InvalidHandle;
  if (result == 0) return environment.finishCall(refuseNullResult(environment));
  const outcome = allocateOwner(result, new Connection((<Environment>environment).odbcVersion), HandleKind.Connection);
  if (outcome == Outcome.Error) environment.fail(TOO_MANY_HANDLES, `There can be at most ${MAX_HANDLES - 1} handles`);
  return environment.finishCall(outcome);
}

function allocateChild(connection: Connection, handleType: i32, result: AppPointer): Outcome {
  if (result == 0) return refuseNullResult(connection);
  if (handleType == SQL_HANDLE_STMT) return deliver(result, connection.adopt(new Statement(connection), HandleKind.Statement));
  if (handleType != SQL_HANDLE_DESC) return connection.fail(BAD_OPTION, `The handle type ${handleType} is unknown`);
  return deliver(result, connection.adopt(new Descriptor(connection, HandleKind.Descriptor), HandleKind.Descriptor));
}

export function sqlAllocHandle(handleType: i32, parent: i32, result: AppPointer): Outcome {
  App.beginCall();
  if (handleType == SQL_HANDLE_ENV) return allocateOwner(result, new Environment(), HandleKind.Environment);
  if (handleType == SQL_HANDLE_DBC) return allocateConnection(parent, result);
  const connection = enterHandle(SQL_HANDLE_DBC, parent, false);
  return connection === null
    ? Outcome.InvalidHandle
    : connection.finishCall(allocateChild(<Connection>connection, handleType, result));
}

export function sqlFreeHandle(handle: Handle): Outcome {
  const connection = connectionOf(handle);
  if (handle instanceof Descriptor && (<Descriptor>handle).statement !== null) {
    return handle.fail(IMPLICIT_DESCRIPTOR, "A statement's own descriptor is freed with the statement");
  }
  if (connection === handle && connection!.session !== null)
    return handle.fail(SEQUENCE_ERROR, "The connection is open; disconnect first");
  // A handle that cannot be freed stays valid, so the application can read why a write of its batch failed.
  if (handle instanceof Statement && closeResults(<Statement>handle) == Outcome.Error) return Outcome.Error;
  if (connection === null || connection === handle) HandleTable.remove(handle);
  else freeChild(connection, handle);
  return Outcome.Success;
}

export function sqlFreeStmt(statement: Statement, option: i32): Outcome {
  if (option == SQL_DROP) return sqlFreeHandle(statement);
  if (option == SQL_CLOSE) return closeResults(statement);
  if (option == SQL_UNBIND) statement.descriptor(HandleKind.AppRows).resize(0);
  else if (option == SQL_RESET_PARAMS) {
    statement.descriptor(HandleKind.AppParameters).resize(0);
    statement.descriptor(HandleKind.ImplementationParameters).resize(0);
  } else return statement.fail(BAD_OPTION, `The option ${option} is unknown`);
  return Outcome.Success;
}
