/** A scripted server with one table, or one device, that it describes and whose columns it gives as they are asked for. */
import { Driver, ScriptedServer } from "./driver.ts";
import type { Model } from "./fuzz/plant.ts";
import type { Cell } from "./server/blocks.ts";
import type { Answer } from "./server/script.ts";

const TYPES = { n: "INT32", big: "INT64", x: "DOUBLE", s: "TEXT", ok: "BOOLEAN", d: "DATE", at: "TIMESTAMP" };
const NAMES = Object.keys(TYPES);
const DEVICE = "root.plant.meters";

export const METERS = { table: "meters", tree: "`root.plant`.`meters`" };
export type Reading = { time: bigint } & { [name in keyof typeof TYPES]?: Cell };

const READINGS: Reading[] = [
  { time: 1n, n: 3, big: 2n ** 63n - 1n, x: 0.5, s: "on", ok: true, d: 20260104, at: 0n },
  { time: 2n, n: -(2 ** 31), big: -(2n ** 63n), x: NaN, s: "", ok: false, d: 10000101, at: -(2n ** 62n) },
  { time: 3n, n: 0, s: "温度 7" },
  { time: 4n, big: 0n, x: -1e308, s: "on", at: 1_782_900_000_000n },
];

function listedNames(sql: string): string[] {
  const items = /^SELECT (.*?) FROM /s.exec(sql)?.[1].split(", ") ?? ["*"];
  return items.flatMap((item) => (item === "*" ? ["time", ...NAMES] : item.replace(/["`]|^.*\./g, "")));
}

/** It applies no clause, and takes a select item that is no column for an INT32 of NULLs. */
export function answerOf(model: Model, sql: string, readings: Reading[]): Answer {
  const isTree = model === "tree";
  const names = listedNames(sql).filter((name) => !isTree || name !== "time");
  const typeOf = (name: string) => (name === "time" ? "TIMESTAMP" : (TYPES[name] ?? "INT32"));
  return {
    hasTime: isTree,
    columns: names.map((name) => [isTree ? `${DEVICE}.${name}` : name, typeOf(name)]),
    rows: readings.map((reading) => [...(isTree ? [reading.time] : []), ...names.map((name) => reading[name] ?? null)]),
  };
}

export function openMeters(model: Model, settings: Partial<ScriptedServer> = {}, keys = "") {
  const server = new ScriptedServer(settings)
    .on(/^(?!USE|KILL|SHOW QUERIES)/, {})
    .on(/^\W*(SELECT|FROM|EXPLAIN)/i, (sql) => answerOf(model, sql, READINGS))
    .on(/^(DESC|SHOW TIMESERIES) /, { status: { code: 550, message: "It does not exist" } })
    .on(/^DESC "meters\d*"$/, {
      columns: { ColumnName: "TEXT", DataType: "TEXT", Category: "TEXT" },
      rows: [["time", "TIMESTAMP", "TIME"], ...Object.entries(TYPES).map((column) => [...column, "FIELD"])],
    })
    .on("SHOW TIMESERIES root.`plant`.`meters`.*", {
      columns: { Timeseries: "TEXT", DataType: "TEXT" },
      rows: Object.entries(TYPES).map(([name, type]) => [`${DEVICE}.${name}`, type]),
    });
  const driver = new Driver({ server });
  const connection = driver.connect(`${model === "table" ? "database=plant" : "isTableModel=0"};${keys}`);
  return { driver, server, connection };
}
