import { SchemaColumn, TableSchema } from "../meaning/schema";
import { Node } from "../syntax/node";
import { quoteName } from "../syntax/quoting";
import { ComposedSql } from "../write/composed-sql";

export class Assignment {
  constructor(
    readonly column: SchemaColumn,
    /** Null if it is computed from the row, as the next column of the lookup. */
    readonly value: Node | null,
  ) {}
}

/** An UPDATE or DELETE by key: the row is looked up with the whole WHERE, and what to write follows from it. */
export class RowEdit {
  readonly lookup: ComposedSql;
  readonly assignments: Assignment[] = [];
  /** The lookup's first columns. */
  readonly readColumns: SchemaColumn[];

  constructor(
    /** As the server reads it. */
    readonly table: string,
    readonly schema: TableSchema,
    readonly isDelete: bool,
    readonly isTableModel: bool,
  ) {
    this.lookup = new ComposedSql(isTableModel);
    this.readColumns = isDelete ? schema.columns.filter((column: SchemaColumn): bool => column.isKey) : schema.columns;
  }

  /** As the planner reads it. */
  get tableForm(): string {
    return this.isTableModel ? this.table : quoteName(this.schema.device, false);
  }
}
