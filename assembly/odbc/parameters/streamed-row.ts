import { Descriptor } from "../handles/descriptor";
import { HandleKind } from "../handles/handle-table";
import { Statement } from "../handles/statement";
import { Batch } from "./batch";
import { ParameterRows } from "./parameter-rows";

/** A change to either pointer does not count as a revision. */
function isPlain(descriptor: Descriptor): bool {
  return (descriptor.bindOffsetPointer | descriptor.statusArray) == 0;
}

/** What one execution of a stream worked out from the bindings and the table, for the next to use. */
export class StreamedRow {
  private readonly descriptor: Descriptor;
  private readonly revision: i32;
  private readonly declaredRevision: i32;
  private readonly schemaRevision: i32;

  private constructor(
    readonly rows: ParameterRows,
    readonly batches: Batch[],
  ) {
    const statement = rows.statement;
    const descriptor = statement.descriptor(HandleKind.AppParameters);
    this.descriptor = descriptor;
    this.revision = descriptor.revision;
    this.declaredRevision = statement.descriptor(HandleKind.ImplementationParameters).revision;
    this.schemaRevision = statement.connection.schemas.revision;
  }

  static keep(rows: ParameterRows, batches: Batch[]): void {
    const isKept = batches.length > 0 && isPlain(rows.statement.descriptor(HandleKind.AppParameters));
    rows.statement.insertStream.kept = isKept ? new StreamedRow(rows, batches) : null;
  }

  /** Null unless a new execution would work out the same. */
  static keptBy(statement: Statement): StreamedRow | null {
    const kept = changetype<StreamedRow | null>(statement.insertStream.kept);
    if (kept === null || statement.insertStream.isLookDue) return null;
    const descriptor = statement.descriptor(HandleKind.AppParameters);
    const isBoundAsBefore =
      descriptor === kept.descriptor &&
      descriptor.revision == kept.revision &&
      isPlain(descriptor) &&
      statement.descriptor(HandleKind.ImplementationParameters).revision == kept.declaredRevision;
    return isBoundAsBefore && statement.connection.schemas.revision == kept.schemaRevision ? kept : null;
  }
}
