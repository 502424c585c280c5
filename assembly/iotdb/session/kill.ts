import { clock_monotonic_ms } from "../../../build/generated/core/host";
import { Log, LogLevel } from "../../host/log";
import { Channel, Trip } from "../link/channel";
import { SessionOptions } from "../link/session-options";
import { Chore, Chores } from "../chores";
import { Cause, Failure } from "../failure";
import { Patience } from "../patience";
import { KillLine } from "./kill-line";
import { PASSWORD_REFUSALS } from "./status";

const GIVE_UP_AFTER_MS = 60_000;
/** The server lists a query only once it has planned it. */
const PLANNING_MS = 5000;
const RELIST_PAUSE_MS = 250;
const RETRY_PAUSE_MS = 1000;
const FAREWELL_MS = 1000;
const STATUS_NO_SUCH_QUERY = 714;
const STATUS_NO_PERMISSION = 803;

/** The queries whose text ends with a mark. */
export class Quarry {
  readonly sinceMs: i64 = clock_monotonic_ms();

  constructor(
    readonly mark: string,
    /** The request that the server is busy with. Null where the mark is a whole session's. */
    readonly trip: Trip | null,
    /** Its reply may never come, so the socket is given up with the kill. */
    readonly holdsSocket: bool,
  ) {}

  get isAwaited(): bool {
    const trip = this.trip;
    return trip !== null && !trip.hasArrived;
  }
}

/**
 * Ends one socket's running queries from a second connection. Nothing else does: the server's cancelOperation is a stub, and a query
 * outlives its socket. A server whose cores are all busy takes seconds over that, so it is a chore.
 */
export class QueryKiller extends Chore {
  private readonly line: KillLine;
  private quarries: Quarry[] = [];
  /** Those that were wanted when the list was asked for; null while none is on its way. */
  private sought: Quarry[] | null = null;
  /** Found, and still to be killed. */
  private readonly ids: string[] = [];
  private readonly owners: Quarry[] = [];
  /** A killed query can stay in the list. */
  private readonly killed: Set<string> = new Set<string>();
  private resumeAtMs: i64 = 0;
  private leaveByMs: i64 = -1;
  private obstacle: string = "";

  constructor(
    options: SessionOptions,
    readonly victim: Channel,
    private readonly log: Log,
  ) {
    super();
    this.line = new KillLine(options, victim);
  }

  get isHunting(): bool {
    return this.leaveByMs < 0;
  }

  /** For a killer that is hunting. */
  add(quarry: Quarry): void {
    for (let i = 0; i < this.quarries.length; i++) if (this.quarries[i].mark == quarry.mark) return;
    this.quarries.push(quarry);
  }

  /** Waits for the end. It stops sooner if no socket is left to wait on. */
  work(patience: Patience): Failure | null {
    for (Chores.step(patience.remainingMs()); !this.isOver; Chores.step(patience.remainingMs())) {
      const own = this.line.channel;
      const channel = own !== null ? own : this.victim;
      if (!channel.isOpen) break;
      const failure = channel.wait(patience);
      if (failure !== null && failure.isImpatience) return failure;
    }
    return null;
  }

  warn(outcome: string): void {
    const why = this.obstacle != "" ? this.obstacle : "the server has not answered";
    this.log.write(
      LogLevel.Warning,
      `An abandoned query may still be running on ${this.victim.endpoint.toString()}: ${why}. ${outcome}`,
    );
  }

  step(limitMs: i32): void {
    this.victim.poll();
    const nowMs = clock_monotonic_ms();
    while (this.quarries.length > 0 && nowMs - this.quarries[0].sinceMs >= GIVE_UP_AFTER_MS)
      this.giveUp(`The driver gave up killing it after ${GIVE_UP_AFTER_MS / 1000} s`);
    for (let goesOn = true; goesOn && this.quarries.length > 0 && nowMs >= this.resumeAtMs;) goesOn = this.advance(limitMs);
    if (this.quarries.length > 0) return;
    if (this.isHunting) this.leaveByMs = clock_monotonic_ms() + FAREWELL_MS;
    this.isOver = this.line.leave() || nowMs >= this.leaveByMs;
    if (this.isOver) this.line.hangUp();
  }

  /** False if the next thing to do is to wait. */
  private advance(limitMs: i32): bool {
    const line = this.line;
    if (!line.logIn(limitMs)) return false;
    if (line.failure !== null) return this.suffer(line.failure!);
    return this.ids.length > 0 ? this.killNext() : this.search();
  }

  private search(): bool {
    if (this.sought === null) this.sought = this.quarries.slice();
    if (!this.line.list()) return false;
    const sought = this.sought!;
    this.sought = null;
    if (this.line.failure !== null) return this.suffer(this.line.failure!);
    const listed = this.line.listed;
    for (let i = 0; i < listed.length; i++) {
      for (let j = 0; j < this.quarries.length && !this.killed.has(listed[i].id); j++) {
        if (!listed[i].statement.endsWith(this.quarries[j].mark)) continue;
        this.ids.push(listed[i].id);
        this.owners.push(this.quarries[j]);
      }
    }
    // A query that waits behind one of these starts when that is killed, so its absence says nothing yet.
    if (this.ids.length > 0) return true;
    this.victim.poll();
    for (let i = 0; i < sought.length; i++) if (!this.mayStillStart(sought[i])) this.drop(sought[i]);
    this.obstacle = "the server neither lists it nor answers";
    return this.pause(RELIST_PAUSE_MS);
  }

  private mayStillStart(quarry: Quarry): bool {
    return quarry.isAwaited && (this.victim.isOpen || clock_monotonic_ms() - quarry.sinceMs < PLANNING_MS);
  }

  private killNext(): bool {
    if (!this.killed.has(this.ids[0]) && !this.line.kill(this.ids[0])) return false;
    const failure = this.line.failure;
    const id = this.ids.shift();
    const quarry = this.owners.shift();
    if (failure !== null && failure.code != STATUS_NO_SUCH_QUERY) return this.suffer(failure);
    this.killed.add(id);
    if (quarry.trip !== null) this.drop(quarry);
    return true;
  }

  /** A refused password is not tried again, as that can lock the account. */
  private suffer(failure: Failure): bool {
    // The server's words can quote a statement or the password.
    this.obstacle = !failure.isServersWord
      ? failure.message
      : `the server refused the login, SHOW QUERIES or KILL QUERY (status ${failure.code})`;
    const isFinal = failure.code == STATUS_NO_PERMISSION || PASSWORD_REFUSALS.includes(failure.code);
    while (isFinal && this.quarries.length > 0) this.giveUp("The driver cannot kill it as this user");
    return this.pause(RETRY_PAUSE_MS);
  }

  private pause(durationMs: i64): bool {
    this.resumeAtMs = clock_monotonic_ms() + durationMs;
    return false;
  }

  private drop(quarry: Quarry): void {
    const place = this.quarries.indexOf(quarry);
    if (place >= 0) this.quarries.splice(place, 1);
  }

  /** The oldest. */
  private giveUp(outcome: string): void {
    const quarry = this.quarries.shift();
    this.victim.poll();
    if (quarry.trip !== null && !quarry.isAwaited) return;
    this.warn(outcome);
    if (quarry.holdsSocket) this.victim.close(new Failure(Cause.TimedOut, outcome));
  }
}
