import { Fault } from "../../convert/fault";
import { TypeSettings } from "../../convert/settings";
import { AppPointer } from "../../host/app";
import { Log, LogLevel } from "../../host/log";
import { Patience } from "../../iotdb/patience";
import { Session } from "../../iotdb/session/session";
import { SchemaCache } from "../../sql/meaning/schema-cache";
import { Config } from "../../keys/config";
import { KeyValue } from "../../keys/connection-string";
import { Handle } from "./handle";
import { HandleKind, HandleTable, MAX_HANDLES } from "./handle-table";
import { Link } from "./link";
import { StatementOptions } from "./statement-options";
import { LINK_FAILED, NOT_CONNECTED, TOO_MANY_HANDLES } from "../../convert/states";

/** The programs that docs/contributing/workarounds.md makes allowances for. */
export const enum Program {
  Other,
  Access,
  NodeOdbc,
  ROdbc,
}

export class Connection extends Handle {
  config: Config = new Config();
  /** Its statements and explicit descriptors. */
  readonly children: Handle[] = [];
  readonly schemas: SchemaCache = new SchemaCache();
  statementDefaults: StatementOptions = new StatementOptions();

  isAutocommit: bool = true;
  /** Since the last commit or rollback, with autocommit off. */
  hasWritten: bool = false;
  /** The application has written BEGIN, and not yet COMMIT or ROLLBACK. */
  isInTransaction: bool = false;
  /** SQL_ATTR_ACCESS_MODE. */
  asksReadOnly: bool = false;
  program: Program = Program.Other;
  /** The latest types of SQLGetInfo, 16 bits each, by which a program is recognised. */
  lastQuestions: u64 = 0;
  /** -1 until the application sets it. */
  loginTimeoutSeconds: i64 = -1;
  connectionTimeoutSeconds: i64 = 0;
  parentWindow: AppPointer = 0;
  /** The catalog asked for before connecting; in the tree model, whose server has none, the current one. */
  chosenCatalog: string = "";
  /** What the earlier calls of an unfinished SQLBrowseConnect gave. */
  browsed: KeyValue[] = [];

  constructor(
    readonly odbcVersion: i32,
    crash: Fault | null = null,
  ) {
    super(new Link(crash));
  }

  /** Its link, which is never null. */
  @inline get state(): Link {
    return changetype<Link>(this.link);
  }

  @inline get settings(): TypeSettings {
    return this.state.settings;
  }

  @inline get log(): Log {
    return this.state.log;
  }

  @inline get session(): Session | null {
    return this.state.session;
  }

  get isConnected(): bool {
    return this.state.isConnected;
  }

  /** The program reads neither the warning 01004 nor a bound text's length, but shows an error. */
  get cutsTextSilently(): bool {
    return this.program == Program.NodeOdbc || this.program == Program.ROdbc;
  }

  get isReadOnly(): bool {
    return this.asksReadOnly || this.config.isOn("readonly");
  }

  get isTableModel(): bool {
    const session = this.session;
    return session === null || session.options.isTableModel;
  }

  get currentCatalog(): string {
    const session = this.session;
    if (session === null) return this.chosenCatalog;
    if (session.options.isTableModel) return session.options.database;
    const database = this.config.text("database");
    return this.chosenCatalog == "" && database.startsWith("root.") ? database : this.chosenCatalog;
  }

  get serverName(): string {
    const session = this.session;
    return session === null ? "" : session.channel.endpoint.toString();
  }

  /** Null after an error, which goes to `caller`. */
  requireSession(caller: Handle): Session | null {
    const crash = this.state.crash;
    if (crash !== null) caller.fail(LINK_FAILED, crash.message);
    else if (this.session === null) caller.fail(NOT_CONNECTED, "The connection is not open");
    return this.session;
  }

  /** As requireSession, and logs in again if the socket was lost. Nothing of this call has been sent yet, so that is safe. */
  reachServer(caller: Handle, patience: Patience): Session | null {
    const session = this.requireSession(caller);
    if (session === null || session.isAlive()) return session;
    const failure = session.open(patience);
    if (failure !== null) {
      caller.failWith(failure);
      return null;
    }
    this.noteLogin(session);
    return session;
  }

  noteLogin(session: Session): void {
    this.schemas.clear();
    this.settings.fractionDigits = session.server.fractionDigits;
    const model = this.isTableModel ? "table" : "tree";
    const host = Log.hostNote == "" ? "" : `; ${Log.hostNote}`;
    this.log.write(LogLevel.Info, `Logged in at ${this.serverName} (IoTDB ${session.server.version}, ${model} model)${host}`);
  }

  /** Null after an error. */
  adopt<T extends Handle>(child: T, kind: HandleKind): T | null {
    if (this.requireSession(this) === null) return null;
    if (!HandleTable.add(child, kind)) {
      this.fail(TOO_MANY_HANDLES, `A connection can have at most ${MAX_HANDLES - 1} statements and descriptors`);
      return null;
    }
    this.children.push(child);
    return child;
  }
}
