import { Cell } from "../iotdb/results/column";
import { DataType } from "../iotdb/data-type";
import { Node } from "../sql/syntax/node";
import { Arena } from "../sql/values/arena";
import { Row } from "../sql/values/evaluator";
import { compareAlike, hashValue, isBytesType, mixHash } from "../sql/values/types";

export function typesOf(nodes: Node[]): StaticArray<DataType> {
  const types = new StaticArray<DataType>(nodes.length);
  for (let i = 0; i < nodes.length; i++) types[i] = nodes[i].type;
  return types;
}

/** How rows of these types are kept: 8 bytes for each value, a byte for each NULL, and then room for the keeper's own use. */
export class Records {
  /** Where the keeper's bytes start. */
  readonly extraOffset: usize;
  arena: Arena = new Arena();

  constructor(
    readonly types: StaticArray<DataType>,
    private readonly extraBytes: i32 = 0,
  ) {
    this.extraOffset = (<usize>types.length * 9 + 7) & ~7;
  }

  @inline valueAt(record: usize, slot: i32): i64 {
    return load<i64>(record + <usize>slot * 8);
  }

  @inline isNullAt(record: usize, slot: i32): bool {
    return load<bool>(record + <usize>(this.types.length * 8 + slot));
  }

  /** Copies the row with its texts. The keeper's bytes are 0. */
  keep(row: Row): usize {
    const types = this.types;
    const record = this.arena.allocate(max(<i32>this.extraOffset + this.extraBytes, 8));
    memory.fill(record + this.extraOffset, 0, this.extraBytes);
    for (let i = 0; i < types.length; i++) {
      const isNull = unchecked(row.nulls[i]);
      const value = unchecked(row.values[i]);
      const isCell = !isNull && isBytesType(unchecked(types[i]));
      store<i64>(
        record + <usize>i * 8,
        isCell ? <i64>this.arena.cellOf(Cell.bytes(<usize>value), Cell.size(<usize>value)) : value,
      );
      store<bool>(record + <usize>(types.length * 8 + i), isNull);
    }
    return record;
  }

  load(record: usize, row: Row): void {
    for (let i = 0; i < this.types.length; i++) row.set(i, this.valueAt(record, i), this.isNullAt(record, i));
  }

  hashOf(row: Row): u32 {
    const types = this.types;
    let hash: u64 = 0;
    for (let i = 0; i < types.length; i++)
      hash = unchecked(row.nulls[i]) ? mixHash(hash, 1) : hashValue(hash, unchecked(types[i]), unchecked(row.values[i]));
    return <u32>mixHash(hash, 0);
  }

  /** NULL is the same as NULL here. */
  holds(record: usize, row: Row): bool {
    const types = this.types;
    for (let i = 0; i < types.length; i++) {
      const isNull = unchecked(row.nulls[i]);
      if (isNull != this.isNullAt(record, i)) return false;
      if (!isNull && compareAlike(unchecked(types[i]), this.valueAt(record, i), unchecked(row.values[i])) != 0) return false;
    }
    return true;
  }
}

const FIRST_PLACES = 16;

/** Different rows, each kept once. */
export class RecordSet extends Records {
  /** In the order in which they came. */
  readonly list: usize[] = [];
  /** Set by `add`. */
  isNew: bool = false;
  /** A hash above a record, or 0 for a free place. */
  private places: StaticArray<u64> = new StaticArray<u64>(FIRST_PLACES);

  /** With what its tables take while they grow. */
  get heldBytes(): i64 {
    return this.arena.heldBytes + <i64>this.places.length * 24 + <i64>this.list.length * 12;
  }

  add(row: Row): usize {
    const hash = this.hashOf(row);
    const places = this.places;
    const mask = places.length - 1;
    let place = hash & mask;
    for (let entry = unchecked(places[place]); entry != 0; entry = unchecked(places[(place = (place + 1) & mask)])) {
      if (<u32>(entry >> 32) != hash || !this.holds(<usize>entry, row)) continue;
      this.isNew = false;
      return <usize>entry;
    }
    const record = this.keep(row);
    places[place] = ((<u64>hash) << 32) | record;
    this.isNew = true;
    if (this.list.push(record) * 4 > places.length * 3) this.grow();
    return record;
  }

  private grow(): void {
    const old = this.places;
    const places = new StaticArray<u64>(old.length * 2);
    const mask = places.length - 1;
    for (let i = 0; i < old.length; i++) {
      const entry = unchecked(old[i]);
      let place = (<i32>(entry >> 32)) & mask;
      while (entry != 0 && unchecked(places[place]) != 0) place = (place + 1) & mask;
      if (entry != 0) unchecked((places[place] = entry));
    }
    this.places = places;
  }
}
