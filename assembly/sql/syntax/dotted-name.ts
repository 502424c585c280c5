import { Ascii } from "../../convert/text/ascii";
import { Scanner, TokenKind } from "./scanner";

/** No name has more, and the rest would only take memory. */
const MAX_PARTS = 256;

/** Names with dots between, or one of the tree model's patterns. It is reused. */
export class DottedName {
  /** Without their quotes. A part that is left out, as in `db..t`, is not among them. */
  readonly parts: string[] = [];
  start: i32 = 0;
  end: i32 = 0;
  /** It is `*` or ends in `.*`, which is not among the parts. */
  endsInStar: bool = false;
  /** It has other wildcards or characters, which only the server can resolve. */
  isPattern: bool = false;
  startsWithRoot: bool = false;
  /** Of the first part, or 0. */
  quote: i32 = 0;

  get last(): string {
    return this.parts.length > 0 && !this.endsInStar ? this.parts[this.parts.length - 1] : "";
  }

  /** All before the last part. */
  get qualifier(): string {
    const count = this.parts.length - i32(!this.endsInStar);
    return count <= 0 ? "" : count == 1 ? this.parts[0] : this.parts.slice(0, count).join(".");
  }

  /** Moves the scanner past the name. In a table's name a star cannot be a product, so there it may stand anywhere. */
  read(scanner: Scanner, isTable: bool = false): DottedName {
    this.parts.length = 0;
    this.start = scanner.start;
    this.endsInStar = this.isPattern = false;
    this.startsWithRoot = scanner.is("ROOT");
    this.quote = scanner.kind == TokenKind.QuotedName ? scanner.firstByte : 0;
    do {
      while (scanner.symbol == Ascii.Dot) scanner.next();
      if (this.endsInStar) this.isPattern = true;
      this.endsInStar = scanner.symbol == Ascii.Star;
      if (scanner.isName && this.parts.length < MAX_PARTS) this.parts.push(scanner.name);
      else if (!this.endsInStar) this.isPattern = true;
      if (scanner.isName || this.endsInStar) scanner.next();
      if (!scanner.isTableModel) this.skipRestOfNode(scanner, isTable);
    } while (scanner.symbol == Ascii.Dot);
    this.end = scanner.previousEnd;
    return this;
  }

  private skipRestOfNode(scanner: Scanner, isTable: bool): void {
    for (let braces = 0; scanner.isAttached; scanner.next()) {
      const symbol = scanner.symbol;
      const continuesWord = scanner.previousSymbol != 0 && (scanner.kind == TokenKind.Word || scanner.kind == TokenKind.Number);
      const isWildcard = symbol == Ascii.Star && (isTable || this.endsInStar || scanner.peek().symbol == Ascii.Dot);
      if (symbol == Ascii.OpenBrace) braces++;
      else if (symbol == Ascii.CloseBrace && braces > 0) braces--;
      else if (!isWildcard && (!continuesWord || scanner.is("FROM"))) return;
      this.isPattern = true;
    }
  }
}
