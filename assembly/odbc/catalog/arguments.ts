import { AppPointer } from "../../host/app";
import { Statement } from "../handles/statement";
import { NULL_POINTER } from "../../convert/states";
import { NameReader } from "../text/text-in";

/** Reads the arguments of one catalog call. Only the first fault is reported, and it sets `hasFailed`. */
export class CatalogArguments extends NameReader {
  constructor(private readonly statement: Statement) {
    super(statement);
  }

  check(isValid: bool, sqlState: string, message: string): void {
    if (isValid || this.hasFailed) return;
    this.statement.fail(sqlState, message);
    this.hasFailed = true;
  }

  /** A name or a pattern that may be null, unless SQL_ATTR_METADATA_ID makes it an identifier. */
  optional(address: AppPointer, length: i32, kind: string): string | null {
    const isAllowed = address != 0 || !this.statement.options.metadataId;
    this.check(isAllowed, NULL_POINTER, `The pointer to the ${kind}'s name is null, and SQL_ATTR_METADATA_ID is on`);
    return this.read(address, length, `the ${kind}'s name`);
  }

  /** "" after a fault. */
  table(address: AppPointer, length: i32): string {
    this.check(address != 0, NULL_POINTER, "The pointer to the table's name is null");
    const name = this.optional(address, length, "table");
    return name === null ? "" : name;
  }
}
