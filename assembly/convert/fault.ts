/** Why a value could not be converted, or what it lost. Each is made once, so that a conversion allocates nothing. */
export class Fault {
  constructor(
    readonly sqlState: string,
    readonly message: string,
  ) {}

  get isWarning(): bool {
    return this.sqlState.startsWith("01");
  }
}

/** Receives the faults of a block conversion. `slot` counts the rowset's rows from 0. */
export abstract class FaultSink {
  abstract report(slot: i32, fault: Fault): void;
}
