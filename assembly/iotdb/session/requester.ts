import {
  TSCloseOperationReq,
  TSCloseSessionReq,
  writeCloseOperation,
  writeCloseSession,
} from "../../../build/generated/core/rpc";
import { Channel, Trip } from "../link/channel";
import { Cause, Failure } from "../failure";
import { Login } from "./login";
import { newSessionMark } from "./marks";
import { Patience, patienceOf } from "../patience";
import { ServerFacts } from "../server-facts";
import { SessionOptions } from "../link/session-options";

const FAREWELL_MS = 200;

/** Sends the requests of one login, and receives their replies. */
export class Requester {
  login: Login = new Login();
  protected mark: string = "";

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

  adopt(login: Login): Failure | null {
    const failure = login.failure;
    if (failure !== null) {
      failure.isOfLogin = true;
      return failure;
    }
    this.login = login;
    this.options.precision = login.server.precision;
    this.mark = newSessionMark(login.sessionId, this.channel.endpoint.port);
    return null;
  }

  close(): void {
    if (!this.isOpen) return;
    const patience = patienceOf(FAREWELL_MS);
    this.channel.receive(this.sayFarewell(patience), patience);
    this.channel.close(new Failure(Cause.Lost, "The connection was closed"));
  }

  sayFarewell(patience: Patience): Trip {
    const request = new TSCloseSessionReq();
    request.sessionId = this.login.sessionId;
    const trip = this.channel.begin();
    writeCloseSession(this.channel.writer, trip.sequenceId, request);
    trip.discard();
    this.channel.send(patience);
    return trip;
  }

  /** Starts a request, which the caller writes and passes to `exchange`. */
  begin(_patience: Patience): Trip {
    return this.channel.begin();
  }

  exchange(trip: Trip, patience: Patience): Failure | null {
    const failure = this.send(patience);
    return failure !== null ? failure : this.receive(this.login, trip, patience, "");
  }

  protected send(patience: Patience): Failure | null {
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

  /** Waits for a reply. If patience runs out, the socket is given up. */
  receive(login: Login, trip: Trip, patience: Patience, _mark: string): Failure | null {
    const channel = login.channel!;
    const failure = channel.receive(trip, patience);
    return failure === null || !failure.isImpatience ? failure : channel.close(failure);
  }

  /** Frees a query on the server, without waiting for the answer. */
  closeQuery(queryId: i64, _mark: string, _lastFetch: Trip | null): void {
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
  }
}
