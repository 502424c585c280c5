import { zone_offset_seconds } from "../../build/generated/core/host";
import { SQL_DRIVER_COMPLETE_REQUIRED, SQL_OV_ODBC2 } from "../../idl/odbc-constants";
import { TypeSettings } from "../convert/settings";
import { TimeZone, fixedZone } from "../convert/zone";
import { findZone, machineZone } from "../convert/zone-table";
import { AppPointer } from "../host/app";
import { Charset } from "../host/charset";
import { Log, LogLevel } from "../host/log";
import { Patience } from "../iotdb/patience";
import { Session } from "../iotdb/session";
import { Protocol, SessionOptions } from "../iotdb/session-options";
import { Config } from "./config";
import { Connection } from "./connection";
import { ConnectionString, KeyValue } from "./connection-string";
import { addDataSource } from "./data-source";
import { HandleTable } from "./handle-table";
import { parseServers } from "./key-values";
import { Outcome } from "./outcome";
import { Recovery } from "./recovery";
import {
  ALREADY_CONNECTED,
  BAD_DRIVER_COMPLETION,
  BAD_LENGTH,
  BAD_VALUE,
  NOT_CONNECTED,
  NOT_IMPLEMENTED,
  UNKNOWN_KEY,
} from "./states";
import { NameReader, readString } from "./text-in";
import { TextOut } from "./text-out";

const DEFAULT_BATCH_ROWS = 1000;

function typeSettingsOf(connection: Connection, config: Config): TypeSettings {
  const settings = new TypeSettings();
  settings.zone = config.has("timezone") ? findZone(config.text("timezone"))! : machineZone();
  if (config.is("charset", "utf8")) settings.charset = new Charset(true);
  settings.timestampsAsDateTime = config.is("timestamps", "datetime");
  settings.wideText = config.isOn("widetext");
  settings.textSize = <i32>config.integer("textsize");
  settings.blobSize = <i32>config.integer("blobsize");
  settings.odbc2 = connection.odbcVersion == SQL_OV_ODBC2;
  return settings;
}

function sessionOptionsOf(connection: Connection, config: Config, zone: TimeZone): SessionOptions {
  const options = new SessionOptions();
  options.endpoints = parseServers(config.text("server"), <i32>config.integer("port"))!;
  options.user = config.text("uid");
  options.password = config.text("pwd");
  options.isTableModel = config.isOn("isTableModel");
  // The server stores names in lower case.
  options.database = (connection.chosenCatalog != "" ? connection.chosenCatalog : config.text("database")).toLowerCase();
  options.zoneId = zone.id;
  if (!config.has("timezone")) options.fallbackZoneId = fixedZone(zone_offset_seconds()).id;
  options.protocol = config.is("protocol", "auto")
    ? Protocol.Auto
    : config.is("protocol", "binary")
      ? Protocol.Binary
      : Protocol.Compact;
  const loginSeconds = connection.loginTimeoutSeconds;
  options.connectTimeoutMs = loginSeconds >= 0 ? loginSeconds * 1000 : config.integer("connecttimeoutms");
  const batchRows = config.integer("batchsize");
  options.batchRows = batchRows == 0 ? DEFAULT_BATCH_ROWS : <i32>min<i64>(batchRows, i32.MAX_VALUE);
  return options;
}

function connectWith(connection: Connection, config: Config): Outcome {
  const readsDataSource = config.driver === null && config.dataSource != "";
  if (readsDataSource && addDataSource(connection, config) == Outcome.Error) return Outcome.Error;
  if (!readsDataSource) config.dataSource = "";
  const complaint = config.complaint();
  if (complaint !== null) return connection.fail(BAD_VALUE, complaint);
  if (config.isOn("ssl")) return connection.fail(NOT_IMPLEMENTED, "This driver has no TLS yet, so it refuses ssl=1");

  connection.config = config;
  connection.log = new Log(<LogLevel>config.integer("loglevel"), config.text("logfile"), `connection ${HandleTable.instanceId}`);
  for (let i = 0; i < config.unknownKeys.length; i++) {
    const message = `The driver ignores ${config.unknownKeys[i]}`;
    connection.warn(UNKNOWN_KEY, message);
    connection.log.write(LogLevel.Warning, message);
  }

  const settings = typeSettingsOf(connection, config);
  const session = new Session(sessionOptionsOf(connection, config, settings.zone));
  const patience = new Patience();
  patience.handle = connection.id;
  const failure = session.open(patience);
  if (failure !== null) return connection.failWith(failure);
  connection.settings = settings;
  connection.session = session;
  connection.noteLogin(session);
  return Outcome.Success;
}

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
  if (password !== null && (password != "" || (user !== null && user != ""))) pairs.push(new KeyValue("pwd", password, true));
  const config = new Config();
  config.add(pairs);
  return connectWith(connection, config);
}

export function sqlDriverConnect(
  connection: Connection,
  _window: AppPointer,
  requestText: AppPointer,
  requestLength: i32,
  completed: AppPointer,
  capacity: i32,
  length: AppPointer,
  completion: i32,
): Outcome {
  if (connection.isConnected) return refuseSecondConnect(connection);
  if (completion > SQL_DRIVER_COMPLETE_REQUIRED)
    return connection.fail(BAD_DRIVER_COMPLETION, `The completion mode ${completion} is unknown`);
  if (capacity < 0 && completed != 0) return connection.fail(BAD_LENGTH, `The buffer's length is ${capacity}`);
  const text = readString(connection, requestText, requestLength, "the connection string");
  if (text === null) return Outcome.Error;
  const request = new ConnectionString(text);
  const error = request.error;
  if (error !== null) return connection.fail(BAD_VALUE, error);

  const config = new Config();
  config.add(request.pairs);
  // Taken before the data source is read, so that its stored password stays out of the documents in which programs save this.
  const answer = config.format();
  if (connectWith(connection, config) == Outcome.Error) return Outcome.Error;
  return new TextOut(connection, completed, capacity, length).inCharacters().write(answer);
}

export function sqlDisconnect(connection: Connection): Outcome {
  if (!connection.isConnected) return connection.fail(NOT_CONNECTED, "The connection is not open");
  connection.freeChildren();
  const session = connection.session;
  if (session !== null) session.close();
  else Recovery.end();
  connection.log.write(LogLevel.Info, "Disconnected");
  connection.session = null;
  connection.crash = null;
  connection.hasWritten = false;
  connection.chosenCatalog = "";
  connection.config = new Config();
  connection.settings = new TypeSettings();
  return Outcome.Success;
}
