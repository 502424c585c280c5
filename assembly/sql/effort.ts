import { Fault } from "../convert/fault";

const MAX_EFFORT_BYTES: i64 = 128 * 1024 * 1024;

/**
 * Bounds the objects that one translation makes, since nothing is collected meanwhile. Once it is spent every scanner is at its
 * end and every rewriter stops, so each step winds up without a check of its own.
 */
export class Effort {
  static isSpent: bool = false;
  private static leftBytes: i64 = i64.MAX_VALUE;

  static begin(): void {
    Effort.leftBytes = MAX_EFFORT_BYTES;
  }

  /** Says whether the work may go on. */
  static spend(bytes: i64): bool {
    Effort.leftBytes -= bytes;
    Effort.isSpent = Effort.leftBytes < 0;
    return !Effort.isSpent;
  }

  /** After a fault, what the translation made is worthless. */
  static end(): Fault | null {
    const wasSpent = Effort.isSpent;
    Effort.isSpent = false;
    Effort.leftBytes = i64.MAX_VALUE;
    if (!wasSpent) return null;
    return new Fault("42000", "The statement has too much to rewrite for the limit of 128 MiB of working memory; split it");
  }
}
