import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";
import {
  TSCloseOperationReq,
  TSCloseSessionReq,
  TSExecuteStatementReq,
  TSExecuteStatementResp,
  readExecuteStatementV2,
  writeCloseOperation,
  writeCloseSession,
  writeExecuteStatementV2,
} from "../../build/generated/core/rpc";
import { toUtf8 } from "../host/answer";
import { Channel, Trip } from "./channel";
import { Cause, Failure } from "./failure";
import { QueryKiller, newQueryMark, newSessionMark } from "./kill";
import { Login, logIn } from "./login";
import { Patience, patienceOf } from "./patience";
import { Query } from "./query";
import { ServerFacts } from "./server-facts";
import { SessionOptions } from "./session-options";
import { PASSWORD_REFUSALS, checkStatus } from "./status";

/** The server's own timeout can end a result early with success, so it gets the longest that there is. */
const NO_SERVER_TIMEOUT_MS: i64 = i32.MAX_VALUE;
/** Leaves a cancel or a timeout room to return within a second. */
const KILL_BUDGET_MS = 800;
/** How long the fetches of a closed cursor may hold up the connection before their query is killed. */
const CLOSED_QUERY_GRACE_MS = 200;
const FAREWELL_MS = 200;
/** Until a reply has shown how wide the rows are. */
const MAX_FIRST_ROWS = 10_000;

export const enum Appetite {
  /** Not a query, so it cannot be killed. */
  Command,
  AllRows,
  FewRows,
}

/** A connection to IoTDB that outlives its sockets. Nothing is ever sent twice: only a later statement logs in again. */
export class Session {
  login: Login = new Login();
  /** Off in a killer's own session, or a silent server would get one connection after another. */
  killsQueries: bool = true;
  private mark: string = "";
  /** Once the password has changed, trying the old one for every statement could lock the account. */
  private passwordRefusal: Failure | null = null;
  private queryCount: i32 = 0;
  /** The last fetch sent ahead for a cursor that was closed since, and its query's mark. */
  private closedFetch: Trip | null = null;
  private closedMark: string = "";

  constructor(readonly options: SessionOptions) {}

  get server(): ServerFacts {
    return this.login.server;
  }

  get isOpen(): bool {
    const channel = this.login.channel;
    return channel !== null && channel.isOpen;
  }

  get channel(): Channel {
    return this.login.channel!;
  }

  /** Looks at the socket, without a trip to the server. */
  isAlive(): bool {
    if (this.isOpen) this.channel.poll();
    return this.isOpen;
  }

  /** Logs in unless logged in. After a loss it starts with the next server of the list. */
  open(patience: Patience): Failure | null {
    if (this.isOpen) return null;
    if (this.passwordRefusal !== null) return this.passwordRefusal;
    const lost = this.login.channel;
    const first = lost === null ? 0 : this.options.endpoints.indexOf(lost.endpoint) + 1;
    const limitMs = this.options.connectTimeoutMs;
    return this.adopt(logIn(this.options, first, limitMs == 0 ? patience : patience.within(limitMs)));
  }

  adopt(login: Login): Failure | null {
    const failure = login.failure;
    if (failure !== null) {
      failure.isOfLogin = true;
      if (PASSWORD_REFUSALS.includes(failure.code)) this.passwordRefusal = failure;
      return failure;
    }
    this.login = login;
    this.options.precision = login.server.precision;
    this.mark = newSessionMark(login.sessionId, this.channel.endpoint.port);
    this.closedFetch = null;
    return null;
  }

  close(): void {
    if (this.isOpen) this.settleClosedQuery(patienceOf(0));
    if (!this.isOpen) return;
    const request = new TSCloseSessionReq();
    request.sessionId = this.login.sessionId;
    const trip = this.channel.begin();
    writeCloseSession(this.channel.writer, trip.sequenceId, request);
    const patience = patienceOf(FAREWELL_MS);
    if (this.channel.send(patience) === null) this.channel.receive(trip, patience);
    trip.discard();
    this.channel.close(new Failure(Cause.Lost, "The connection was closed"));
  }

  executeText(sql: string, patience: Patience, appetite: Appetite = Appetite.Command): Query {
    return this.execute(toUtf8(sql), patience, appetite);
  }

  /** Runs UTF-8 text, to which it may append. The session must be open. Look at the result's `failure` first. */
  execute(sql: ByteBuffer, patience: Patience, appetite: Appetite): Query {
    return this.collect(this.submit(sql, patience, appetite));
  }

  /** The first half of `execute`, which only sends. */
  submit(sql: ByteBuffer, patience: Patience, appetite: Appetite): Query {
    const mark = appetite == Appetite.Command ? "" : newQueryMark(this.mark, this.queryCount++);
    const query = new Query(this, this.login, patience, mark);
    query.readsAhead = appetite != Appetite.FewRows;
    appendUtf8(sql, mark);

    const request = new TSExecuteStatementReq();
    request.sessionId = this.login.sessionId;
    request.statementId = this.login.statementId;
    request.statement.start = sql.start;
    request.statement.size = sql.size;
    request.fetchSize = appetite == Appetite.FewRows ? 1 : min(this.options.batchRows, MAX_FIRST_ROWS);
    request.hasFetchSize = true;
    request.timeout = NO_SERVER_TIMEOUT_MS;
    request.hasTimeout = true;

    const trip = this.begin(patience);
    writeExecuteStatementV2(this.channel.writer, trip.sequenceId, request);
    query.failure = this.send(patience);
    if (query.failure === null) query.request = trip;
    return query;
  }

  /** The second half, which waits for the reply. */
  collect(query: Query): Query {
    const trip = query.request;
    if (trip === null) return query;
    query.request = null;
    query.failure = this.receive(query.login, trip, query.patience, query.mark);
    if (query.failure !== null) return query;
    const channel = query.channel;
    const reply = readExecuteStatementV2(channel.open(trip), trip.sequenceId);
    query.failure = channel.readFailure();
    if (query.failure !== null) return query;

    query.failure = checkStatus(channel, reply.status);
    this.follow(reply, query.failure === null);
    if (query.failure === null) query.start(reply, trip);
    else trip.discard();
    return query;
  }

  /** Gives up a query that was submitted, and kills it if it is still running. */
  abandon(query: Query): void {
    if (!query.isReady()) query.patience.cancel();
    this.collect(query).close();
  }

  /** Starts a request, which the caller writes and passes to `exchange`. */
  begin(patience: Patience): Trip {
    this.settleClosedQuery(patience);
    return this.channel.begin();
  }

  exchange(trip: Trip, patience: Patience): Failure | null {
    const failure = this.send(patience);
    return failure !== null ? failure : this.receive(this.login, trip, patience, "");
  }

  private send(patience: Patience): Failure | null {
    const size = this.channel.outgoing.size;
    const limit = this.server.maxFrameBytes;
    if (size > limit) {
      this.channel.retract();
      return new Failure(
        Cause.Limit,
        `A request of ${size} bytes is over the server's limit of ${limit} (dn_thrift_max_frame_size)`,
      );
    }
    return this.channel.send(patience);
  }

  /** Waits for a reply. If patience runs out, the query is killed; failing that, the socket is given up. */
  receive(login: Login, trip: Trip, patience: Patience, mark: string): Failure | null {
    const channel = login.channel!;
    const failure = channel.receive(trip, patience);
    if (failure === null || !failure.isImpatience) return failure;
    if (!this.killsQueries) return channel.close(failure);
    const killer = new QueryKiller(this.options, channel, patienceOf(KILL_BUDGET_MS));
    if (!killer.kill(mark)) {
      channel.poll();
      if (!trip.hasArrived) {
        killer.kill(this.mark);
        channel.close(failure);
      } else if (mark == "") {
        // The command finished after all, and its true outcome is worth more than the timeout.
        killer.leave();
        return null;
      }
    }
    killer.leave();
    trip.discard();
    return failure;
  }

  /** Frees a query on the server, without waiting for the answer. */
  closeQuery(queryId: i64, mark: string, lastFetch: Trip | null): void {
    const request = new TSCloseOperationReq();
    request.sessionId = this.login.sessionId;
    request.statementId = this.login.statementId;
    request.hasStatementId = true;
    request.queryId = queryId;
    request.hasQueryId = true;
    const trip = this.channel.begin();
    writeCloseOperation(this.channel.writer, trip.sequenceId, request);
    trip.discard();
    this.channel.send(patienceOf(FAREWELL_MS));
    if (lastFetch === null || lastFetch.hasArrived) return;
    this.closedFetch = lastFetch;
    this.closedMark = mark;
  }

  private settleClosedQuery(patience: Patience): void {
    const fetch = this.closedFetch;
    this.closedFetch = null;
    if (fetch === null) return;
    const failure = this.channel.receive(fetch, patience.within(CLOSED_QUERY_GRACE_MS));
    if (failure === null || !failure.isImpatience) return;
    if (failure.cause == Cause.Cancelled) patience.cancel();
    const killer = new QueryKiller(this.options, this.channel, patienceOf(KILL_BUDGET_MS));
    killer.kill(this.closedMark);
    killer.leave();
  }

  /** USE, DROP DATABASE and SET SQL_DIALECT change what a new login must ask for. */
  private follow(reply: TSExecuteStatementResp, succeeded: bool): void {
    const database = reply.database;
    if (reply.operationType == "dropDB") this.options.database = "";
    if (succeeded && database !== null) this.options.database = database;
    if (!succeeded || !reply.hasTableModel || reply.columns !== null || reply.hasQueryId) return;
    this.options.isTableModel = reply.tableModel;
    // The server forgets the database whenever the dialect is set.
    this.options.database = "";
  }
}
