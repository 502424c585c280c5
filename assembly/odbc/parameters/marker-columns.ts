import { DataType } from "../../iotdb/data-type";
import { tableNameAt } from "../../sql/insert-layout";
import { LiteralPlace } from "../../sql/literal";
import { Marker } from "../../sql/markers";
import { SqlText } from "../../sql/sql-text";
import { Outcome } from "../outcome";
import { Statement } from "../statement";
import { SchemaColumn, TableSchema } from "./schema-cache";

/** The column that each marker of one statement stands for. */
export class MarkerColumns {
  private readonly schemas: TableSchema[] = [];
  private isLoaded: bool = false;

  constructor(
    private readonly statement: Statement,
    private readonly sql: SqlText,
  ) {}

  get firstSchema(): TableSchema | null {
    return this.schemas.length > 0 ? this.schemas[0] : null;
  }

  /** False after an error. */
  load(): bool {
    if (this.isLoaded) return true;
    const statement = this.statement;
    const connection = statement.connection;
    const session = statement.reachServer();
    if (session === null) return false;
    const starts = this.sql.markerMap.tableStarts;
    for (let i = 0; i < starts.length; i++) {
      const table = tableNameAt(this.sql, starts[i], connection.currentCatalog);
      if (table == "") continue;
      const schema = connection.schemas.get(session, statement.patience, table);
      if (schema === null) return statement.failWith(connection.schemas.failure!) != Outcome.Error;
      this.schemas.push(schema);
    }
    this.isLoaded = true;
    return true;
  }

  /** Null if there is none, or if two tables disagree. */
  columnOf(marker: Marker): SchemaColumn | null {
    const insert = this.sql.markerMap.insert;
    const index = marker.valueIndex;
    if (insert === null) return this.findNamed(marker.comparedColumn);
    if (index < 0 || this.schemas.length == 0) return null;
    if (insert.columns.length > 0) return index < insert.columns.length ? this.findNamed(insert.columns[index]) : null;
    const columns = this.schemas[0].columns;
    return this.sql.isTableModel && index < columns.length ? columns[index] : null;
  }

  typeOf(marker: Marker): DataType {
    const column = this.columnOf(marker);
    return marker.isCount ? DataType.Int64 : column !== null ? column.type : DataType.Unknown;
  }

  private findNamed(name: string): SchemaColumn | null {
    let found: SchemaColumn | null = null;
    for (let i = 0; i < this.schemas.length && name != ""; i++) {
      const column = this.schemas[i].find(name);
      if (column === null) continue;
      if (found !== null && found.type != column.type) return null;
      found = column;
    }
    return found;
  }
}

export function placeOf(marker: Marker, isTableModel: bool): LiteralPlace {
  if (marker.isInValues) return isTableModel ? LiteralPlace.TableValues : LiteralPlace.TreeValues;
  return isTableModel ? LiteralPlace.TableExpression : LiteralPlace.TreeExpression;
}
