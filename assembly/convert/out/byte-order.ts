/** Copies numbers of 1, 4 or 8 bytes, each with its bytes reversed. It reads and writes up to 15 bytes too many. */
export function swapPacked(source: usize, size: i32, count: i32, out: usize): void {
  const bytes = <usize>(size * count);
  if (size == 8) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const two = v128.load(source + at);
      v128.store(out + at, i8x16.shuffle(two, two, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8));
    }
  } else if (size == 4) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const four = v128.load(source + at);
      v128.store(out + at, i8x16.shuffle(four, four, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12));
    }
  } else {
    for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, v128.load(source + at));
  }
}
