import { dataTypeNamed } from "../../iotdb/data-type";
import { TIME_MARKER_PREFIX, timeMarkerAmong } from "../../sql/meaning/schema";
import { CatalogColumn, CatalogTable, ColumnRole, Inventory } from "./inventory";
import { NameFilter } from "./name-filter";

function roleOf(category: string): ColumnRole {
  if (category == "TIME") return ColumnRole.Time;
  return category == "TAG" ? ColumnRole.Tag : ColumnRole.Value;
}

/** Gives the time column the name and place that a marker records. */
function nameTime(columns: CatalogColumn[]): void {
  const marker = timeMarkerAmong(columns.map<string>((column: CatalogColumn): string => column.name));
  if (marker < 0) return;
  columns[marker] = new CatalogColumn(
    columns[marker].name.slice(TIME_MARKER_PREFIX.length),
    columns[0].type,
    ColumnRole.Time,
    "",
  );
  columns.shift();
}

/** The table model's catalog, from the server's system tables. Their columns differ between releases. */
export class TableInventory extends Inventory {
  protected findTables(catalog: NameFilter, table: NameFilter, withColumns: bool): CatalogTable[] {
    const conditions = [catalog.condition('"database"'), table.condition("table_name")].filter(
      (text: string): bool => text != "",
    );
    const where = conditions.length > 0 ? " WHERE " + conditions.join(" AND ") : "";
    const list = this.ask(`SELECT * FROM information_schema.${withColumns ? "columns" : "tables"}${where}`);
    const databaseAt = list.require("database");
    const tableAt = list.require("tablename");
    const columnAt = withColumns ? list.require("columnname") : -1;
    const typeAt = withColumns ? list.require("datatype") : -1;
    const categoryAt = list.find("category");
    const statusAt = list.find("status");
    const tableTypeAt = list.find("tabletype");
    const commentAt = list.find("comment");

    const tables = new Map<string, CatalogTable>();
    while (this.next(list)) {
      const database = list.text(databaseAt);
      const name = list.text(tableAt);
      // The others are half made or half dropped.
      const isInUse = !list.text(statusAt).startsWith("PRE_");
      if (!isInUse || !catalog.matches(database) || !table.matches(name)) continue;
      const key = database + "\0" + name;
      const comment = list.text(commentAt);
      if (!tables.has(key)) tables.set(key, new CatalogTable(database, name, withColumns ? "" : comment));
      if (list.text(tableTypeAt).includes("VIEW")) tables.get(key).isView = true;
      if (!withColumns) continue;
      const type = dataTypeNamed(list.text(typeAt));
      tables.get(key).columns.push(new CatalogColumn(list.text(columnAt), type, roleOf(list.text(categoryAt)), comment));
    }
    const found = tables.values();
    for (let i = 0; i < found.length; i++) nameTime(found[i].columns);
    return found;
  }
}
