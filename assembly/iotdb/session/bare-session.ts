import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";
import {
  TSExecuteStatementReq,
  TSExecuteStatementResp,
  readExecuteStatementV2,
  writeExecuteStatementV2,
} from "../../../build/generated/core/rpc";
import { toUtf8 } from "../../host/answer";
import { newQueryMark } from "./marks";
import { Patience } from "../patience";
import { Query } from "./query";
import { Requester } from "./requester";
import { checkStatus } from "./status";

/** The server's own timeout can end a result early with success, so it gets the longest that there is. */
const NO_SERVER_TIMEOUT_MS: i64 = i32.MAX_VALUE;
/** Until a reply has shown how wide the rows are. */
const MAX_FIRST_ROWS = 10_000;

export const enum Appetite {
  /** Not a query, so it cannot be killed. */
  Command,
  AllRows,
  FewRows,
}

/** Runs statements, and never kills one. A killer uses it, or a silent server would get one connection after another. */
export class BareSession extends Requester {
  protected queryCount: i32 = 0;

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
