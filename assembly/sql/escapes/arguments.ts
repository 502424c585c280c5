import { Ascii } from "../../convert/ascii";
import { Scanner } from "../scanner";

// prettier-ignore
const TAKING_TEXT: StaticArray<string> = [
  "CHAR_LENGTH", "CHARACTER_LENGTH", "CONCAT", "IFNULL", "LCASE", "LENGTH", "LOCATE", "LTRIM", "POSITION", "REPLACE", "RTRIM", "UCASE",
];
const TAKING_TEXT_AND_COUNTS: StaticArray<string> = ["LEFT", "RIGHT", "SUBSTRING"];

const enum Arguments {
  Unknown,
  Numbers,
  TextAndCounts,
}

/** Follows a statement's tokens, to know what an enclosing `{fn}` needs of a parameter that has no value yet. */
export class EscapeArguments {
  private readonly open: Arguments[] = [];
  private followsFn: bool = false;

  /** A made-up integer will do here, where made-up text would not. A date function takes it as ticks. */
  get wantsNumber(): bool {
    return this.innermost == Arguments.Numbers;
  }

  wantsCount(scanner: Scanner): bool {
    return this.innermost == Arguments.TextAndCounts && scanner.previousSymbol != Ascii.Open;
  }

  pass(scanner: Scanner): void {
    if (scanner.symbol == Ascii.OpenBrace) this.open.push(Arguments.Unknown);
    else if (scanner.symbol == Ascii.CloseBrace && this.open.length > 0) this.open.pop();
    else if (this.followsFn && !scanner.isAny(TAKING_TEXT)) {
      this.open[this.open.length - 1] = scanner.isAny(TAKING_TEXT_AND_COUNTS) ? Arguments.TextAndCounts : Arguments.Numbers;
    }
    this.followsFn = scanner.previousSymbol == Ascii.OpenBrace && scanner.is("FN");
  }

  private get innermost(): Arguments {
    return this.open.length > 0 ? this.open[this.open.length - 1] : Arguments.Unknown;
  }
}
