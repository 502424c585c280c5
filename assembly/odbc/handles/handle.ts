import { Fault } from "../../convert/fault";
import { Charset } from "../../host/charset";
import { Failure } from "../../iotdb/failure";
import { Diagnostic, Diagnostics } from "../outcomes/diagnostics";
import { Link } from "./link";
import { Outcome } from "../outcomes/outcome";
import { diagnosticOf } from "../outcomes/server-errors";

/** What environments, connections, statements and descriptors share. */
export abstract class Handle {
  /** What the application holds; see handle-table.ts. */
  id: i32 = 0;
  /** The running call is a W function. */
  isWideCall: bool = false;
  lastOutcome: Outcome = Outcome.Success;
  diagnostics: Diagnostics = new Diagnostics();

  constructor(
    /** Null for an environment. */
    readonly link: Link | null,
  ) {}

  get charset(): Charset {
    const link = this.link;
    return link !== null ? link.settings.charset : Charset.system();
  }

  @inline finishCall(outcome: Outcome): Outcome {
    this.lastOutcome = outcome == Outcome.Success && !this.diagnostics.isEmpty ? Outcome.SuccessWithInfo : outcome;
    return this.lastOutcome;
  }

  warn(sqlState: string, message: string): Outcome {
    return this.report(new Diagnostic(sqlState, message));
  }

  fail(sqlState: string, message: string): Outcome {
    return this.report(new Diagnostic(sqlState, message));
  }

  reportFault(fault: Fault): Outcome {
    return this.report(new Diagnostic(fault.sqlState, fault.message));
  }

  failWith(failure: Failure): Outcome {
    const link = this.link;
    const isConnecting = link !== null && !link.isConnected;
    for (let part: Failure | null = failure; part !== null; part = part.next) this.report(diagnosticOf(part, isConnecting));
    return Outcome.Error;
  }

  report(record: Diagnostic): Outcome {
    const isKept = this.diagnostics.hasRoomFor(false);
    this.diagnostics.add(record);
    if (record.isWarning) return Outcome.Success;
    const link = this.link;
    if (link !== null && isKept) link.logError(record);
    return Outcome.Error;
  }
}
