import { ByteBuffer } from "as-thrift/assembly";
import { Ascii } from "../../convert/ascii";
import { ScalarFunction, placeholderAt } from "./functions";

const MAX_ARGUMENTS = 3;

/** An escape that is open. There is one for each level of nesting, used again, so that an escape allocates nothing. */
export class EscapeCall {
  /** The first row with the function's name, until a keyword picks another. Null for an outer join. */
  row: ScalarFunction | null = null;
  /** Where its brace is in the statement, and the depth of the parentheses there. */
  position: i32 = 0;
  depth: i32 = 0;
  argumentCount: i32 = 0;
  /** Where each argument starts in the output, and where the last ends. */
  private readonly bounds: StaticArray<i32> = new StaticArray<i32>(MAX_ARGUMENTS + 1);
  /** How often each argument has repeated its own most repeated part. */
  private readonly copies: StaticArray<i32> = new StaticArray<i32>(MAX_ARGUMENTS + 1);

  open(row: ScalarFunction | null, position: i32, depth: i32, outSize: i32): void {
    this.row = row;
    this.position = position;
    this.depth = depth;
    this.argumentCount = 0;
    this.bounds[0] = outSize;
    this.copies.fill(1);
  }

  endArgument(outSize: i32): void {
    if (++this.argumentCount <= MAX_ARGUMENTS) this.bounds[this.argumentCount] = outSize;
  }

  noteCopies(copies: i32): void {
    const index = min(this.argumentCount, MAX_ARGUMENTS);
    this.copies[index] = max(this.copies[index], copies);
  }

  /** How often the expansion will hold its most repeated part. */
  countCopies(row: ScalarFunction): i32 {
    let most = 1;
    for (let i = 0; i < this.argumentCount; i++) most = max(most, row.usesOf(i + 1) * this.copies[i]);
    return most;
  }

  /** Puts the row's template, filled in, in the place of the arguments at the end of `out`. */
  expand(row: ScalarFunction, out: ByteBuffer, scratch: ByteBuffer): void {
    const start = this.bounds[0];
    scratch.clear();
    scratch.append(out.start + <usize>start, out.size - start);
    out.size = start;
    out.appendByte(Ascii.Space);
    for (let at = 0; at < row.template.length; at++) {
      const argument = placeholderAt(row.template, at);
      if (argument == 0) {
        out.appendByte(row.template.charCodeAt(at));
        continue;
      }
      const from = this.bounds[argument - 1];
      out.append(scratch.start + <usize>(from - start), this.bounds[argument] - from);
      at++;
    }
    out.appendByte(Ascii.Space);
  }
}
