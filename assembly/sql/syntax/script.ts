import { ByteBuffer } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { Fault } from "../../convert/fault";
import { Scanner, TokenKind } from "./scanner";
import { Marker, SqlText, StatementKind, syntaxFault } from "./sql-text";

const MAX_STATEMENTS = 250_000;

/** The text of one call: a statement, or a batch of them with semicolons between. */
export class Script {
  fault: Fault | null = null;
  readonly statements: SqlText[] = [];
  markers: Marker[] = [];
  markerCount: i32 = 0;

  constructor(
    readonly text: ByteBuffer,
    readonly isTableModel: bool,
  ) {
    const scanner = new Scanner(text, isTableModel);
    for (let start = 0; this.fault === null && scanner.next(); start = scanner.end) {
      if (scanner.symbol == Ascii.Semicolon) continue;
      // The tree model has no comments, and neither dialect skips a pasted blank.
      const keepsLead = isTableModel && !scanner.hasPassedForeignText;
      this.add(new SqlText(text, isTableModel, keepsLead ? start : scanner.start, scanner, this.markerCount));
      if (scanner.kind == TokenKind.End) break;
    }
    if (this.statements.length == 0) this.fault = syntaxFault("The statement is empty");
  }

  /** Its statement, unless it is a batch. */
  get only(): SqlText | null {
    return this.statements.length == 1 ? this.statements[0] : null;
  }

  has(kind: StatementKind): bool {
    for (let i = 0; i < this.statements.length; i++) if (this.statements[i].kind == kind) return true;
    return false;
  }

  private add(sql: SqlText): void {
    this.fault = sql.fault;
    if (this.statements.push(sql) > MAX_STATEMENTS)
      this.fault = syntaxFault(`The batch has more statements than the limit of ${MAX_STATEMENTS}`);
    for (let i = 0; i < sql.markers.length; i++) this.markers.push(sql.markers[i]);
    this.markerCount += sql.markerCount;
  }
}

/** A statement as the other model reads it, or one that the driver has put together. */
export function readStatement(text: ByteBuffer, isTableModel: bool, start: i32 = 0, earlierMarkers: i32 = 0): SqlText {
  const scanner = new Scanner(text, isTableModel).open(start, text.size);
  scanner.next();
  return new SqlText(text, isTableModel, start, scanner, earlierMarkers);
}
