import { TIME_LABEL } from "../../iotdb/rows";
import { DottedName } from "../dotted-name";
import { quoteName } from "../quoting";
import { Scanner } from "../scanner";
import { isTimeName } from "../tree-statement";
import { DerivedColumn } from "./projection";
import { SelectItem } from "./select-list";

function columnNameOf(column: DottedName): string {
  return isTimeName(column.last) ? TIME_LABEL : column.last;
}

/** The columns that one level of nested queries offers to the next. */
export class DerivedScope {
  readonly columns: DerivedColumn[] = [];
  private readonly byName: Map<string, DerivedColumn> = new Map<string, DerivedColumn>();
  /** It also has every measurement of the device, whose names are not known here. */
  private hasStar: bool = false;
  /** No item is an aggregate or other expression. */
  isPlain: bool = true;
  /** In lower case. */
  alias: string = "";

  static ofInnermost(items: SelectItem[], scanner: Scanner): DerivedScope {
    const scope = new DerivedScope();
    for (let i = 0; i < items.length; i++) {
      const column = items[i].column;
      const name = items[i].alias == "" && column !== null ? columnNameOf(column) : items[i].alias;
      if (column === null) scope.isPlain = false;
      if (items[i].isStar) scope.hasStar = true;
      else if (name != "")
        scope.add(new DerivedColumn(name, name, column === null ? "" : scanner.slice(column.start, column.end), ""));
    }
    return scope;
  }

  add(column: DerivedColumn): void {
    this.columns.push(column);
    if (!this.byName.has(column.name)) this.byName.set(column.name, column);
  }

  find(column: DottedName): DerivedColumn | null {
    if (column.parts.length > 1 && column.qualifier.toLowerCase() != this.alias) return null;
    if (this.byName.has(column.last)) return this.byName.get(column.last);
    const name = columnNameOf(column);
    if (this.byName.has(name)) return this.byName.get(name);
    return this.hasStar ? new DerivedColumn(name, name, quoteName(name, false), "") : null;
  }
}
