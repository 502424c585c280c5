import type { Diagnostic } from "../worker/messages.ts";

/** Has the fields of the call's first diagnostic. docs/reference/errors.md lists the SQLSTATEs. */
export class OdbcError extends Error implements Diagnostic {
  override name = "OdbcError";
  readonly sqlState: string;
  readonly nativeCode: number;
  /** For an insert: the index of the row at fault, where one is known. */
  row?: number;

  constructor(
    readonly diagnostics: readonly Diagnostic[],
    options?: ErrorOptions,
  ) {
    super(diagnostics.map(({ message }) => message).join("\n"), options);
    this.sqlState = diagnostics[0].sqlState;
    this.nativeCode = diagnostics[0].nativeCode;
  }
}

export function errorOf(sqlState: string, message: string, cause?: unknown): OdbcError {
  return new OdbcError([{ sqlState, nativeCode: 0, message }], cause === undefined ? {} : { cause });
}

/** Named as Node's own functions name theirs. */
export function abortError(signal: AbortSignal): OdbcError {
  return Object.assign(errorOf("HY008", "The operation was cancelled", signal.reason), { name: "AbortError" });
}
