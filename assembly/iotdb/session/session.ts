import { Log } from "../../host/log";
import { BareSession } from "./bare-session";
import { Trip } from "../link/channel";
import { Chores } from "../chores";
import { Cause, Failure } from "../failure";
import { Quarry, QueryKiller } from "./kill";
import { Login, logIn } from "./login";
import { Patience, patienceOf } from "../patience";
import { PASSWORD_REFUSALS } from "./status";

/** Leaves a cancel or a timeout room to return within a second. */
const KILL_BUDGET_MS = 800;
/** How long a disconnect waits for a kill, and a statement that could as well log in again. */
const KILL_WAIT_MS = 5000;
/** For opening the second connection, once the budget is spent. */
const KILL_START_MS = 100;
/** How long the fetches of a closed cursor may hold up the connection before their query is killed. */
const CLOSED_QUERY_GRACE_MS = 200;

/** A connection to IoTDB that outlives its sockets. Nothing is ever sent twice: only a later statement logs in again. */
export class Session extends BareSession {
  log: Log = new Log();
  private killers: QueryKiller[] = [];
  /** The last request that a cancel or a timeout left the server busy with. */
  private abandoned: Trip | null = null;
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
    if (failure === null) this.closedFetch = this.abandoned = null;
    else if (PASSWORD_REFUSALS.includes(failure.code)) this.passwordRefusal = failure;
    return failure;
  }

  close(): void {
    if (this.isOpen) this.settleClosedQuery(patienceOf(0));
    // The program may exit next, which would end the chores.
    const patience = patienceOf(KILL_WAIT_MS);
    for (let i = 0; i < this.killers.length; i++) {
      const killer = this.killers[i];
      killer.work(patience);
      if (killer.isHunting) killer.warn("The connection is closing; the driver goes on trying to kill it while the program runs");
    }
    this.killers = [];
    super.close();
  }

  begin(patience: Patience): Trip {
    this.settleClosedQuery(patience);
    return super.begin(patience);
  }

  /** Waits for a reply. If patience runs out, a query is killed, and a command has a last moment before the socket is given up. */
  receive(login: Login, trip: Trip, patience: Patience, mark: string): Failure | null {
    const channel = login.channel!;
    const failure = channel.receive(trip, patience);
    if (failure === null || !failure.isImpatience) return failure;
    const budget = patienceOf(KILL_BUDGET_MS);
    if (mark != "") {
      this.abandoned = trip;
      this.hunt(new Quarry(mark, trip, true)).work(budget);
    } else if (channel.receive(trip, budget) === null) {
      // The command finished after all, and its true outcome is worth more than the timeout.
      return null;
    } else {
      this.giveUpSocket(failure);
    }
    trip.discard();
    return failure;
  }

  get isHeldUp(): bool {
    const trip = this.abandoned;
    return trip !== null && !trip.hasArrived && this.isOpen;
  }

  /**
   * Waits until the server has done with an abandoned query, so that a new statement is not left in doubt behind it. Unless
   * cursors need this socket, it soon gives that up instead, and the statement logs in again.
   */
  awaitTurn(patience: Patience, hasCursors: bool): Failure | null {
    const halfMs = patience.limitMs == 0 ? KILL_WAIT_MS : max(1, patience.remainingMs() / 2);
    const failure = this.channel.receive(this.abandoned!, hasCursors ? patience : patience.within(min(halfMs, KILL_WAIT_MS)));
    if (failure === null || !failure.isImpatience) return null;
    if (failure.cause == Cause.Cancelled) patience.cancel();
    if (hasCursors || failure.cause == Cause.Cancelled) return failure;
    this.channel.close(failure);
    return null;
  }

  /** Its queries would outlive it. */
  private giveUpSocket(reason: Failure): void {
    this.channel.close(reason);
    if (this.queryCount == 0) return;
    this.hunt(new Quarry(this.mark, null, false));
    Chores.step(KILL_START_MS);
  }

  private hunt(quarry: Quarry): QueryKiller {
    this.killers = this.killers.filter((killer: QueryKiller): bool => killer.isHunting);
    const count = this.killers.length;
    if (count == 0 || this.killers[count - 1].victim !== this.channel) {
      const killer = new QueryKiller(this.options, this.channel, this.log);
      this.killers.push(killer);
      Chores.add(killer);
    }
    const killer = this.killers[this.killers.length - 1];
    killer.add(quarry);
    return killer;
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
    if (fetch === null || this.isHeldUp) return;
    const failure = this.channel.receive(fetch, patience.within(CLOSED_QUERY_GRACE_MS));
    if (failure === null || !failure.isImpatience) return;
    if (failure.cause == Cause.Cancelled) patience.cancel();
    this.hunt(new Quarry(this.closedMark, fetch, false)).work(patienceOf(KILL_BUDGET_MS));
  }
}
