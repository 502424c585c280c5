import { MAX_COLUMNS } from "../../iotdb/result-columns";
import { ResultColumn } from "../../iotdb/rows";
import { ROOT_NODE, lastSeparatorOf, nodeName } from "../tree-path";

/** A column of a derived table, traced back to the innermost query. */
export class DerivedColumn {
  constructor(
    /** What the next query out calls it. */
    readonly name: string,
    /** What the innermost query calls it. */
    readonly source: string,
    /** How that query's WHERE would write it; empty if it cannot. */
    readonly expression: string,
    /** The alias that an outer query gave it, or empty. */
    readonly label: string,
  ) {}
}

/** Picks and renames a reply's columns. The server is asked for them all, since they decide which rows it returns. */
export function projectColumns(projection: DerivedColumn[], columns: ResultColumn[]): ResultColumn[] {
  const byName = new Map<string, ResultColumn[]>();
  for (let i = 0; i < columns.length; i++) {
    const label = columns[i].label;
    const name = label.startsWith(ROOT_NODE + ".") ? nodeName(label.slice(lastSeparatorOf(label) + 1)) : label;
    if (!byName.has(name)) byName.set(name, []);
    byName.get(name).push(columns[i]);
  }
  const picked: ResultColumn[] = [];
  for (let i = 0; i < projection.length && picked.length <= MAX_COLUMNS; i++) {
    const wanted = projection[i];
    if (!byName.has(wanted.source)) continue;
    const matches = byName.get(wanted.source);
    for (let j = 0; j < matches.length; j++) {
      const column = new ResultColumn(
        wanted.label == "" ? matches[j].label : wanted.label,
        matches[j].type,
        matches[j].blockColumn,
      );
      column.isNullable = matches[j].isNullable;
      picked.push(column);
    }
  }
  return picked;
}
