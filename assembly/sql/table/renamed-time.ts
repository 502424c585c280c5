import { TableSchema } from "../meaning/schema";
import { Relation } from "../meaning/scope";
import { quoteName } from "../syntax/quoting";

/**
 * A table whose time has its name and place in a marker, as a derived table with the columns that its user gave it. Naming the
 * marker makes the server refuse it if the table was made anew without one.
 */
export function asUsersTable(relation: Relation, schema: TableSchema, name: string): string {
  const items: string[] = [];
  for (let i = 0; i < schema.columns.length; i++) {
    const column = schema.columns[i];
    items.push(`${column.isTime ? "time AS " : ""}${quoteName(column.name, true)}`);
  }
  // Functions such as last read the time by that name.
  if (!relation.showsAll && schema.time!.name != "time") items.push("time");
  const query = `(SELECT ${items.join(", ")} FROM ${name} WHERE true OR ${quoteName(schema.timeMarker, true)} IS NULL)`;
  return relation.node!.name != "" ? query : `${query} ${quoteName(relation.table!.name, true)}`;
}
