import { mkdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { makeIfStale } from "../system/files.ts";
import { BUILD, ROOT } from "../system/paths.ts";
import { ensurePython, pythonPath } from "./python.ts";
import { capture, progress } from "../system/run.ts";
import type { Address } from "../server/server.ts";
import { ensurePackages } from "../system/system-packages.ts";
import { DSN } from "./unixodbc.ts";

export interface Example {
  /** Installs what it needs and compiles it. */
  prepare(): void;
  /** A connection string follows it. */
  readonly command: readonly string[];
}

const example = (name: string): string => join(ROOT, "examples", name);
const CPP_PROGRAM = join(BUILD, "examples", "reference");
const CSHARP_PROGRAM = join(BUILD, "examples", "Reference.exe");

function compile(source: string, program: string, compiler: string, options: readonly string[]): void {
  makeIfStale(program, [source], () => {
    progress(`Compiling ${relative(ROOT, source)}`);
    mkdirSync(dirname(program), { recursive: true });
    capture(compiler, [source, ...options]);
  });
}

export function ensureMono(): void {
  ensurePackages(["mono-mcs", "mono-runtime", "libmono-system-data4.0-cil"]);
}

export function compileCSharp(source: string, program: string): void {
  ensureMono();
  compile(source, program, "mcs", ["-warnaserror", "-r:System.Data.dll", `-out:${program}`]);
}

/** The reference scenario, in each language. */
export const EXAMPLES = {
  "C++": {
    prepare(): void {
      ensurePackages(["g++", "unixodbc-dev"]);
      compile(example("reference.cpp"), CPP_PROGRAM, "g++", [
        "-std=c++17",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-lodbc",
        "-o",
        CPP_PROGRAM,
      ]);
    },
    command: [CPP_PROGRAM],
  },
  "C#": {
    prepare: (): void => compileCSharp(example("Reference.cs"), CSHARP_PROGRAM),
    command: ["mono", CSHARP_PROGRAM],
  },
  Python: { prepare: (): void => ensurePython(), command: [pythonPath(), example("reference.py")] },
} satisfies Record<string, Example>;

/** The port comes from the DSN. */
export function referenceConnection({ host }: Address): string {
  return `DSN=${DSN};Server=${host};UID=root;PWD=root;Database=test;loglevel=4`;
}
