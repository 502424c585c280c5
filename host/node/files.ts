import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { HostFailure } from "./host-failure.ts";
import type { Powers } from "./powers.ts";

function readRegularFile(path: string, maxBytes: number): Uint8Array | number | HostFailure {
  // Opening a pipe would otherwise wait for its writer.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const facts = fstatSync(descriptor);
    if (!facts.isFile()) return new HostFailure("HOST_FAILED", "Not a regular file");
    if (facts.size > maxBytes) return facts.size;
    const bytes = new Uint8Array(facts.size);
    let size = 0;
    for (let count; size < bytes.length && (count = readSync(descriptor, bytes.subarray(size))) > 0;) size += count;
    return bytes.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

/** The power to read those of the machine's files that `allows` accepts. It gets the path as the user wrote it, `..` and all. */
export function systemFiles(allows: (path: string) => boolean): NonNullable<Powers["files"]> {
  return (path, maxBytes) => {
    if (!allows(path)) return new HostFailure("HOST_DENIED", "the host has not granted that file");
    try {
      return readRegularFile(path, maxBytes);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      return new HostFailure(code === "ENOENT" ? "HOST_NOT_FOUND" : "HOST_FAILED", message);
    }
  };
}
