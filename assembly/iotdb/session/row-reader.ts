import { decodeUtf8 } from "as-thrift/assembly";
import { Block } from "../results/block";
import { recycleBuffer } from "../results/buffer-pool";
import { Cell } from "../results/column";
import { isTextType } from "../data-type";
import { Cause, Failure } from "../failure";
import { Query } from "./query";
import { Page } from "../results/rows";

/** Reads a result row by row as text, for the driver's own questions to the server. */
export class RowReader {
  private readonly block: Block;
  private page: Page | null = null;
  private row: i32 = 0;

  constructor(private readonly query: Query) {
    this.block = new Block(query.columns);
  }

  get failure(): Failure | null {
    return this.query.failure;
  }

  /** Whether `next` would return without waiting. */
  isReady(): bool {
    return this.row + 1 < this.block.rowCount || this.query.isReady();
  }

  next(): bool {
    this.row++;
    while (this.row >= this.block.rowCount) {
      const finished = this.page;
      if (finished !== null) recycleBuffer(finished.lastOf);
      const page = this.query.nextPage();
      this.page = page;
      if (page === null) return false;
      this.row = 0;
      this.query.fail(this.block.load(page));
    }
    return true;
  }

  /** The position of a text column, or -1. Releases and models differ in case and in underscores, so both are ignored. */
  find(name: string): i32 {
    const columns = this.query.columns;
    for (let i = 0; i < columns.length; i++) {
      if (isTextType(columns[i].type) && columns[i].label.replaceAll("_", "").toLowerCase() == name) return i;
    }
    return -1;
  }

  /** As find, but a missing column fails the result. */
  require(name: string): i32 {
    const position = this.find(name);
    if (position < 0 && this.failure === null)
      this.query.fail(new Failure(Cause.Rejected, `The server's list has no column ${name}`));
    return position;
  }

  /** "" for NULL, and for a column that is not there. */
  text(position: i32): string {
    const cell: usize = position < 0 ? 0 : this.block.columns[position].cell(this.row);
    return cell == 0 ? "" : decodeUtf8(Cell.bytes(cell), Cell.size(cell));
  }
}
