import { LiteralPlace } from "../literal";
import { Ascii, Scanner } from "../scanner";
import { SqlText } from "../sql-text";

/** Follows a statement's tokens, to know how a date or timestamp has to be written at the present one. */
export class Surroundings {
  private isInValues: bool = false;
  private selectListDepth: i32 = -1;
  /** What comes next is a result, which no other operand gives its type. */
  standsAlone: bool = false;
  /** What comes next is compared with the time column, which takes ticks and no date. */
  meetsTime: bool = false;
  private awaitsUpperBound: bool = false;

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
    } else if (!scanner.isComparison && !scanner.is("NOT")) {
      this.meetsTime = scanner.names("TIME");
    }
  }

  passEscape(): void {
    this.standsAlone = this.meetsTime = false;
  }
}
