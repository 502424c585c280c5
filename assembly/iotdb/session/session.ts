import { BareSession } from "./bare-session";
import { Trip } from "../link/channel";
import { Cause, Failure } from "../failure";
import { QueryKiller } from "./kill";
import { Login, logIn } from "./login";
import { Patience, patienceOf } from "../patience";
import { PASSWORD_REFUSALS } from "./status";

/** Leaves a cancel or a timeout room to return within a second. */
const KILL_BUDGET_MS = 800;
/** How long the fetches of a closed cursor may hold up the connection before their query is killed. */
const CLOSED_QUERY_GRACE_MS = 200;

/** A connection to IoTDB that outlives its sockets. Nothing is ever sent twice: only a later statement logs in again. */
export class Session extends BareSession {
  /** Once the password has changed, trying the old one for every statement could lock the account. */
  private passwordRefusal: Failure | null = null;
  /** The last fetch sent ahead for a cursor that was closed since, and its query's mark. */
  private closedFetch: Trip | null = null;
  private closedMark: string = "";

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
    const failure = super.adopt(login);
    if (failure === null) this.closedFetch = null;
    else if (PASSWORD_REFUSALS.includes(failure.code)) this.passwordRefusal = failure;
    return failure;
  }

  close(): void {
    if (this.isOpen) this.settleClosedQuery(patienceOf(0));
    super.close();
  }

  begin(patience: Patience): Trip {
    this.settleClosedQuery(patience);
    return super.begin(patience);
  }

  /** Waits for a reply. If patience runs out, the query is killed; failing that, the socket is given up. */
  receive(login: Login, trip: Trip, patience: Patience, mark: string): Failure | null {
    const channel = login.channel!;
    const failure = channel.receive(trip, patience);
    if (failure === null || !failure.isImpatience) return failure;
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

  closeQuery(queryId: i64, mark: string, lastFetch: Trip | null): void {
    super.closeQuery(queryId, mark, lastFetch);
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
}
