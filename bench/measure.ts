import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesBelow, makeIfStale } from "../scripts/lib/files.ts";
import { BUILD, ROOT } from "../scripts/lib/paths.ts";
import { capture } from "../scripts/lib/run.ts";
import type { Address } from "../scripts/lib/server.ts";
import { ensurePackages } from "../scripts/lib/system-packages.ts";
import { DSN, odbcEnvironment } from "../scripts/lib/unixodbc.ts";

/** What a contender prints, as JSON. */
export interface Measurement {
  rows: number;
  wallSeconds: number;
  cpuSeconds: number;
  peakAboveIdleKiB: number;
  /** From those that decode the rows. bench/table.h defines it. */
  checksum?: string;
}

/** A program, in any language, that takes the number of rows as its last argument. */
export interface Contender {
  readonly name: string;
  readonly command: readonly string[];
  readonly rows: number;
}

const PROGRAM = join(BUILD, "bench", "bench");
const WARM_UP_ROUNDS = 3;
export const ROUNDS = 7;

export function buildBenchProgram(): void {
  ensurePackages(["gcc", "libc6-dev", "unixodbc-dev"]);
  const sources = filesBelow(join(ROOT, "bench")).filter((file) => /\.[ch]$/.test(file));
  makeIfStale(PROGRAM, sources, () => {
    mkdirSync(dirname(PROGRAM), { recursive: true });
    const units = sources.filter((file) => file.endsWith(".c"));
    capture("gcc", ["-O2", "-Wall", "-Wextra", "-Werror", ...units, "-lodbc", "-o", PROGRAM]);
  });
}

/** One of the WORKS of bench/main.c. */
export function inC(work: string, rows: number, name: string = work): Contender {
  return { name, command: [PROGRAM, work], rows };
}

export class Bench {
  private readonly env: NodeJS.ProcessEnv;
  private readonly checksums = new Map<number, string | undefined>();

  constructor(server: Address) {
    const settings = { BENCH_HOST: server.host, BENCH_PORT: String(server.port), BENCH_CONNECTION: `DSN=${DSN}` };
    this.env = { ...odbcEnvironment(server), ...settings };
  }

  /** Runs a contender once, and throws unless it saw the right rows. */
  run(contender: Contender): Measurement {
    const { name, rows } = contender;
    const measurement = this.spawn(contender);
    if (measurement.rows !== rows) throw new Error(`"${name}" saw ${measurement.rows} rows, not ${rows}`);
    if (measurement.checksum !== undefined && measurement.checksum !== this.checksum(rows)) {
      throw new Error(`"${name}" gave the checksum ${measurement.checksum}, not ${this.checksum(rows)}`);
    }
    return measurement;
  }

  /** The contenders take turns, so that a change in the machine's load reaches them all. */
  runInTurns(contenders: readonly Contender[]): Map<Contender, Measurement[]> {
    const rounds = Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, () => contenders.map((contender) => this.run(contender)));
    return new Map(contenders.map((contender, i) => [contender, rounds.slice(WARM_UP_ROUNDS).map((round) => round[i])]));
  }

  checksum(rows: number): string | undefined {
    if (!this.checksums.has(rows)) this.checksums.set(rows, this.spawn(inC("compute-checksum", rows)).checksum);
    return this.checksums.get(rows);
  }

  private spawn({ command: [program, ...args], rows }: Contender): Measurement {
    return JSON.parse(capture(program, [...args, String(rows)], { env: this.env }));
  }
}
