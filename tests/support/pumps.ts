/** Four rows in three time partitions, with a NULL in most columns: as a table, an aligned device and a device that is not aligned. */
import { test } from "uvu";
import { type Connection, Driver } from "./driver.ts";
import { execWith } from "./parameters.ts";

export const T0 = Date.parse("2026-01-01T00:00:00.250Z");
export const T1 = Date.parse("2026-01-02T00:00:00Z");
export const T2 = Date.parse("2026-02-02T02:40:00Z");
export const T3 = Date.parse("2026-07-01T10:00:00Z");

const FIELDS = ["rpm INT32", "total INT64", "flow DOUBLE", "running BOOLEAN", "note STRING", "day DATE"];
const FIELD_NAMES = FIELDS.map((field) => field.split(" ")[0]).join(", ");
const ROWS = [
  { time: T0, site: "north", device: "a", fields: "10, 1, 1.5, true, 'ok', '2026-01-01'" },
  { time: T1, site: "north", device: "a", fields: "20, 2, NULL, false, 'ok', '2026-01-02'" },
  { time: T2, site: "south", device: "b", fields: "30, 3, 4.5, true, NULL, '2026-02-02'" },
  { time: T3, site: "south", device: "b", fields: "NULL, 4, 6.0, NULL, 'hot', NULL" },
];

/** A table or a device in table form, with a connection of its model. */
export interface Source {
  title: string;
  name: string;
  keys: string;
  connection: Connection;
}

/** Makes numbers of the 64-bit integers that fit, so that an answer does not depend on the width of its type. */
export function plain(rows: unknown[][]): unknown[][] {
  const fits = (value: unknown) => typeof value === "bigint" && Number.isSafeInteger(Number(value));
  return rows.map((row) => row.map((value) => (fits(value) ? Number(value) : value)));
}

export function answerOf(connection: Connection, sql: string, ...parameters: unknown[]): unknown[][] {
  const statement = connection.statement();
  try {
    return plain((parameters.length > 0 ? execWith(statement, sql, ...parameters) : statement.exec(sql)).fetchAll());
  } finally {
    statement.call("SQLFreeHandle");
  }
}

/** A database in each model, made before the suite's first test and dropped after its last. The zone is UTC. */
export function useDatabases(suite: string) {
  const driver = Driver.real();
  const database = `${suite}_${process.pid}`;
  const root = `root.${database}_tree`;
  const [tableKeys, treeKeys] = [`database=${database}`, "tablemodel=0"];
  const [table, tree] = [driver.connect(tableKeys), driver.connect(treeKeys)];
  test.before(() => {
    table.query(`CREATE DATABASE ${database}`);
    table.query(`USE ${database}`);
    tree.query(`CREATE DATABASE ${root}`);
  });
  test.after(() => {
    driver.connect().query(`DROP DATABASE ${database}`);
    driver.connect(treeKeys).query(`DROP DATABASE ${root}`);
  });
  const tableNamed = (name: string, title = "table"): Source => ({ title, name, keys: tableKeys, connection: table });
  const deviceNamed = (name: string, title = "device"): Source => ({
    title,
    name: `\`${root}\`.\`${name}\``,
    keys: treeKeys,
    connection: tree,
  });
  return { driver, database, root, table, tree, tableNamed, deviceNamed };
}

/** `pumps` has the tags `site` and `device`. In the devices `pump` and `fan`, `site` is a measurement. */
export function usePumps(suite: string) {
  const databases = useDatabases(suite);
  const { root, table, tree, tableNamed, deviceNamed } = databases;
  test.before(() => {
    table.query(`CREATE TABLE pumps (site STRING TAG, device STRING TAG, ${FIELDS.map((field) => `${field} FIELD`)})`);
    const tableRows = ROWS.map(({ time, site, device, fields }) => `(${time}, '${site}', '${device}', ${fields})`);
    table.query(`INSERT INTO pumps (time, site, device, ${FIELD_NAMES}) VALUES ${tableRows}`);

    const measurements = ["site STRING", ...FIELDS];
    const deviceRows = ROWS.map(({ time, site, fields }) => `(${time}, '${site}', ${fields})`);
    tree.query(`CREATE ALIGNED TIMESERIES ${root}.pump (${measurements})`);
    tree.query(`INSERT INTO ${root}.pump (time, site, ${FIELD_NAMES}) ALIGNED VALUES ${deviceRows}`);
    for (const measurement of measurements) tree.query(`CREATE TIMESERIES ${root}.fan.${measurement}`);
    tree.query(`INSERT INTO ${root}.fan (time, site, ${FIELD_NAMES}) VALUES ${deviceRows}`);
  });
  const [pumps, pump, fan] = [tableNamed("pumps"), deviceNamed("pump", "aligned device"), deviceNamed("fan", "unaligned device")];
  return { ...databases, pumps, pump, fan };
}
