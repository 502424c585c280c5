import { Ascii } from "../../convert/text/ascii";
import { Fault } from "../../convert/fault";
import { DataType, dataTypeNamed } from "../../iotdb/data-type";
import { Scanner, TokenKind } from "../syntax/scanner";
import { SqlText } from "../syntax/sql-text";
import { DECIMAL_NAMES, typeNamed } from "../syntax/type-names";

const CATEGORIES: StaticArray<string> = ["TAG", "FIELD", "ATTRIBUTE", "TIME"];
const GENERATING_WORDS: StaticArray<string> = ["IDENTITY", "AUTO_INCREMENT", "AUTOINCREMENT", "GENERATED"];
// prettier-ignore
const OPTION_WORDS: StaticArray<string> = [
  "NOT", "NULL", "DEFAULT", "PRIMARY", "UNIQUE", "CHECK", "REFERENCES", "CONSTRAINT", "COLLATE", "COMMENT", "CHARSET",
];
/** A DOUBLE tells apart all decimals of this many digits, and an INT64 holds all integers of that many. */
const DOUBLE_DIGITS = 15;
const INT64_DIGITS = 18;
const MAX_TYPE_WORDS = 6;

export class ColumnDefinition {
  /** In capitals; "" if it has none. */
  typeName: string = "";
  type: DataType = DataType.Unknown;
  /** One of IoTDB's, or "" until one is given or chosen. */
  category: string = "";
  /** The span of its COMMENT, which may be empty. */
  commentStart: i32 = 0;
  commentEnd: i32 = 0;

  constructor(
    /** In lower case, as the server keeps it. */
    readonly name: string,
    readonly position: i32,
  ) {}
}

/** The columns and constraints of a CREATE TABLE, or the column of an ALTER TABLE. */
export class Definition {
  /** The first thing in it that IoTDB cannot keep. It counts only if the definition is standard. */
  fault: Fault | null = null;
  /** It has a type or a constraint that IoTDB's own form lacks. */
  isStandard: bool = false;
  readonly columns: ColumnDefinition[] = [];
  /** The primary key, or else a unique one. */
  key: string[] = [];
  keyPosition: i32 = 0;

  constructor(
    private readonly sql: SqlText,
    private readonly scanner: Scanner,
  ) {}

  refuse(position: i32, message: string, sqlState: string = "42000"): void {
    if (this.fault === null) this.fault = this.sql.faultAt(position, sqlState, message);
  }

  find(name: string): ColumnDefinition | null {
    for (let i = 0; i < this.columns.length; i++) if (this.columns[i].name == name) return this.columns[i];
    return null;
  }

  /** From after the opening parenthesis to after the closing one. */
  readList(): void {
    const scanner = this.scanner;
    do {
      if (this.isAtConstraint) this.readConstraint(null);
      else this.readColumn();
      if (!this.isAtEnd) this.refuse(scanner.start, `The definition of a table cannot have ${this.token} here`);
      while (!this.isAtEnd) this.skip();
    } while (scanner.takeSymbol(Ascii.Comma));
    if (!scanner.takeSymbol(Ascii.Close)) this.refuse(scanner.start, "The list of columns is never closed");
  }

  readColumn(): void {
    const scanner = this.scanner;
    if (!scanner.isName) return this.refuse(scanner.start, "A column's name is missing");
    const column = new ColumnDefinition(scanner.name.toLowerCase(), scanner.start);
    if (this.columns.push(column) > i16.MAX_VALUE)
      this.refuse(scanner.start, `The table has more columns than ODBC's limit of ${i16.MAX_VALUE}`);
    scanner.next();
    this.readType(column);
    while (!this.isAtEnd && this.readOption(column));
  }

  private get token(): string {
    return this.scanner.slice(this.scanner.start, min(this.scanner.end, this.scanner.start + 60));
  }

  private get isAtEnd(): bool {
    const scanner = this.scanner;
    return scanner.kind == TokenKind.End || scanner.symbol == Ascii.Comma || scanner.symbol == Ascii.Close;
  }

  /** A column may be called by any of these words, so the next token decides. */
  private get isAtConstraint(): bool {
    const scanner = this.scanner;
    const ahead = scanner.peek();
    if (scanner.is("PRIMARY") || scanner.is("FOREIGN")) return ahead.is("KEY");
    if (scanner.is("UNIQUE") || scanner.is("CHECK")) return ahead.symbol == Ascii.Open;
    return scanner.is("CONSTRAINT");
  }

  /** Passes a token, or all that a parenthesis encloses. */
  private skip(): void {
    const scanner = this.scanner;
    let depth = 0;
    do depth += i32(scanner.symbol == Ascii.Open) - i32(scanner.symbol == Ascii.Close);
    while (scanner.next() && depth > 0);
  }

  private get isAtCharset(): bool {
    const scanner = this.scanner;
    return scanner.is("CHARSET") || ((scanner.is("CHAR") || scanner.is("CHARACTER")) && scanner.peek().is("SET"));
  }

  private readType(column: ColumnDefinition): void {
    const scanner = this.scanner;
    const words: string[] = [];
    const sizes: i32[] = [];
    while (scanner.kind == TokenKind.Word && words.length < MAX_TYPE_WORDS) {
      const isZone = scanner.is("TIME") && scanner.peek().is("ZONE");
      if (
        (scanner.isAny(CATEGORIES) && !isZone) ||
        scanner.isAny(OPTION_WORDS) ||
        scanner.isAny(GENERATING_WORDS) ||
        this.isAtCharset
      )
        break;
      words.push(scanner.name.toUpperCase());
      if (!scanner.next() || scanner.symbol != Ascii.Open) continue;
      while (scanner.next() && scanner.symbol != Ascii.Close)
        if (scanner.kind == TokenKind.Number && sizes.length < 2) sizes.push(I32.parseInt(this.token, 10));
      scanner.next();
      this.isStandard = true;
    }
    column.typeName = words.join(" ");
    column.type = typeNamed(column.typeName, sizes.length > 0 ? sizes[0] : -1);
    if (column.type != dataTypeNamed(column.typeName)) this.isStandard = true;
    if (DECIMAL_NAMES.includes(column.typeName) && sizes.length > 0 && sizes[0] > DOUBLE_DIGITS)
      this.fitLongDecimal(column, sizes);
  }

  private fitLongDecimal(column: ColumnDefinition, sizes: i32[]): void {
    column.type = DataType.Int64;
    if (sizes[0] <= INT64_DIGITS && (sizes.length == 1 || sizes[1] == 0)) return;
    const advice = `write DOUBLE PRECISION if ${DOUBLE_DIGITS} digits will do, BIGINT for whole numbers, or TEXT`;
    this.refuse(column.position, `IoTDB has no exact type for the ${sizes[0]} digits of ${column.name}; ${advice}`);
  }

  private readOption(column: ColumnDefinition): bool {
    const scanner = this.scanner;
    const start = scanner.start;
    if (scanner.isAny(CATEGORIES)) {
      column.category = scanner.name.toUpperCase();
      return scanner.next();
    }
    if (scanner.takeWord("COMMENT")) {
      column.commentStart = start;
      column.commentEnd = scanner.end;
      return scanner.next();
    }
    if (this.isAtCharset) {
      // All text is UTF-8.
      if (!scanner.takeWord("CHARSET")) scanner.next();
      scanner.takeWord("SET");
      return scanner.next();
    }
    if (!scanner.isAny(OPTION_WORDS) && !scanner.isAny(GENERATING_WORDS)) return false;
    this.isStandard = true;
    if (scanner.takeWord("NOT") || (scanner.is("DEFAULT") && scanner.peek().is("NULL") && scanner.next()) || scanner.is("NULL"))
      return scanner.takeWord("NULL");
    if (scanner.is("DEFAULT"))
      this.refuse(start, `IoTDB keeps no default for ${column.name}; leave out the DEFAULT, and give the value in each INSERT`);
    else if (scanner.isAny(GENERATING_WORDS))
      this.refuse(
        start,
        `IoTDB generates no values for ${column.name}; leave out the column, since a row is known by its time and tags`,
      );
    else if (scanner.is("COLLATE")) this.refuse(start, "IoTDB compares text by its bytes; leave out the COLLATE");
    else this.readConstraint(column);
    return this.fault === null;
  }

  private readConstraint(column: ColumnDefinition | null): void {
    const scanner = this.scanner;
    const start = scanner.start;
    this.isStandard = true;
    if (scanner.takeWord("CONSTRAINT")) scanner.next();
    if (column !== null && (scanner.is("NOT") || scanner.is("DEFAULT"))) return;
    if (!scanner.takeWord("UNIQUE") && !(scanner.takeWord("PRIMARY") && scanner.takeWord("KEY"))) {
      const what = scanner.is("CHECK") ? "checks no condition" : "has no foreign keys";
      return this.refuse(start, `IoTDB ${what}; leave out the constraint`);
    }
    if (!scanner.takeWord("CLUSTERED")) scanner.takeWord("NONCLUSTERED");
    const names: string[] = column !== null ? [column.name] : this.readNames();
    let isSame = names.length == this.key.length;
    for (let i = 0; i < names.length && isSame; i++) isSame = this.key.includes(names[i]);
    if (this.key.length > 0 && !isSame) this.refuse(start, "IoTDB keeps one key, of the time and the tags; leave out the second");
    if (this.key.length > 0) return;
    this.key = names;
    this.keyPosition = start;
  }

  private readNames(): string[] {
    const scanner = this.scanner;
    const names: string[] = [];
    let isList = scanner.symbol == Ascii.Open;
    while (isList && scanner.next() && (isList = scanner.isName && names.length < i16.MAX_VALUE)) {
      names.push(scanner.name.toLowerCase());
      scanner.next();
      if (!scanner.takeWord("ASC")) scanner.takeWord("DESC");
      if (scanner.symbol != Ascii.Comma) break;
    }
    if (!isList || !scanner.takeSymbol(Ascii.Close)) this.refuse(scanner.start, "A key takes its columns' names in parentheses");
    return names;
  }
}
