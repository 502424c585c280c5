import { Fault } from "../convert/fault";
import { TypeSettings } from "../convert/settings";
import { AppPointer } from "../host/app";
import { Log, LogLevel } from "../host/log";
import { Patience } from "../iotdb/patience";
import { Session } from "../iotdb/session";
import { Config } from "./config";
import { KeyValue } from "./connection-string";
import { Descriptor } from "./descriptors/descriptor";
import { Diagnostic } from "./diagnostics";
import { Handle } from "./handle";
import { HandleKind, HandleTable, MAX_HANDLES } from "./handle-table";
import { SchemaCache } from "../sql/meaning/schema-cache";
import { Statement } from "./statement";
import { StatementOptions } from "./statement-options";
import { LINK_FAILED, NOT_CONNECTED, TIMED_OUT, TOO_MANY_HANDLES } from "./states";

export class Connection extends Handle {
  config: Config = new Config();
  settings: TypeSettings = new TypeSettings();
  log: Log = new Log();
  /** Null unless connected. It stays through the loss of a socket. */
  session: Session | null = null;
  /** Its statements and explicit descriptors. */
  readonly children: Handle[] = [];
  readonly schemas: SchemaCache = new SchemaCache();
  statementDefaults: StatementOptions = new StatementOptions();

  isAutocommit: bool = true;
  /** Since the last commit or rollback, with autocommit off. */
  hasWritten: bool = false;
  /** The application has written BEGIN, and not yet COMMIT or ROLLBACK. */
  isInTransaction: bool = false;
  isReadOnly: bool = false;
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
    /** Why a trap ended this connection. */
    public crash: Fault | null = null,
  ) {
    super();
  }

  owner(): Connection | null {
    return this;
  }

  get isConnected(): bool {
    return this.session !== null || this.crash !== null;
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
    const crash = this.crash;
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
    this.log.write(LogLevel.Info, `Logged in at ${this.serverName} (IoTDB ${session.server.version}, ${model} model)`);
  }

  /** A server's message can quote the statement, with its values, so only messages about the link are logged. */
  logError(record: Diagnostic): void {
    if (!this.log.wants(LogLevel.Error)) return;
    const isAboutLink = record.sqlState.startsWith("08") || record.sqlState.startsWith("28") || record.sqlState == TIMED_OUT;
    this.log.write(LogLevel.Error, `${record.sqlState} (${record.nativeCode})${isAboutLink ? ` ${record.message}` : ""}`);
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

  free(child: Handle): void {
    this.children.splice(this.children.lastIndexOf(child), 1);
    HandleTable.remove(child);
    if (child instanceof Statement) return (<Statement>child).closeCursor();
    for (let i = 0; i < this.children.length; i++) {
      const user = this.children[i];
      if (user instanceof Statement) (<Statement>user).forgetDescriptor(<Descriptor>child);
    }
  }

  freeChildren(): void {
    while (this.children.length > 0) this.free(this.children[this.children.length - 1]);
  }
}
