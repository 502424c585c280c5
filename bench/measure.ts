import { capture } from "../scripts/system/run.ts";
import type { Address } from "../scripts/server/server.ts";
import { DSN, odbcEnvironment } from "../scripts/testing/unixodbc.ts";
import { inC, type Contender } from "./contenders.ts";

/** What a contender prints, as JSON. */
export interface Measurement {
  rows: number;
  wallSeconds: number;
  cpuSeconds: number;
  peakAboveIdleKiB?: number;
  /** From those that decode the rows. table.h defines it. */
  checksum?: string;
}

const WARM_UP_ROUNDS = 3;
export const ROUNDS = 15;
const ROUNDS_BESIDE_A_SLOW_PEER = 5;

export class Bench {
  readonly env: NodeJS.ProcessEnv;
  private readonly checksums = new Map<string, string | undefined>();

  constructor(server: Address) {
    const settings = { BENCH_HOST: server.host, BENCH_PORT: String(server.port), BENCH_CONNECTION: `DSN=${DSN}` };
    this.env = { ...odbcEnvironment(server), ...settings };
  }

  /** Runs a contender once, and throws unless it saw the right rows. */
  run(contender: Contender): Measurement {
    const { name, rows } = contender;
    const measurement = this.spawn(contender);
    if (measurement.rows !== rows) throw new Error(`"${name}" saw ${measurement.rows} rows, not ${rows}`);
    if (measurement.checksum !== undefined && measurement.checksum !== this.checksumFor(contender)) {
      throw new Error(`"${name}" gave the checksum ${measurement.checksum}, not ${this.checksumFor(contender)}`);
    }
    return measurement;
  }

  /** The contenders take turns, so that a change in the machine's load reaches them all. */
  runInTurns(contenders: readonly Contender[]): Measurement[][] {
    const results = contenders.map((): Measurement[] => []);
    const rounds = contenders.some((contender) => contender.rounds !== undefined) ? ROUNDS_BESIDE_A_SLOW_PEER : ROUNDS;
    for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
      contenders.forEach((contender, i) => {
        if (contender.rounds !== undefined && (round < 0 || round >= contender.rounds)) return;
        const measurement = this.run(contender);
        if (round >= 0) results[i].push(measurement);
      });
    }
    return results;
  }

  private checksumFor({ rows, env = {} }: Contender): string | undefined {
    const key = `${rows} ${env.BENCH_TABLE} ${env.BENCH_WIDE}`;
    if (!this.checksums.has(key)) this.checksums.set(key, this.spawn(inC("compute-checksum", rows, env)).checksum);
    return this.checksums.get(key);
  }

  private spawn({ command: [program, ...args], rows, env }: Contender): Measurement {
    const lines = capture(program, [...args, String(rows)], { env: { ...this.env, ...env } })
      .trim()
      .split("\n");
    return JSON.parse(lines[lines.length - 1]);
  }
}
