/**
 * One column of a result block, indexed where it was received. Whatever its encoding, a row is a pointer to a cell:
 * a byte 0 or 1, a big-endian number, or a big-endian i32 size followed by that many bytes. A DATE is the number yyyymmdd.
 * At least 16 bytes past any cell can be read.
 */
export class Column {
  /** If not 0, a u32 per row: its cell, or 0 for NULL. Otherwise the cells lie `stride` apart from `first`. */
  index: usize = 0;
  /** With a stride of 0 the column is constant, and if this is 0 too, all NULL. */
  first: usize = 0;
  stride: i32 = 0;

  /** The row's cell, or 0 for NULL. */
  @inline cell(row: i32): usize {
    return this.index != 0 ? <usize>load<u32>(this.index + ((<usize>row) << 2)) : this.first + <usize>(row * this.stride);
  }

  @inline get isConstant(): bool {
    return this.index == 0 && this.stride == 0;
  }

  setSpaced(first: usize, stride: i32): void {
    this.index = 0;
    this.first = first;
    this.stride = stride;
  }
}

export class Cell {
  @inline static i32(cell: usize): i32 {
    return bswap<i32>(load<i32>(cell));
  }

  @inline static i64(cell: usize): i64 {
    return bswap<i64>(load<i64>(cell));
  }

  @inline static f32(cell: usize): f32 {
    return reinterpret<f32>(Cell.i32(cell));
  }

  @inline static f64(cell: usize): f64 {
    return reinterpret<f64>(Cell.i64(cell));
  }

  @inline static size(cell: usize): i32 {
    return Cell.i32(cell);
  }

  @inline static bytes(cell: usize): usize {
    return cell + 4;
  }
}
