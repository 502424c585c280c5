import { readFile } from "node:fs/promises";
import { MAX_MEMORY_PAGES } from "../host.ts";
import { encodeNumber, rewriteSections } from "../wasm-sections.ts";

const MEMORY_SECTION = 5;
const HAS_MAXIMUM = 1;
const PAGES_PER_MIB = 16;
const MIN_MIB = 16;
/** The compiled package lies beside the core, in build/. */
const CORE = new URL(import.meta.url.endsWith(".ts") ? "../../../build/core.wasm" : "../../../../core.wasm", import.meta.url);

const modules = new Map<number, Promise<WebAssembly.Module>>();

export function memoryPagesOf(memoryMiB: number = MAX_MEMORY_PAGES / PAGES_PER_MIB): number {
  const pages = memoryMiB * PAGES_PER_MIB;
  if (Number.isInteger(memoryMiB) && memoryMiB >= MIN_MIB && pages <= MAX_MEMORY_PAGES) return pages;
  throw new RangeError(`memoryMiB takes a whole number from ${MIN_MIB} to ${MAX_MEMORY_PAGES / PAGES_PER_MIB}, not ${memoryMiB}`);
}

/** JavaScript cannot limit a memory that a module makes itself, so the limit is written into the module. */
async function compile(limitPages: number): Promise<WebAssembly.Module> {
  const limited = rewriteSections(await readFile(CORE), (id, section) => {
    if (id !== MEMORY_SECTION) return section.bytes;
    const [count, , initialPages] = [section.number(), section.number(), section.number()];
    return Uint8Array.of(count, HAS_MAXIMUM, ...encodeNumber(initialPages), ...encodeNumber(limitPages));
  });
  return WebAssembly.compile(limited);
}

export function coreModule(limitPages: number): Promise<WebAssembly.Module> {
  if (!modules.has(limitPages)) modules.set(limitPages, compile(limitPages));
  return modules.get(limitPages)!;
}
