import { ByteBuffer } from "as-thrift/assembly";
import { Fault } from "../convert/fault";
import { Charset } from "../host/charset";
import { Failure } from "../iotdb/failure";
import { Connection } from "./connection";
import { Diagnostic, Diagnostics } from "./diagnostics";
import { Outcome } from "./outcome";
import { diagnosticOf } from "./server-errors";

/** What environments, connections, statements and descriptors share. */
export abstract class Handle {
  /** What the application holds; see handle-table.ts. */
  id: i32 = 0;
  /** The running call is a W function. */
  isWideCall: bool = false;
  lastOutcome: Outcome = Outcome.Success;
  diagnostics: Diagnostics = new Diagnostics();

  /** Null for an environment. */
  abstract owner(): Connection | null;

  /** Appends what another instance needs to know of this handle. */
  snapshotTo(_out: ByteBuffer): void {}

  get charset(): Charset {
    const connection = this.owner();
    return connection !== null ? connection.settings.charset : Charset.system();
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
    const connection = this.owner();
    const isConnecting = connection !== null && !connection.isConnected;
    for (let part: Failure | null = failure; part !== null; part = part.next) this.report(diagnosticOf(part, isConnecting));
    return Outcome.Error;
  }

  report(record: Diagnostic): Outcome {
    const isKept = this.diagnostics.hasRoomFor(false);
    this.diagnostics.add(record);
    if (record.isWarning) return Outcome.Success;
    const connection = this.owner();
    if (connection !== null && isKept) connection.logError(record);
    return Outcome.Error;
  }
}
