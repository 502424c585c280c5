import { ResultColumn, TIME_BLOCK_COLUMN, TIME_LABEL } from "../../iotdb/results/rows";
import { compareNames, lastSeparatorOf, nodeName } from "../syntax/path";

class TimeItem {
  constructor(
    readonly label: string,
    /** How many of the items that the server answers stand before it. */
    readonly position: i32,
  ) {}
}

/** Where a tree-model select list wants the time, which the server always puts first. */
export class TreeLayout {
  private readonly times: TimeItem[] = [];
  private readonly timeLabels: Set<string> = new Set<string>();
  /** The items that the server answers, each with any number of columns. */
  valueCount: i32 = 0;
  /** How many columns the reply must have. */
  namedCount: i32 = 0;
  /** The device's path and a dot, if the labels are to go without it. */
  unlabelledPrefix: string = "";
  private firstStar: i32 = i32.MAX_VALUE;

  /** A table has just the columns that were selected; the server's own syntax always gives the time. */
  constructor(private readonly isTable: bool) {}

  addTime(label: string): void {
    this.times.push(new TimeItem(label, this.valueCount));
    this.timeLabels.add(label);
  }

  addValue(): void {
    this.valueCount++;
  }

  addStar(): void {
    if (this.isTable) this.addTime(TIME_LABEL);
    this.firstStar = min(this.firstStar, this.valueCount++);
  }

  isTimeLabel(name: string): bool {
    return this.timeLabels.has(name);
  }

  /** The server leaves out a measurement that does not exist, and so shifts the others. */
  isComplete(columns: ResultColumn[]): bool {
    return (
      !this.isTable ||
      columns.length - i32(columns.length > 0 && columns[0].blockColumn == TIME_BLOCK_COLUMN) >= max(this.namedCount, 1)
    );
  }

  arrange(columns: ResultColumn[]): ResultColumn[] {
    const arranged = this.placeTimes(columns);
    const prefix = this.unlabelledPrefix;
    for (let i = 0; i < arranged.length && prefix != ""; i++) {
      const label = arranged[i].label;
      const isMeasurement = label.startsWith(prefix) && lastSeparatorOf(label) < prefix.length;
      const rest = label.replaceAll(prefix, "");
      arranged[i].label = isMeasurement && rest.endsWith("`") ? nodeName(rest) : rest;
    }
    return arranged;
  }

  private placeTimes(columns: ResultColumn[]): ResultColumn[] {
    const hasTime = columns.length > 0 && columns[0].blockColumn == TIME_BLOCK_COLUMN;
    if (!hasTime || (!this.isTable && this.times.length == 0)) return columns;
    const values = columns.slice(1, this.valueCount == 0 ? 1 : columns.length);
    // The server's order is that of a hash table, and SQLColumns must be able to foretell it.
    if (this.isTable && this.valueCount == 1 && this.firstStar == 0) values.sort(byLabel);
    const arranged: ResultColumn[] = [];
    let next = 0;
    for (let i = 0; i < this.times.length; i++) {
      for (const end = this.columnsBefore(this.times[i].position, values.length); next < end; next++) arranged.push(values[next]);
      const time = new ResultColumn(this.times[i].label, columns[0].type, TIME_BLOCK_COLUMN);
      time.isNullable = false;
      arranged.push(time);
    }
    for (; next < values.length; next++) arranged.push(values[next]);
    return arranged.length > 0 ? arranged : columns;
  }

  /** A star takes the columns that the other items leave; without one, each item has a column for each device. */
  private columnsBefore(position: i32, columnCount: i32): i32 {
    if (position == 0) return 0;
    if (this.firstStar == i32.MAX_VALUE) return <i32>((<i64>position * columnCount) / this.valueCount);
    return position > this.firstStar ? columnCount - (this.valueCount - position) : min(position, columnCount);
  }
}

function byLabel(a: ResultColumn, b: ResultColumn): i32 {
  return compareNames(a.label, b.label);
}
