import { FUNCTION_IDS } from "../../../build/generated/core/host";
import {
  SQL_API_ALL_FUNCTIONS,
  SQL_API_ODBC3_ALL_FUNCTIONS,
  SQL_API_ODBC3_ALL_FUNCTIONS_SIZE,
  SQL_TRUE,
} from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { Connection } from "../handles/connection";
import { Outcome } from "../outcomes/outcome";
import { BAD_FUNCTION_ID, BAD_INFO_TYPE, NULL_POINTER } from "../../convert/states";
import { TextOut } from "../text/text-out";
import { InfoAnswer } from "./answer";
import { driverFacts } from "./driver-facts";
import { recogniseProgram } from "./known-programs";
import { sourceFacts } from "./source-facts";
import { sqlFacts } from "./sql-facts";

const ODBC2_FUNCTION_COUNT = 100;

export function sqlGetInfo(connection: Connection, type: i32, value: AppPointer, capacity: i32, length: AppPointer): Outcome {
  recogniseProgram(connection, type, capacity, length);
  const info = new InfoAnswer(type);
  driverFacts(info);
  if (!info.isKnown) {
    const session = connection.requireSession(connection);
    if (session === null) return Outcome.Error;
    sourceFacts(info, connection, session);
    sqlFacts(info, connection.isTableModel, session.server);
  }
  if (!info.isKnown) return connection.fail(BAD_INFO_TYPE, `The information type ${type} is unknown`);
  const text = info.textValue;
  if (text !== null) return new TextOut(connection, value, capacity, length).write(text);
  App.writeInteger(value, info.numberValue, info.numberBytes);
  App.writeI16(length, info.numberBytes);
  return Outcome.Success;
}

export function sqlGetFunctions(connection: Connection, functionId: i32, supported: AppPointer): Outcome {
  if (supported == 0) return connection.fail(NULL_POINTER, "The pointer for the answer is null");
  const isBitmap = functionId == SQL_API_ODBC3_ALL_FUNCTIONS;
  if (!isBitmap && functionId != SQL_API_ALL_FUNCTIONS) {
    if (functionId >= SQL_API_ODBC3_ALL_FUNCTIONS_SIZE * 16)
      return connection.fail(BAD_FUNCTION_ID, `The function id ${functionId} is unknown`);
    App.writeI16(supported, i32(FUNCTION_IDS.includes(<u16>functionId)));
    return Outcome.Success;
  }
  const size = (isBitmap ? SQL_API_ODBC3_ALL_FUNCTIONS_SIZE : ODBC2_FUNCTION_COUNT) * 2;
  const table = App.stage(supported, size);
  memory.fill(table, 0, size);
  for (let i = 0; i < FUNCTION_IDS.length; i++) {
    const id: i32 = FUNCTION_IDS[i];
    if (isBitmap) store<u8>(table + (id >> 3), i32(load<u8>(table + (id >> 3))) | (1 << (id & 7)));
    else if (id < ODBC2_FUNCTION_COUNT) store<u16>(table + id * 2, SQL_TRUE);
  }
  return Outcome.Success;
}
