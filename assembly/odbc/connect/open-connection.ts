import { zone_offset_seconds } from "../../../build/generated/core/host";
import { SQL_OV_ODBC2 } from "../../../idl/odbc-constants";
import { TypeSettings } from "../../convert/settings";
import { TimeZone, fixedZone } from "../../convert/time/zone";
import { machineZone } from "../../convert/time/zone-table";
import { Charset } from "../../host/charset";
import { Log, LogLevel } from "../../host/log";
import { Patience } from "../../iotdb/patience";
import { Session } from "../../iotdb/session/session";
import { Protocol, SessionOptions } from "../../iotdb/link/session-options";
import { Config } from "../../keys/config";
import { Connection } from "../handles/connection";
import { HandleTable } from "../handles/handle-table";
import { parseServers, parseZone } from "../../keys/key-values";
import { Outcome } from "../outcomes/outcome";
import { BAD_VALUE, LOGIN_REFUSED, UNKNOWN_KEY } from "../../convert/states";
import { TlsKeys } from "../../keys/tls-keys";

const DEFAULT_BATCH_ROWS = 1000;

function typeSettingsOf(connection: Connection, config: Config): TypeSettings {
  const settings = new TypeSettings();
  settings.zone = config.has("timezone") ? parseZone(config.text("timezone"))! : machineZone();
  if (config.is("charset", "utf8")) settings.charset = new Charset(true);
  settings.timestampsAsDateTime = config.is("timestamps", "datetime");
  settings.wideText = config.isOn("widetext");
  settings.labelsByName = config.is("labels", "name");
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

/** Logs in. The config has its data source's values already. */
export function openConnection(connection: Connection, config: Config): Outcome {
  if (config.lostPassword !== null) {
    const problem = `The password of the data source '${config.dataSource}' cannot be decrypted: it was saved by another user, on another computer or by a later release, or is damaged`;
    return connection.fail(
      LOGIN_REFUSED,
      `${problem}. Type it again in the ODBC Data Source Administrator, or give PWD when connecting`,
    );
  }
  const complaint = config.complaint();
  if (complaint !== null) return connection.fail(BAD_VALUE, complaint);
  const tlsKeys = new TlsKeys();
  const tls = tlsKeys.read(config);
  if (tlsKeys.complaint != "") return connection.fail(BAD_VALUE, tlsKeys.complaint);

  connection.config = config;
  connection.state.log = new Log(
    <LogLevel>config.integer("loglevel"),
    config.text("logfile"),
    `connection ${HandleTable.instanceId}`,
  );
  connection.log.keepForRecovery();
  for (let i = 0; i < config.unknownKeys.length && connection.diagnostics.hasRoomFor(true); i++) {
    const message = `The driver ignores ${config.unknownKeys[i]}`;
    connection.warn(UNKNOWN_KEY, message);
    connection.log.write(LogLevel.Warning, message);
  }

  const settings = typeSettingsOf(connection, config);
  const session = new Session(sessionOptionsOf(connection, config, settings.zone));
  session.options.tls = tls;
  session.log = connection.log;
  const patience = new Patience();
  patience.handle = connection.id;
  const failure = session.open(patience);
  if (failure !== null) return connection.failWith(failure);
  connection.state.settings = settings;
  connection.state.session = session;
  connection.noteLogin(session);
  return Outcome.Success;
}
