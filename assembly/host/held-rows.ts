/** Leaves room below the core's limit of 1 GiB for a largest reply. */
const MAX_HELD_BYTES: i64 = 704 * 1024 * 1024;

/** The memory in which scrollable cursors, sorts and groupings keep rows. They all share one limit. */
export class HeldRows {
  static bytes: i64 = 0;

  static get areOverLimit(): bool {
    return HeldRows.bytes > MAX_HELD_BYTES;
  }
}
