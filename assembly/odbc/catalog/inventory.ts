import { noteGarbage } from "../../host/garbage";
import { Appetite } from "../../iotdb/session/bare-session";
import { DataType } from "../../iotdb/data-type";
import { Cause, Failure } from "../../iotdb/failure";
import { Patience } from "../../iotdb/patience";
import { Query } from "../../iotdb/session/query";
import { RowReader } from "../../iotdb/session/row-reader";
import { Session } from "../../iotdb/session/session";
import { compareNames } from "../../sql/syntax/path";
import { NameFilter } from "./name-filter";

/** ODBC's order needs a whole list in memory. */
const MAX_LISTED_ROWS = 1_000_000;
const GARBAGE_BYTES_PER_ROW = 400;

export const enum ColumnRole {
  Time,
  Tag,
  /** A field, an attribute or a measurement. */
  Value,
}

export class CatalogColumn {
  constructor(
    readonly name: string,
    readonly type: DataType,
    readonly role: ColumnRole,
    readonly remarks: string,
  ) {}

  get isNullable(): bool {
    return this.role != ColumnRole.Time;
  }
}

export class CatalogTable {
  /** In the order of `SELECT *`. Empty unless columns were asked for. */
  readonly columns: CatalogColumn[] = [];
  isView: bool = false;

  constructor(
    public catalog: string,
    public name: string,
    readonly remarks: string,
  ) {}

  /** The time and the tags. A system table without a time has no key. */
  get key(): CatalogColumn[] {
    if (!this.columns.some((column: CatalogColumn): bool => column.role == ColumnRole.Time)) return [];
    return this.columns.filter((column: CatalogColumn): bool => column.role != ColumnRole.Value);
  }
}

/** Only a list without columns tells views apart, and only there does ODBC sort by type. */
function inListedOrder(a: CatalogTable, b: CatalogTable): i32 {
  if (a.isView != b.isView) return i32(a.isView) - i32(b.isView);
  return a.catalog == b.catalog ? compareNames(a.name, b.name) : compareNames(a.catalog, b.catalog);
}

/** Asks the server what it holds, in one model's terms. After a failure its lists are incomplete. */
export abstract class Inventory {
  failure: Failure | null = null;
  private query: Query | null = null;
  private rowsRead: i32 = 0;

  constructor(
    private readonly session: Session,
    private readonly patience: Patience,
  ) {}

  catalogs(): string[] {
    const names: string[] = [];
    const list = this.ask("SHOW DATABASES");
    const database = list.require("database");
    while (this.next(list)) names.push(list.text(database));
    return names.sort(compareNames);
  }

  tables(catalog: NameFilter, table: NameFilter, withColumns: bool): CatalogTable[] {
    return this.findTables(catalog, table, withColumns).sort(inListedOrder);
  }

  protected abstract findTables(catalog: NameFilter, table: NameFilter, withColumns: bool): CatalogTable[];

  /** Only while there is no failure. Read the answer to its end with `next`. */
  protected ask(sql: string): RowReader {
    const query = this.session.executeText(sql, this.patience, Appetite.AllRows);
    this.query = query;
    return new RowReader(query);
  }

  protected next(list: RowReader): bool {
    if (this.rowsRead == MAX_LISTED_ROWS) {
      const message = `The server's list is over the limit of ${MAX_LISTED_ROWS} rows: ask for one catalog or table`;
      this.query!.fail(new Failure(Cause.Limit, message));
    } else if (list.next()) {
      this.rowsRead++;
      return true;
    }
    noteGarbage(this.rowsRead * GARBAGE_BYTES_PER_ROW);
    this.failure = list.failure;
    return false;
  }
}
