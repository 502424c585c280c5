import type { ColumnInfo, Description, WireBatch } from "../worker/messages.ts";
import { abortError } from "./errors.ts";
import type { Link } from "./link.ts";
import { withUniqueNames } from "./results.ts";

/** A statement that has run. */
export class Cursor {
  readonly columns: ColumnInfo[];
  /** Of a statement without a result. */
  readonly rowCount: number;

  constructor(
    private readonly link: Link,
    private readonly description: Description,
    private readonly signal?: AbortSignal,
  ) {
    this.columns = withUniqueNames(description.columns);
    this.rowCount = description.rowCount;
  }

  /** Stays one batch ahead of its reader. However the reading ends, the statement is freed. */
  async *batches(): AsyncGenerator<WireBatch> {
    if (this.columns.length === 0) return;
    const { link, signal } = this;
    const { statement } = this.description;
    const leaving = new AbortController();
    const stop = (): void => leaving.abort(signal?.reason);
    const fetch = (): Promise<WireBatch> => {
      const coming = link.ask("fetch", [statement], leaving.signal);
      // Its reader may be busy with the batch before, or gone.
      coming.catch(() => {});
      return coming;
    };
    let next: Promise<WireBatch> | undefined;
    try {
      signal?.addEventListener("abort", stop);
      for (next = fetch(); next;) {
        if (signal?.aborted) throw abortError(signal);
        const batch: WireBatch = await next;
        next = batch.isLast ? undefined : fetch();
        yield batch;
      }
    } finally {
      signal?.removeEventListener("abort", stop);
      stop();
      // A failure here would hide the one that ended the reading, and a closed connection has freed everything.
      if (next) await link.ask("free", [statement]).catch(() => {});
    }
  }
}
