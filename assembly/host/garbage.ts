/** About a megabyte of small objects, taking a call or a trip to the server as one unit. */
const COLLECT_AT_UNITS = 64;
const BYTES_PER_UNIT_SHIFT = 14;

let garbageUnits = 0;
let pagesAtLastCollection = 0;

/** The runtime never collects by itself, which keeps barriers and a shadow stack out of the per-cell paths. */
export function noteGarbage(bytes: i32 = 0): void {
  garbageUnits += 1 + (bytes >> BYTES_PER_UNIT_SHIFT);
}

/** A safe point. Whatever is not reachable from a global is freed, so no caller may hold a temporary object across it. */
export function collectIfDue(): void {
  if (garbageUnits < COLLECT_AT_UNITS && memory.size() == pagesAtLastCollection) return;
  __collect();
  garbageUnits = 0;
  pagesAtLastCollection = memory.size();
}
