import { SQL_DRIVER_COMPLETE_REQUIRED } from "../../../idl/odbc-constants";
import { TypeSettings } from "../../convert/settings";
import { AppPointer } from "../../host/app";
import { LogLevel } from "../../host/log";
import { addDataSource } from "./add-data-source";
import { Config } from "../../keys/config";
import { Connection } from "../handles/connection";
import { ConnectionString, KeyValue } from "../../keys/connection-string";
import { freeChildren } from "../handles/family";
import { openConnection } from "./open-connection";
import { Outcome } from "../outcomes/outcome";
import { Prompt } from "./prompt";
import { Recovery } from "../handles/recovery";
import { closeBeforeFreeing } from "../send/script-run";
import { Statement } from "../handles/statement";
import { ALREADY_CONNECTED, BAD_DRIVER_COMPLETION, BAD_LENGTH, BAD_VALUE, NOT_CONNECTED } from "../../convert/states";
import { NameReader, readString } from "../text/text-in";
import { TextOut } from "../text/text-out";

function refuseSecondConnect(connection: Connection): Outcome {
  return connection.fail(ALREADY_CONNECTED, "The connection is open already; disconnect first");
}

export function sqlConnect(
  connection: Connection,
  dsnText: AppPointer,
  dsnLength: i32,
  userText: AppPointer,
  userLength: i32,
  passwordText: AppPointer,
  passwordLength: i32,
): Outcome {
  if (connection.isConnected) return refuseSecondConnect(connection);
  const names = new NameReader(connection);
  const dsn = names.read(dsnText, dsnLength, "the data source's name");
  const user = names.read(userText, userLength, "the user's name");
  const password = names.read(passwordText, passwordLength, "the password");
  if (names.hasFailed) return Outcome.Error;

  const pairs = [new KeyValue("dsn", dsn ? dsn : "DEFAULT")];
  if (user) pairs.push(new KeyValue("uid", user));
  // Programs pass two empty strings to mean the data source's own user and password.
  if (password !== null && (password != "" || (user !== null && user != ""))) pairs.push(new KeyValue("pwd", password));
  const config = new Config();
  config.add(pairs);
  return addDataSource(connection, config) == Outcome.Error ? Outcome.Error : openConnection(connection, config);
}

/** The pairs of a connection string whose answer goes to `answer`. Null after an error. */
export function readRequest(
  connection: Connection,
  address: AppPointer,
  length: i32,
  answer: AppPointer,
  capacity: i32,
): KeyValue[] | null {
  if (connection.isConnected) refuseSecondConnect(connection);
  else if (capacity < 0 && answer != 0) connection.fail(BAD_LENGTH, `The buffer's length is ${capacity}`);
  else {
    const text = readString(connection, address, length, "the connection string");
    if (text === null) return null;
    const request = new ConnectionString(text);
    const error = request.error;
    if (error === null) return request.pairs;
    connection.fail(BAD_VALUE, error);
  }
  return null;
}

export function sqlDriverConnect(
  connection: Connection,
  window: AppPointer,
  requestText: AppPointer,
  requestLength: i32,
  completed: AppPointer,
  capacity: i32,
  length: AppPointer,
  completion: i32,
): Outcome {
  if (completion > SQL_DRIVER_COMPLETE_REQUIRED)
    return connection.fail(BAD_DRIVER_COMPLETION, `The completion mode ${completion} is unknown`);
  const request = readRequest(connection, requestText, requestLength, completed, capacity);
  if (request === null) return Outcome.Error;

  const prompt = new Prompt(connection, window, completion);
  const outcome = prompt.connect(request);
  if (outcome != Outcome.Success) return outcome;
  return new TextOut(connection, completed, capacity, length).inCharacters().write(prompt.completed);
}

export function sqlDisconnect(connection: Connection): Outcome {
  const wasBrowsing = connection.browsed.length > 0;
  connection.browsed = [];
  if (!connection.isConnected)
    return wasBrowsing ? Outcome.Success : connection.fail(NOT_CONNECTED, "The connection is not open");
  for (let i = 0; i < connection.children.length; i++) {
    const child = connection.children[i];
    if (child instanceof Statement) closeBeforeFreeing(<Statement>child);
  }
  freeChildren(connection);
  const session = connection.session;
  if (session !== null) session.close();
  else Recovery.end();
  connection.log.write(LogLevel.Info, "Disconnected");
  connection.state.session = null;
  connection.state.crash = null;
  connection.hasWritten = connection.isInTransaction = false;
  connection.chosenCatalog = "";
  connection.config = new Config();
  connection.state.settings = new TypeSettings();
  return Outcome.Success;
}
