import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";
import { Ascii } from "../../convert/ascii";
import { DateParts, parseDateTime } from "../../convert/date-text";
import { Fault, Faults } from "../../convert/fault";
import { InputFaults } from "../../convert/input/faults";
import { Value, ValueKind } from "../../convert/input/value";
import { setToToday } from "../../convert/ticks";
import { discardStorage } from "../../iotdb/buffer-pool";
import { DataType } from "../../iotdb/data-type";
import { LiteralPlace, appendLiteral } from "../literal";
import { quoteString } from "../quoting";
import { Rewriter } from "../rewriter";
import { Scanner, TokenKind } from "../scanner";
import { MAX_SQL_BYTES, SqlText, syntaxFault, tooLongFault } from "../sql-text";
import { SqlContext, Translation } from "../translation";
import { EscapeCall } from "./call";
import { FunctionKind, FunctionTable, ScalarFunction } from "./functions";
import { Surroundings, precedesTime } from "./surroundings";

const MAX_ESCAPE_DEPTH = 64;
/** Some functions need an argument twice, which doubles it at each level of nesting. */
const MAX_COPIES = 64;
const ESCAPE_WORDS: StaticArray<string> = ["D", "T", "TS", "FN", "OJ", "ESCAPE", "CALL"];

/** Replaces ODBC's escapes with the dialect's own SQL, in one pass. */
export function translateEscapes(translation: Translation, sql: SqlText, context: SqlContext): void {
  const translator = new EscapeTranslator(translation, sql, context);
  translation.fault = translator.translate();
  translation.advance(translator.rewriter.finish());
  discardStorage(translator.scratch);
}

class EscapeTranslator {
  readonly rewriter: Rewriter;
  readonly scratch: ByteBuffer = new ByteBuffer();
  private readonly scanner: Scanner;
  private readonly surroundings: Surroundings;
  private readonly value: Value;
  private readonly calls: EscapeCall[] = [];
  private openCount: i32 = 0;
  private table: FunctionTable | null = null;

  constructor(
    translation: Translation,
    sql: SqlText,
    private readonly context: SqlContext,
  ) {
    this.rewriter = translation.rewrite();
    this.scanner = new Scanner(translation.text, sql.isTableModel);
    this.surroundings = new Surroundings(sql);
    this.value = new Value(context.settings);
  }

  translate(): Fault | null {
    const scanner = this.scanner;
    scanner.next();
    while (scanner.kind != TokenKind.End) {
      const fault = scanner.symbol == Ascii.OpenBrace && !scanner.isInPattern ? this.openEscape() : this.passToken();
      if (fault !== null) return fault;
      if (this.rewriter.size > MAX_SQL_BYTES) return tooLongFault();
    }
    return this.openCount > 0 ? unclosedEscape(this.calls[this.openCount - 1].position) : null;
  }

  private get functions(): FunctionTable {
    if (this.table === null) this.table = new FunctionTable(this.scanner.isTableModel, this.context.server);
    return this.table!;
  }

  private get innermost(): EscapeCall | null {
    return this.openCount > 0 ? this.calls[this.openCount - 1] : null;
  }

  private passToken(): Fault | null {
    const scanner = this.scanner;
    const call = this.innermost;
    const row: ScalarFunction | null = call === null ? null : call.row;
    if (call !== null && row !== null) {
      if (scanner.depth == call.depth) return this.closeCall(call);
      const separates = row.separator == "" ? scanner.symbol == Ascii.Comma : scanner.is(row.separator);
      if (separates && scanner.depth == call.depth + 1) return this.nextArgument(call);
    }
    if (scanner.symbol == Ascii.CloseBrace && scanner.isTableModel && !scanner.isInPattern) {
      if (call === null) return syntaxFault(`The brace at byte ${scanner.start + 1} of the statement closes no escape`);
      if (row !== null || scanner.depth != call.depth) return unclosedEscape(call.position);
      this.rewriter.replace(scanner.start, scanner.end, " ");
      this.openCount--;
    }
    this.surroundings.pass(scanner);
    scanner.next();
    return null;
  }

  private openEscape(): Fault | null {
    const scanner = this.scanner;
    const start = scanner.start;
    scanner.next();
    let word = "";
    for (let i = 0; i < ESCAPE_WORDS.length; i++) if (scanner.is(ESCAPE_WORDS[i])) word = ESCAPE_WORDS[i];
    if (word == "")
      return scanner.isTableModel ? syntaxFault(`The brace at byte ${start + 1} opens no escape that IoTDB can serve`) : null;
    scanner.next();
    // A name in the tree model may have braces, but no blanks.
    if (!scanner.isTableModel && scanner.start == scanner.previousEnd && scanner.kind != TokenKind.String) return null;
    if (this.openCount == MAX_ESCAPE_DEPTH) return syntaxFault(`Escapes nest deeper than the limit of ${MAX_ESCAPE_DEPTH}`);
    if (word == "FN") return this.openCall(start);
    if (word == "CALL") return syntaxFault("IoTDB has no procedures to call");
    if (word != "OJ") return this.translateLiteral(start, word);
    if (!scanner.isTableModel) return syntaxFault("The tree model has no joins");
    this.rewriter.replace(start, scanner.start, " ");
    this.push(null, start, scanner.depth, 0);
    return null;
  }

  private push(row: ScalarFunction | null, position: i32, depth: i32, outSize: i32): EscapeCall {
    if (this.openCount == this.calls.length) this.calls.push(new EscapeCall());
    const call = this.calls[this.openCount++];
    call.open(row, position, depth, outSize);
    return call;
  }

  /** Moves past the brace that must be here, and drops all from `from` up to it. Null if there is no brace. */
  private closeBrace(from: i32): ByteBuffer | null {
    const scanner = this.scanner;
    if (scanner.symbol != Ascii.CloseBrace) return null;
    scanner.next();
    return this.rewriter.cut(from, scanner.previousEnd);
  }

  private translateLiteral(start: i32, word: string): Fault | null {
    const scanner = this.scanner;
    const textStart = scanner.start;
    const textEnd = scanner.end;
    if (scanner.kind != TokenKind.String && !(word == "ESCAPE" && scanner.kind == TokenKind.Marker)) {
      return syntaxFault(`The escape at byte ${start + 1} of the statement needs a value in quotes`);
    }
    scanner.next();
    const out = this.closeBrace(start);
    if (out === null) return unclosedEscape(start);
    if (word == "ESCAPE") {
      appendUtf8(out, " ESCAPE ");
      out.append(scanner.text.start + <usize>textStart, textEnd - textStart);
      out.appendByte(Ascii.Space);
      return null;
    }
    const fault = this.takeDateTime(word, textStart, textEnd);
    if (fault === null) return this.writeDateTime(out);
    return new Fault(fault.sqlState, `${fault.message} (the escape at byte ${start + 1} of the statement)`);
  }

  /** Reads the quoted text in this range into `value`. */
  private takeDateTime(word: string, start: i32, end: i32): Fault | null {
    const dateTime = this.value.dateTime;
    const parts = parseDateTime(this.scanner.text.start + <usize>start + 1, end - start - 2, dateTime);
    const hasDate = (parts & DateParts.Date) != 0;
    const hasTime = (parts & DateParts.Time) != 0;
    if (word == "T" ? hasDate || !hasTime : !hasDate || (word == "D" && hasTime)) {
      const form = word == "D" ? "yyyy-mm-dd" : word == "T" ? "hh:mm:ss" : "yyyy-mm-dd hh:mm:ss.fff";
      return new Fault("22007", `The value is not of the form ${form}`);
    }
    if (!dateTime.hasValidTime || (hasDate && !dateTime.hasValidDate)) return Faults.impossibleDate;
    this.value.kind = word == "D" ? ValueKind.Date : word == "T" ? ValueKind.Time : ValueKind.Timestamp;
    return parts & DateParts.FractionCut ? InputFaults.tooPrecise : null;
  }

  /** Ticks alone are an integer, but the server compares its time column with nothing else. */
  private get needsTimestampCast(): bool {
    const call = this.innermost;
    const isArgument = call !== null && call.row !== null && !this.surroundings.meetsTime && !precedesTime(this.scanner);
    return this.surroundings.literalPlace == LiteralPlace.TableExpression && (isArgument || this.surroundings.standsAlone);
  }

  private writeDateTime(out: ByteBuffer): Fault | null {
    const value = this.value;
    if (value.kind == ValueKind.Date && (this.surroundings.meetsTime || precedesTime(this.scanner)))
      value.kind = ValueKind.Timestamp;
    const needsCast = value.kind == ValueKind.Timestamp && this.needsTimestampCast;
    if (needsCast) appendUtf8(out, " CAST(");
    const fault = appendLiteral(out, value, this.surroundings.literalPlace, DataType.Unknown);
    if (needsCast) appendUtf8(out, "AS TIMESTAMP) ");
    this.surroundings.passEscape();
    return fault;
  }

  private openCall(start: i32): Fault | null {
    const scanner = this.scanner;
    const row = this.functions.named(scanner);
    if (row === null) return this.unknown("function");
    const depth = scanner.depth;
    scanner.next();
    const hasList = scanner.symbol == Ascii.Open;
    if (hasList) scanner.next();
    if (row.arity == 0) {
      if (hasList && scanner.symbol != Ascii.Close) return wrongArguments(row);
      if (hasList) scanner.next();
      const out = this.closeBrace(start);
      return out === null ? unclosedEscape(start) : this.writeConstant(row, out);
    }
    if (!hasList) return wrongArguments(row);
    this.surroundings.passEscape();
    return this.startArgument(this.push(row, start, depth, this.rewriter.cut(start, scanner.start).size));
  }

  private unknown(what: string): Fault {
    const scanner = this.scanner;
    const name = scanner.slice(scanner.start, min(scanner.end, scanner.start + 64));
    const model = scanner.isTableModel ? "table" : "tree";
    return syntaxFault(`IoTDB ${this.context.server.version} has no ${what} '${name}' in the ${model} model`);
  }

  private writeConstant(row: ScalarFunction, out: ByteBuffer): Fault | null {
    if (row.kind == FunctionKind.Today) {
      setToToday(this.context.settings, this.value.dateTime);
      this.value.dateTime.setTimeOfDay(0, 0);
      this.value.kind = ValueKind.Date;
      return this.writeDateTime(out);
    }
    out.appendByte(Ascii.Space);
    if (row.kind == FunctionKind.Now) appendUtf8(out, this.needsTimestampCast ? "CAST(now() AS TIMESTAMP)" : "now()");
    else if (row.kind == FunctionKind.User) appendUtf8(out, quoteString(this.context.user));
    else if (row.kind == FunctionKind.Database) appendUtf8(out, quoteString(this.context.catalog));
    else appendUtf8(out, row.template);
    out.appendByte(Ascii.Space);
    this.surroundings.passEscape();
    return null;
  }

  private nextArgument(call: EscapeCall): Fault | null {
    const scanner = this.scanner;
    const end = scanner.previousEnd;
    scanner.next();
    call.endArgument(this.rewriter.cut(end, scanner.start).size);
    this.surroundings.passEscape();
    return this.startArgument(call);
  }

  /** Refuses an empty argument, and lets a keyword pick the function's row. */
  private startArgument(call: EscapeCall): Fault | null {
    const scanner = this.scanner;
    const row = call.row!;
    if (scanner.kind == TokenKind.End) return unclosedEscape(call.position);
    const isEmpty =
      scanner.symbol == Ascii.Comma || scanner.symbol == Ascii.Close || (row.separator != "" && scanner.is(row.separator));
    if (isEmpty) return wrongArguments(row);
    if (call.argumentCount + 1 != row.keywordPosition) return scanner.isTableModel ? this.typeMoment(call) : null;
    call.row = this.functions.selectedBy(row.name, scanner);
    if (call.row === null) return this.unknown(`${row.name} with`);
    scanner.next();
    const isAlone = scanner.symbol == Ascii.Comma || scanner.symbol == Ascii.Close || scanner.is(row.separator);
    return isAlone ? null : wrongArguments(row);
  }

  /**
   * Makes a timestamp of an argument that is ticks or a date's text, as a parameter is by now. The server would read ticks
   * as yyyymmdd, and text with today's offset from UTC.
   */
  private typeMoment(call: EscapeCall): Fault | null {
    const scanner = this.scanner;
    const isText = scanner.kind == TokenKind.String;
    const isNegative = scanner.symbol == Ascii.Minus;
    if (!isText && !isNegative && scanner.integer < 0) return null;
    const ahead = scanner.lookAhead();
    if (isNegative && (ahead.integer < 0 || !ahead.next())) return null;
    if (ahead.symbol != Ascii.Close && ahead.symbol != Ascii.Comma) return null;
    const end = ahead.previousEnd;
    let row = call.row;
    if (row!.keywordPosition == call.argumentCount + 2 && ahead.next()) row = this.functions.selectedBy(row!.name, ahead);
    if (row === null || !row.takesMomentAt(call.argumentCount + 1)) return null;
    if (!isText) {
      this.rewriter.replace(scanner.start, end, `CAST(${scanner.slice(scanner.start, end)} AS TIMESTAMP)`);
      return null;
    }
    const fault = this.takeDateTime("TS", scanner.start, end);
    return fault === null ? this.writeDateTime(this.rewriter.cut(scanner.start, end)) : fault;
  }

  /** At the parenthesis that ends the arguments. */
  private closeCall(call: EscapeCall): Fault | null {
    const end = this.scanner.previousEnd;
    const row = call.row!;
    this.scanner.next();
    const out = this.closeBrace(end);
    if (out === null) return unclosedEscape(call.position);
    call.endArgument(out.size);
    if (call.argumentCount != row.arity) return wrongArguments(row);
    const copies = call.countCopies(row);
    if (copies > MAX_COPIES) {
      return syntaxFault(
        `Nested functions such as ${row.name} would repeat an argument more than the limit of ${MAX_COPIES} times`,
      );
    }
    call.expand(row, out, this.scratch);
    this.surroundings.passEscape();
    if (--this.openCount > 0) this.calls[this.openCount - 1].noteCopies(copies);
    return null;
  }
}

function unclosedEscape(position: i32): Fault {
  return syntaxFault(`The escape that opens at byte ${position + 1} of the statement is not closed where it should be`);
}

function wrongArguments(row: ScalarFunction): Fault {
  return syntaxFault(`The function ${row.name} takes ${row.arity} argument${row.arity == 1 ? "" : "s"}`);
}
