import { clock_epoch_ms, clock_monotonic_ms } from "../../build/generated/core/host";
import { Channel } from "./channel";
import { logInWith } from "./login";
import { Patience } from "./patience";
import { RowReader } from "./row-reader";
import { Session } from "./session";
import { SessionOptions } from "./session-options";

const SESSION_MARK_BITS = 40;
const QUERY_MARK_BITS = 16;

/** Bits as blanks and tabs, which both dialects ignore and SHOW QUERIES keeps. */
function spell(bits: u64, count: i32): string {
  const text = changetype<string>(__new(count << 1, idof<string>()));
  for (let i = 0; i < count; i++) store<u16>(changetype<usize>(text) + (i << 1), (bits >> i) & 1 ? 0x09 : 0x20);
  return text;
}

/** Tells one session's statements from every other client's. */
export function newSessionMark(sessionId: i64, port: i32): string {
  const GOLDEN: u64 = 0x9e3779b97f4a7c15;
  const mixed = (((<u64>clock_epoch_ms() * GOLDEN) ^ (<u64>clock_monotonic_ms())) * GOLDEN + <u64>port) * GOLDEN;
  // Sessions of one server differ in their ids for certain; those of different servers, by the clocks.
  return spell((mixed >> (64 - SESSION_MARK_BITS)) ^ (<u64>sessionId), SESSION_MARK_BITS);
}

export function newQueryMark(sessionMark: string, count: i32): string {
  return spell(count, QUERY_MARK_BITS) + sessionMark;
}

/**
 * Ends running queries from a second connection. Nothing else does: the server's cancelOperation is a stub, and a query
 * outlives its socket.
 */
export class QueryKiller {
  private readonly session: Session;
  private readonly ids: string[] = [];
  private readonly statements: string[] = [];

  constructor(
    options: SessionOptions,
    victim: Channel,
    private readonly patience: Patience,
  ) {
    this.session = new Session(options);
    this.session.killsQueries = false;
    if (this.session.adopt(logInWith(options, victim.endpoint, victim.writer.compact, patience)) === null) this.list();
  }

  private list(): void {
    const list = new RowReader(this.session.executeText("SHOW QUERIES", this.patience));
    const id = list.require("queryid");
    const statement = list.require("statement");
    while (list.next()) {
      this.ids.push(list.text(id));
      this.statements.push(list.text(statement));
    }
  }

  /** Kills the queries whose text ends with the mark, and says whether there was one. */
  kill(mark: string): bool {
    let hasKilled = false;
    for (let i = 0; i < this.ids.length && mark != ""; i++) {
      if (!this.statements[i].endsWith(mark) || !this.session.isOpen) continue;
      const command = `KILL QUERY '${this.ids[i].replaceAll("'", "''")}'`;
      if (this.session.executeText(command, this.patience).failure === null) hasKilled = true;
    }
    return hasKilled;
  }

  leave(): void {
    this.session.close();
  }
}
