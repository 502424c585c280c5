import { Fault } from "../../convert/fault";
import { TypeSettings } from "../../convert/settings";
import { Log, LogLevel } from "../../host/log";
import { Session } from "../../iotdb/session/session";
import { Diagnostic } from "../outcomes/diagnostics";
import { TIMED_OUT } from "../../convert/states";

/** What every handle of a connection needs of it: to read and write text, and to report an error. */
export class Link {
  settings: TypeSettings = new TypeSettings();
  log: Log = new Log();
  /** Null unless connected. It stays through the loss of a socket. */
  session: Session | null = null;

  constructor(
    /** Why a trap ended the connection. */
    public crash: Fault | null,
  ) {}

  get isConnected(): bool {
    return this.session !== null || this.crash !== null;
  }

  /** A server's message can quote the statement, with its values, so only messages about the link are logged. */
  logError(record: Diagnostic): void {
    if (!this.log.wants(LogLevel.Error)) return;
    const isAboutLink = record.sqlState.startsWith("08") || record.sqlState.startsWith("28") || record.sqlState == TIMED_OUT;
    this.log.write(LogLevel.Error, `${record.sqlState} (${record.nativeCode})${isAboutLink ? ` ${record.message}` : ""}`);
  }
}
