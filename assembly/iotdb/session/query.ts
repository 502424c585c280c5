import { ByteBuffer, View } from "as-thrift/assembly";
import {
  TSExecuteStatementResp,
  TSFetchResultsReq,
  readFetchResultsV2,
  writeFetchResultsV2,
} from "../../../build/generated/core/rpc";
import { recycleBuffer } from "../results/buffer-pool";
import { Channel, Trip } from "../link/channel";
import { Cell } from "../results/column";
import { Cause, Failure, malformed } from "../failure";
import { Login } from "./login";
import { Patience } from "../patience";
import { Requester } from "./requester";
import { readResultColumns } from "../results/result-columns";
import { Page, RowSource } from "../results/rows";
import { checkStatus } from "./status";

/** Bounds what a result can have on its way, and so the memory needed if another statement must read past it. */
const MAX_BYTES_AHEAD = 8 * 1024 * 1024;
const MAX_TRIPS_AHEAD = 64;
const TARGET_REPLY_BYTES: i64 = 8 * 1024 * 1024;
const MAX_EMPTY_REPLIES = 1000;

/** A statement that the server has run, and its rows if it has any. */
export class Query extends RowSource {
  hasResult: bool = false;
  /** Off for a reader that wants just a few rows. */
  readsAhead: bool = true;
  /** The statement itself, until its reply is collected. */
  request: Trip | null = null;
  private queryId: i64 = 0;
  /** The server still holds the query. */
  private hasMore: bool = false;
  private blocks: View[] = [];
  private nextBlock: i32 = 0;
  private emptyReplies: i32 = 0;
  private buffer: ByteBuffer | null = null;
  private readonly ahead: Trip[] = [];
  /** Grows as the reader shows that it reads on, so that a short read wastes little. */
  private window: i32 = 1;
  private fetchRows: i32;

  constructor(
    private readonly session: Requester,
    readonly login: Login,
    readonly patience: Patience,
    /** The end of the statement's text, by which the server's list of queries shows this one. */
    readonly mark: string,
  ) {
    super();
    this.fetchRows = session.options.batchRows;
  }

  get channel(): Channel {
    return this.login.channel!;
  }

  /** Takes over the reply to the statement, whose status was success. */
  start(reply: TSExecuteStatementResp, trip: Trip): void {
    this.queryId = reply.queryId;
    this.hasMore = reply.moreData;
    this.accept(reply.queryResult, trip);
    const labels = reply.columns;
    if (this.hasMore && !reply.hasQueryId) this.fail(this.channel.close(malformed("it promises more rows but names no query")));
    else if (labels !== null) this.fail(readResultColumns(reply, labels, this.columns));
    this.hasResult = labels !== null && this.columns.length > 0;
    // INSERT ... SELECT has no result, yet it writes only for as long as it is read.
    if (labels === null) for (let page = this.nextPage(); page !== null; page = this.nextPage()) recycleBuffer(page.lastOf);
    if (!this.hasResult) this.close();
  }

  /** Also says whether the reply to the statement can be collected without waiting. */
  isReady(): bool {
    const request = this.request;
    if (request !== null) return this.channel.hasCome(request);
    while (this.nextBlock == this.blocks.length && this.hasMore) {
      if (this.ahead.length == 0) this.fail(this.ask(1));
      else if (this.channel.hasCome(this.ahead[0])) this.takeReply();
      else return false;
    }
    return true;
  }

  private takeReply(): void {
    this.fail(
      this.emptyReplies++ < MAX_EMPTY_REPLIES ? this.receiveReply() : malformed("it keeps promising rows and sending none"),
    );
  }

  nextPage(): Page | null {
    while (this.nextBlock == this.blocks.length) {
      if (!this.hasMore) return null;
      this.takeReply();
    }
    this.emptyReplies = 0;
    if (this.nextBlock == 0 && this.hasMore && this.readsAhead) this.askAhead();
    const view = this.blocks[this.nextBlock++];
    const page = new Page(view.start, view.size);
    if (this.nextBlock == this.blocks.length) {
      page.lastOf = this.buffer;
      this.buffer = null;
    }
    return page;
  }

  close(): void {
    const lastFetch = this.ahead.length > 0 ? this.ahead[this.ahead.length - 1] : null;
    if (this.hasMore && this.channel.isOpen) this.session.closeQuery(this.queryId, this.mark, lastFetch);
    this.end();
    this.nextBlock = this.blocks.length;
  }

  fail(failure: Failure | null): void {
    if (failure === null) return;
    this.failure = failure;
    this.close();
  }

  private end(): void {
    this.hasMore = false;
    while (this.ahead.length > 0) this.ahead.pop().discard();
  }

  private accept(blocks: View[] | null, trip: Trip): void {
    this.blocks = blocks !== null ? blocks : [];
    this.nextBlock = 0;
    if (this.blocks.length == 0) return trip.discard();
    const buffer = trip.takeReply()!;
    this.buffer = buffer;
    const rowsThatFit = (this.countRows() * TARGET_REPLY_BYTES) / buffer.size;
    this.fetchRows = <i32>max<i64>(1, min<i64>(rowsThatFit, this.session.options.batchRows));
    const nextReplyBytes = max<i64>(buffer.size, (TARGET_REPLY_BYTES * this.fetchRows) / max<i64>(rowsThatFit, 1));
    this.window = max(1, min(min(this.window * 2, MAX_TRIPS_AHEAD), <i32>(MAX_BYTES_AHEAD / nextReplyBytes)));
  }

  /** An estimate, from bytes that nothing has checked yet. */
  private countRows(): i64 {
    let rows: i64 = 0;
    for (let i = 0; i < this.blocks.length; i++) {
      const view = this.blocks[i];
      const valueCount = view.size >= 8 ? Cell.i32(view.start) : -1;
      if (valueCount >= 0 && valueCount <= view.size - 8) rows += max(0, Cell.i32(view.start + 4 + valueCount));
    }
    return min<i64>(rows, i32.MAX_VALUE);
  }

  /** Tops up in bursts, to save system calls. A failure closes the channel, and so shows where the rows run out. */
  private askAhead(): void {
    if (this.ahead.length <= this.window >> 1 && this.channel.isOpen) this.ask(this.window - this.ahead.length);
  }

  private ask(trips: i32): Failure | null {
    const request = new TSFetchResultsReq();
    request.sessionId = this.login.sessionId;
    request.statementId = this.login.statementId;
    request.hasStatementId = true;
    request.queryId = this.queryId;
    request.fetchSize = this.fetchRows;
    request.isAlign = true;
    for (let i = 0; i < trips; i++) {
      const trip = this.channel.begin();
      writeFetchResultsV2(this.channel.writer, trip.sequenceId, request);
      this.ahead.push(trip);
    }
    return this.channel.send(this.patience);
  }

  private receiveReply(): Failure | null {
    let failure = this.ahead.length == 0 ? this.ask(1) : null;
    if (failure === null) failure = this.session.receive(this.login, this.ahead[0], this.patience, this.mark);
    if (failure !== null) return failure;

    const trip = this.ahead.shift();
    const reply = readFetchResultsV2(this.channel.open(trip), trip.sequenceId);
    failure = this.channel.readFailure();
    if (failure === null) failure = checkStatus(this.channel, reply.status);
    if (failure !== null) return failure;
    // Older servers answer for a query that they have dropped with success, and only this tells it from the true end.
    if (!reply.isAlign && reply.queryResult === null) {
      return new Failure(Cause.Rejected, "The server no longer has this query, so the result is incomplete");
    }
    if (reply.hasResultSet && reply.queryResult === null) return malformed("it announces rows and holds none");
    if (!(reply.hasMoreData ? reply.moreData : reply.hasResultSet)) this.end();
    this.accept(reply.queryResult, trip);
    return null;
  }
}
