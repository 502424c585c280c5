import type { Database } from "./database.ts";

const FIELDS = ["rpm INT32", "total INT64", "flow DOUBLE", "running BOOLEAN", "note TEXT", "day DATE"];
/** At 2026-01-01 08:00:00.250, 01-02 08:00, 02-02 10:40 and 07-01 18:00 in the fixture's zone. `total` numbers them. */
const ROWS = [
  "(1767225600250, 'north', 10, 1, 1.5, true, 'it''s 热', '2026-01-01')",
  "(1767312000000, 'north', 20, 2, NULL, false, 'ok', '2026-01-02')",
  "(1770000000000, 'south', 30, 3, 4.5, true, NULL, '2026-02-02')",
  "(1782900000000, 'south', NULL, 4, 6.0, NULL, 'hot', NULL)",
];

/** Adds the table or device `pumps`, with four rows to filter and group. */
export function addPumps({ connection, catalog, model }: Database): void {
  connection.query(
    model === "table"
      ? `CREATE TABLE ${catalog}.pumps (site STRING TAG, ${FIELDS.map((field) => `${field} FIELD`)})`
      : `CREATE ALIGNED TIMESERIES ${catalog}.pumps (site STRING, ${FIELDS})`,
  );
  connection.query(`INSERT INTO ${catalog}.pumps (time, site, rpm, total, flow, running, note, day) VALUES ${ROWS}`);
}
