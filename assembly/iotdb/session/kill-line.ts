import { WAIT_FOREVER } from "../../../build/generated/core/host";
import { toUtf8 } from "../../host/answer";
import { Channel, Trip } from "../link/channel";
import { SessionOptions } from "../link/session-options";
import { Cause, Failure } from "../failure";
import { Patience, patienceOf } from "../patience";
import { Appetite, BareSession } from "./bare-session";
import { GradualLogin } from "./gradual-login";
import { Query } from "./query";
import { RowReader } from "./row-reader";

/** Opening a socket is the one step that cannot be left and resumed. */
const CONNECT_LIMIT_MS = 2000;
/** For small requests, which a socket takes at once, and for replies that have come. */
const BRIEF_MS = 200;

function brief(): Patience {
  return patienceOf(BRIEF_MS);
}

export class ListedQuery {
  constructor(
    readonly id: string,
    readonly statement: string,
  ) {}
}

/**
 * The second connection, over which queries are listed and killed. Nothing here waits: a method is repeated until it returns true,
 * and `failure` then says how it went.
 */
export class KillLine {
  failure: Failure | null = null;
  listed: ListedQuery[] = [];
  private readonly session: BareSession;
  private attempt: GradualLogin | null = null;
  private query: Query | null = null;
  private reader: RowReader | null = null;
  private farewell: Trip | null = null;

  constructor(
    victims: SessionOptions,
    private readonly victim: Channel,
  ) {
    const options = new SessionOptions();
    options.user = victims.user;
    options.password = victims.password;
    options.isTableModel = victims.isTableModel;
    options.tls = victims.tls;
    this.session = new BareSession(options);
  }

  /** The one on which a reply is awaited, if any. */
  get channel(): Channel | null {
    const attempt = this.attempt;
    const channel = (attempt !== null ? attempt.login : this.session.login).channel;
    return channel !== null && channel.isOpen ? channel : null;
  }

  logIn(limitMs: i32): bool {
    this.failure = null;
    if (this.session.isOpen || this.query !== null) return true;
    if (this.attempt === null)
      this.attempt = new GradualLogin(this.session.options, this.victim.endpoint, this.victim.writer.compact);
    const attempt = this.attempt!;
    if (!attempt.step(limitMs == WAIT_FOREVER ? CONNECT_LIMIT_MS : min(limitMs, CONNECT_LIMIT_MS), brief())) return false;
    this.attempt = null;
    this.failure = this.session.adopt(attempt.login);
    if (this.failure !== null) attempt.abandon();
    return true;
  }

  /** Fills `listed`. */
  list(): bool {
    if (this.reader === null) {
      if (!this.run("SHOW QUERIES")) return false;
      this.reader = new RowReader(this.query!);
      this.listed = [];
    }
    const reader = this.reader!;
    const id = reader.require("queryid");
    const statement = reader.require("statement");
    for (this.query!.patience.restart(); reader.isReady();) {
      if (!reader.next()) return this.finish();
      this.listed.push(new ListedQuery(reader.text(id), reader.text(statement)));
    }
    return false;
  }

  kill(id: string): bool {
    return this.run(`KILL QUERY '${id.replaceAll("'", "''")}'`) && this.finish();
  }

  /** Logs out, unless that would have to wait behind a statement. */
  leave(): bool {
    const session = this.session;
    if (this.farewell === null && session.isOpen && this.query === null) this.farewell = session.sayFarewell(brief());
    const farewell = this.farewell;
    if (farewell !== null && !session.channel.hasCome(farewell)) return false;
    this.hangUp();
    return true;
  }

  hangUp(): void {
    const attempt = this.attempt;
    if (attempt !== null) attempt.abandon();
    if (this.session.isOpen) this.session.channel.close(new Failure(Cause.Lost, "The connection was closed"));
    this.attempt = null;
  }

  private run(sql: string): bool {
    if (this.query === null) this.query = this.session.submit(toUtf8(sql), brief(), Appetite.Command);
    const query = this.query!;
    if (!query.isReady()) return false;
    this.session.collect(query);
    return true;
  }

  private finish(): bool {
    this.failure = this.query!.failure;
    this.query = null;
    this.reader = null;
    return true;
  }
}
