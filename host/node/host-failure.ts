import type { HOST_ERRORS } from "../../idl/boundary.ts";

/** A power's failure, which the core gets as a negative result and its text. It is returned, not thrown. */
export class HostFailure {
  constructor(
    readonly code: keyof typeof HOST_ERRORS,
    readonly text: string,
  ) {}
}
