import * as assert from "uvu/assert";
import { type Driver, odbc, OdbcError } from "../driver.ts";

/** Many generated runs. Their outcomes are counted, since a generator that is refused at the door proves nothing. */
export class Campaign {
  readonly counts = new Map<string, number>();
  /** What a failure shows of the present run. */
  input: unknown = "";
  private runs = 0;

  constructor(
    private readonly name: string,
    private readonly driver: Driver,
  ) {}

  /** Memory never shrinks, so the cap holds at every moment, however many the runs. */
  run(runs: number, action: (run: number) => void, maxCoreBytes = 5 << 20): this {
    for (let run = 0; run < runs; run++, this.runs++) {
      try {
        action(run);
      } catch (error) {
        console.log(`Run ${run} of ${this.name} failed, with ${JSON.stringify(this.input, null, 1)}`);
        throw error;
      }
      this.driver.log.length = this.driver.server.requests.length = 0;
    }
    const bytes = this.driver.host.coreMemoryBytes;
    assert.ok(bytes <= maxCoreBytes, `The core took ${bytes} bytes for ${this.name}`);
    console.log(`${this.name}: ${runs} runs, ${this.counts.size} kinds of outcome, ${bytes >> 10} KiB of core memory`);
    return this;
  }

  count(outcome: string): void {
    this.counts.set(outcome, (this.counts.get(outcome) ?? 0) + 1);
  }

  /** Counts "success", or the SQLSTATE and the message without its numbers. Anything but an explained SQL_ERROR is thrown on. */
  attempt(action: () => unknown): boolean {
    try {
      action();
      this.count("success");
      return true;
    } catch (error) {
      if (!(error instanceof OdbcError) || error.result !== odbc.SQL_ERROR || !error.state) throw error;
      this.count(`${error.state} ${error.diagnostics[0].message.replace(/\d+/g, "N").slice(0, 200)}`);
      return false;
    }
  }

  /** At least this share of the runs had each outcome, or with 0 a single one. */
  expect(share: number, ...outcomes: (string | RegExp)[]): this {
    const seen = (wanted: string | RegExp) =>
      [...this.counts].reduce((sum, [outcome, count]) => sum + (outcome.match(wanted) ? count : 0), 0);
    const rare = outcomes.filter((wanted) => seen(wanted) < Math.max(1, share * this.runs));
    assert.ok(rare.length === 0, `Too rare in ${this.name}: ${rare.map((wanted) => `${wanted} (${seen(wanted)})`).join(", ")}`);
    return this;
  }
}
