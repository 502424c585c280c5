import { Ascii } from "../../convert/ascii";
import { LiteralPlace } from "../literal";
import { Scanner, TokenKind } from "../scanner";
import { SqlText } from "../sql-text";

/** Also after a table's name. */
function namesTime(scanner: Scanner): bool {
  return scanner.names("TIME") || (scanner.kind == TokenKind.Word && scanner.spells(scanner.start, scanner.end, "TIME"));
}

/** Whether the scanner is at a comparison with the time column on its right. */
export function precedesTime(scanner: Scanner): bool {
  if (!scanner.isComparison) return false;
  const ahead = scanner.lookAhead();
  while (ahead.isComparison || ahead.isQualifier || ahead.symbol == Ascii.Dot) ahead.next();
  return namesTime(ahead);
}

/** Follows a statement's tokens, to know how a date or timestamp has to be written at the present one. */
export class Surroundings {
  private isInValues: bool = false;
  private selectListDepth: i32 = -1;
  /** What comes next is a result, which no other operand gives its type. */
  standsAlone: bool = false;
  /** What comes next is compared with the time column, which takes ticks and no date. */
  meetsTime: bool = false;
  private awaitsUpperBound: bool = false;
  private timeListDepth: i32 = -1;

  constructor(private readonly sql: SqlText) {}

  get literalPlace(): LiteralPlace {
    if (this.sql.isTableModel) return this.isInValues ? LiteralPlace.TableValues : LiteralPlace.TableExpression;
    return this.isInValues ? LiteralPlace.TreeValues : LiteralPlace.TreeExpression;
  }

  pass(scanner: Scanner): void {
    if (scanner.is("SELECT")) this.selectListDepth = scanner.depth;
    else if (scanner.is("FROM") && scanner.depth == this.selectListDepth) this.selectListDepth = -1;
    else if (scanner.is("VALUES") && this.sql.valuesRowCount > 0) this.isInValues = true;
    const startsItem = scanner.depth == this.selectListDepth && (scanner.is("SELECT") || scanner.symbol == Ascii.Comma);
    this.standsAlone = startsItem || scanner.is("THEN") || scanner.is("ELSE");

    if (scanner.is("BETWEEN")) {
      this.awaitsUpperBound = this.meetsTime;
    } else if (scanner.is("AND")) {
      this.meetsTime = this.awaitsUpperBound;
      this.awaitsUpperBound = false;
    } else if (scanner.is("IN") && this.meetsTime) {
      this.timeListDepth = scanner.depth + 1;
    } else if (!scanner.isComparison && !scanner.is("NOT")) {
      if (scanner.symbol == Ascii.Close && scanner.depth < this.timeListDepth) this.timeListDepth = -1;
      const opensList = scanner.symbol == Ascii.Open && scanner.depth + 1 == this.timeListDepth;
      const continuesList = scanner.symbol == Ascii.Comma && scanner.depth == this.timeListDepth;
      this.meetsTime = opensList || continuesList || namesTime(scanner);
    }
  }

  passEscape(): void {
    this.standsAlone = this.meetsTime = false;
  }
}
