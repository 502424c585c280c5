import { BareSession } from "./bare-session";
import { Channel } from "../link/channel";
import { logInWith } from "./login";
import { Patience } from "../patience";
import { RowReader } from "./row-reader";
import { SessionOptions } from "../link/session-options";

/**
 * Ends running queries from a second connection. Nothing else does: the server's cancelOperation is a stub, and a query
 * outlives its socket.
 */
export class QueryKiller {
  private readonly session: BareSession;
  private readonly ids: string[] = [];
  private readonly statements: string[] = [];

  constructor(
    options: SessionOptions,
    victim: Channel,
    private readonly patience: Patience,
  ) {
    this.session = new BareSession(options);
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
