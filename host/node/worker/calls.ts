import * as odbc from "../../../idl/odbc-constants.ts";
import { bindingOf, type Argument, type FunctionName } from "../bindings.ts";
import type { Host } from "../host.ts";
import type { Diagnostic } from "./messages.ts";

const MESSAGE_UNITS = 8192;

/** An ODBC call has returned an error. */
export class Refusal extends Error {
  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics[0]?.message);
  }
}

/** A string stands for two arguments, as UTF-16: its address and its length. An array is lent for the call. */
type Value = Argument | string | ArrayBufferView;

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export function wideText(units: Uint16Array): string {
  return Buffer.from(units.buffer, units.byteOffset, 2 * units.indexOf(0)).toString("utf16le");
}

/** An ODBC handle whose calls throw their errors. */
export class Handle {
  /** Of every call since the last taker emptied it. A connection's handles share it. */
  readonly warnings: Diagnostic[];

  constructor(
    readonly host: Host,
    private readonly type: number = 0,
    readonly id: number = odbc.SQL_NULL_HANDLE,
    parent?: Handle,
  ) {
    this.warnings = parent?.warnings ?? [];
  }

  /** Puts this handle first, and returns the SQLRETURN. */
  call(name: FunctionName, ...values: Value[]): number {
    return this.check(this.attempt(name, ...this.leading(name), ...values));
  }

  allocate(type: number): Handle {
    const id = new Int32Array(2);
    this.check(this.attempt("SQLAllocHandle", type, this.id, id));
    return new Handle(this.host, type, id[0], this);
  }

  private leading(name: FunctionName): number[] {
    return bindingOf(name).row.parameters[0].name === "handleType" ? [this.type, this.id] : [this.id];
  }

  private attempt(name: FunctionName, ...values: Value[]): number {
    const lent: bigint[] = [];
    const lend = (bytes: Uint8Array): bigint => lent[lent.push(this.host.memory.lend(bytes)) - 1];
    const wire = values.flatMap((value): Argument[] => {
      if (typeof value === "string") return [lend(Buffer.from(value, "utf16le")), value.length];
      return [typeof value === "object" ? lend(bytesOf(value)) : value];
    });
    try {
      return this.host.call(name, ...wire);
    } finally {
      lent.forEach((address) => this.host.memory.free(address));
    }
  }

  private check(result: number): number {
    if (result === odbc.SQL_INVALID_HANDLE)
      throw new Refusal([{ sqlState: "08S01", nativeCode: 0, message: "The connection is broken" }]);
    if (result === odbc.SQL_ERROR) throw new Refusal(this.diagnostics());
    if (result === odbc.SQL_SUCCESS_WITH_INFO) this.warnings.push(...this.diagnostics());
    return result;
  }

  private diagnostics(): Diagnostic[] {
    const [state, native, message] = [new Uint16Array(6), new Int32Array(1), new Uint16Array(MESSAGE_UNITS)];
    const records: Diagnostic[] = [];
    for (;;) {
      const record = [this.type, this.id, records.length + 1];
      if (this.attempt("SQLGetDiagRecW", ...record, state, native, message, MESSAGE_UNITS, 0) !== odbc.SQL_SUCCESS)
        return records;
      const row = new Int32Array(2);
      if (this.type === odbc.SQL_HANDLE_STMT) this.attempt("SQLGetDiagFieldW", ...record, odbc.SQL_DIAG_ROW_NUMBER, row, 0, 0);
      // The names in brackets tell apart the parts of an ODBC stack, and here there is only one.
      const text = wideText(message).replace(/^(\[[\w ]+\])+/, "");
      records.push({ sqlState: wideText(state), nativeCode: native[0], message: text, ...(row[0] > 0 && { row: row[0] - 1 }) });
    }
  }
}
