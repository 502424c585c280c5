/** A table, or in the tree model a device, as `listTables` gives it. */
export interface TableName {
  database: string;
  name: string;
}

export interface ColumnListing {
  name: string;
  /** IoTDB's name for it, such as INT64. */
  type: string;
  nullable: boolean;
}

/** A bare name is in the current database. In the tree model, `root` holds every device by the rest of its path. */
export function tableNameOf(table: string | TableName, isTree: boolean): TableName {
  if (typeof table !== "string") return table;
  return isTree && table.startsWith("root.")
    ? { database: "root", name: table.slice("root.".length) }
    : { database: "", name: table };
}

/** The catalog pattern that matches this name alone. */
export function exactly(name: string): string {
  return name.replace(/[\\%_]/g, "\\$&");
}
