import { CHORE_FLAG_OFFSET } from "../../build/generated/core/host";
import { COPY_LIST } from "../host/app";

/** How often chores want a turn. */
export const CHORE_PERIOD_MS = 20;

/** Work that outlasts the call that began it. */
export abstract class Chore {
  isOver: bool = false;

  /** Does what needs no waiting. Only opening a socket may wait, for no longer than `limitMs`, which may be WAIT_FOREVER. */
  abstract step(limitMs: i32): void;
}

/** The core has no thread, so chores get their turns while any call waits for a server, and from a host that heeds the flag. */
export class Chores {
  private static pending: Chore[] = [];
  private static isStepping: bool = false;

  /** False within a chore, whose own waits give no turns. */
  @inline static get areDue(): bool {
    return load<i32>(COPY_LIST, CHORE_FLAG_OFFSET) != 0 && !Chores.isStepping;
  }

  static add(chore: Chore): void {
    Chores.pending.push(chore);
    store<i32>(COPY_LIST, 1, CHORE_FLAG_OFFSET);
  }

  static step(limitMs: i32): void {
    if (!Chores.areDue) return;
    Chores.isStepping = true;
    for (let i = 0; i < Chores.pending.length; i++) Chores.pending[i].step(limitMs);
    Chores.isStepping = false;
    Chores.pending = Chores.pending.filter((chore: Chore): bool => !chore.isOver);
    store<i32>(COPY_LIST, i32(Chores.pending.length > 0), CHORE_FLAG_OFFSET);
  }
}
