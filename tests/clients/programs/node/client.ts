/** See ../../support/client-suite.ts. The first argument is the folder that node-odbc was built in. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [library, command, connectionString, argument] = process.argv.slice(2);
const odbc = createRequire(import.meta.url)(library);
const [types, ...lines] = readFileSync(0, "utf8")
  .split("\n")
  .slice(0, -1)
  .map((line) => line.split("\t"));

function parameter(cell: string, index: number): unknown {
  const type = types[index];
  if (cell === "\\N") return null;
  if (type === "BLOB") return Buffer.from(cell, "hex");
  if (type === "BOOLEAN") return cell === "1";
  if (type === "INT64" || type === "TIMESTAMP") return BigInt(cell);
  return ["INT32", "FLOAT", "DOUBLE"].includes(type) ? Number(cell) : cell;
}

function show(row: unknown[]): void {
  const cells = row.map((value) => (value instanceof ArrayBuffer ? Buffer.from(value).toString("hex") : (value ?? "\\N")));
  console.log(cells.join("\t"));
}

const rows = lines.map((line) => line.map(parameter));
const connection = await odbc.connect(connectionString);
if (command === "tables") {
  for (const table of await connection.tables(argument, null, null, null))
    show([table.TABLE_CAT, table.TABLE_NAME, table.TABLE_TYPE]);
} else if (command === "write") {
  // Not one statement for all rows: once node-odbc has bound a NULL to a marker, it sends NULL for every number there.
  for (const row of rows) await connection.query(argument, row);
} else if (command === "cursor") {
  const cursor = await connection.query(argument, { fetchSize: 100 });
  while (!cursor.noData) for (const row of await cursor.fetch()) show(Object.values(row));
  await cursor.close();
} else {
  for (const row of await connection.query(argument, rows[0] ?? [])) show(Object.values(row));
}
await connection.close();
