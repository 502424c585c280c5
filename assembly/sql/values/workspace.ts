import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";
import { Fault } from "../../convert/fault";
import { TypeSettings } from "../../convert/settings";
import { noteGarbage } from "../../host/garbage";
import { Arena } from "./arena";

const MAX_TEXT_BYTES: i64 = 64 * 1024 * 1024;
const MAX_ROW_TEXT_BYTES: i64 = 256 * 1024 * 1024;

// prettier-ignore
export class ComputeFaults {
  static readonly overflow: Fault = new Fault("22003", "A number is outside the range of its type; CAST it to BIGINT or DOUBLE first");
  static readonly divisionByZero: Fault = new Fault("22012", "Division by zero; NULLIF(divisor, 0) makes the result NULL instead");
  static readonly dateOverflow: Fault = new Fault("22008", "A date or timestamp is outside the years that IoTDB has");
  static readonly badSubstring: Fault = new Fault("22011", "A substring cannot have a negative length");
  static readonly badEscape: Fault = new Fault("22025", "In a LIKE pattern the escape character must stand before %, _ or itself");
  static readonly longEscape: Fault = new Fault("22019", "The escape of a LIKE must be one character");
  static readonly longText: Fault = new Fault("22001", "A computed text is over the limit of 64 MiB");
}

/** What computing the values of one row needs. After a fault, values are worthless but safe to use. */
export class Workspace {
  fault: Fault | null = null;
  /** Says whether the value that was last returned is NULL. */
  isNull: bool = false;
  /** Holds the texts that are made for one row. */
  readonly texts: Arena = new Arena();
  private readonly scratch: ByteBuffer = new ByteBuffer();

  constructor(readonly settings: TypeSettings) {}

  /** Gives NULL, which no caller looks into. */
  fail(fault: Fault): i64 {
    if (this.fault === null) this.fault = fault;
    return this.none();
  }

  @inline none(): i64 {
    this.isNull = true;
    return 0;
  }

  /** 0 after a fault. */
  newText(size: i64): usize {
    if (size <= MAX_TEXT_BYTES && this.texts.heldBytes <= MAX_ROW_TEXT_BYTES) return this.texts.newCell(<i32>size);
    return <usize>this.fail(ComputeFaults.longText);
  }

  textOfBytes(start: usize, size: i32): i64 {
    const cell = this.newText(size);
    if (cell != 0) memory.copy(cell + 4, start, size);
    return cell;
  }

  textOf(text: string): i64 {
    noteGarbage(text.length);
    this.scratch.clear();
    appendUtf8(this.scratch, text);
    return this.textOfBytes(this.scratch.start, this.scratch.size);
  }
}
