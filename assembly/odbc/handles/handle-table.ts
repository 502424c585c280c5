import { HANDLE_INSTANCE_SHIFT } from "../../../build/generated/core/host";
import { noteGarbage } from "../../host/garbage";
import { Handle } from "./handle";

/** A handle's low bits. A statement's own descriptors share its slot. */
export const enum HandleKind {
  Environment,
  Connection,
  Statement,
  Descriptor,
  AppRows,
  AppParameters,
  ImplementationRows,
  ImplementationParameters,
}

const KIND_BITS = 3;
const KIND_MASK = (1 << KIND_BITS) - 1;
export const MAX_HANDLES = 1 << (HANDLE_INSTANCE_SHIFT - KIND_BITS);
/** A freed slot rests until the table is this long, so that a stale handle seldom names a new object. */
const RESTING_SLOTS = 256;

/** A handle is a number: the instance's id, a slot and a kind. So a wrong or stale one is found out, never followed. */
export class HandleTable {
  static instanceId: i32 = 0;
  private static readonly slots: Array<Handle | null> = [];
  private static lastSlot: i32 = -1;

  @inline static kindOf(id: i32): HandleKind {
    return id & KIND_MASK;
  }

  @inline static withKind(id: i32, kind: HandleKind): i32 {
    return (id & ~KIND_MASK) | kind;
  }

  @inline static slotOf(id: i32): i32 {
    return (id >> KIND_BITS) & (MAX_HANDLES - 1);
  }

  static isLocal(id: i32): bool {
    return id >> HANDLE_INSTANCE_SHIFT == HandleTable.instanceId;
  }

  @inline static occupantOf(id: i32): Handle | null {
    const slot = HandleTable.slotOf(id);
    return slot < HandleTable.slots.length ? unchecked(HandleTable.slots[slot]) : null;
  }

  /** Gives the handle its id, or returns false if the table is full. */
  static add(handle: Handle, kind: HandleKind): bool {
    const slots = HandleTable.slots;
    let slot = slots.length;
    for (let step = 1; slots.length >= RESTING_SLOTS && step <= slots.length && slot == slots.length; step++) {
      const candidate = (HandleTable.lastSlot + step) % slots.length;
      if (slots[candidate] === null) slot = candidate;
    }
    if (slot == MAX_HANDLES) return false;
    HandleTable.lastSlot = slot;
    HandleTable.put(handle, (HandleTable.instanceId << HANDLE_INSTANCE_SHIFT) | (slot << KIND_BITS) | kind);
    return true;
  }

  static put(handle: Handle, id: i32): void {
    const slots = HandleTable.slots;
    while (slots.length <= HandleTable.slotOf(id)) slots.push(null);
    handle.id = id;
    slots[HandleTable.slotOf(id)] = handle;
  }

  static remove(handle: Handle): void {
    HandleTable.slots[HandleTable.slotOf(handle.id)] = null;
    noteGarbage();
  }

  static count(kind: HandleKind): i32 {
    let count = 0;
    for (let i = 0; i < HandleTable.slots.length; i++) {
      const handle = HandleTable.slots[i];
      if (handle !== null && HandleTable.kindOf(handle.id) == kind) count++;
    }
    return count;
  }
}
