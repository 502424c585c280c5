import { SQL_NTS, SQL_NULL_DATA } from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { Outcome } from "../outcomes/outcome";
import { Running, Statement } from "../handles/statement";
import { BAD_LENGTH, NULL_POINTER, SEQUENCE_ERROR } from "../../convert/states";
import { MAX_TEXT_BYTES } from "../text/text-in";
import { PausingRun } from "../parameters/pausing-run";

function refuseOutOfTurn(statement: Statement): Outcome {
  return statement.fail(SEQUENCE_ERROR, "No parameter is waiting for its value");
}

/** An error ends the execution, as ODBC has it. */
function abandon(statement: Statement, sqlState: string, message: string): Outcome {
  statement.execution = null;
  return statement.fail(sqlState, message);
}

export function sqlParamData(statement: Statement, token: AppPointer): Outcome {
  const execution = changetype<PausingRun | null>(statement.execution);
  if (execution === null || statement.running != Running.Nothing) return refuseOutOfTurn(statement);
  if (execution.isAwaitedNamed) {
    const buffer = execution.awaited!.buffer;
    if (buffer.reader.size > 0 && execution.pieceCount == 0)
      return abandon(statement, SEQUENCE_ERROR, "SQLPutData gave the parameter no value");
    statement.startWaiting();
    const outcome = execution.proceed();
    if (outcome != Outcome.NeedData) return outcome;
  }
  execution.isAwaitedNamed = true;
  App.writeInteger(token, execution.awaited!.buffer.addressOf(execution.row), App.pointerBytes);
  return Outcome.NeedData;
}

export function sqlPutData(statement: Statement, data: AppPointer, length: i64): Outcome {
  const execution = changetype<PausingRun | null>(statement.execution);
  if (execution === null || !execution.isAwaitedNamed) return refuseOutOfTurn(statement);
  const buffer = execution.awaited!.buffer;
  const fixedSize = buffer.reader.size;
  const isLater = execution.pieceCount++ > 0;
  if (isLater && (buffer.isSuppliedNull || length == SQL_NULL_DATA))
    return abandon(statement, "HY020", "A NULL cannot be one of several pieces");
  if (isLater && fixedSize > 0) return abandon(statement, "HY019", "Only text and binary values can come in pieces");
  buffer.isSuppliedNull = length == SQL_NULL_DATA;
  if (buffer.isSuppliedNull) return Outcome.Success;
  if (data == 0 && (length != 0 || fixedSize > 0)) return abandon(statement, NULL_POINTER, "The pointer to the piece is null");

  const size = fixedSize > 0 ? <i64>fixedSize : length == SQL_NTS ? buffer.measure(data) : length;
  if (size < 0) return abandon(statement, BAD_LENGTH, `The piece's length is ${length}`);
  if (size > MAX_TEXT_BYTES - buffer.supplied.size)
    return abandon(statement, BAD_LENGTH, "The value is over the limit of 64 MiB");
  App.read(data, buffer.supplied.extend(<i32>size), <i32>size);
  return Outcome.Success;
}
