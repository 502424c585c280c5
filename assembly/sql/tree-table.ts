import { Fault } from "../convert/fault";
import { DottedName } from "./dotted-name";
import { Scanner } from "./scanner";
import { ROOT_NODE, deviceOfTable, quotePath } from "./tree-path";

// prettier-ignore
const CLAUSE_WORDS: StaticArray<string> = [
  "WHERE", "GROUP", "HAVING", "ORDER", "FILL", "LIMIT", "OFFSET", "SLIMIT", "SOFFSET", "ALIGN", "WITHOUT", "DISABLE",
  "JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS", "UNION", "VALUES", "ALIGNED",
];

/** A device that a statement names as a table, in a way that the server would not understand. */
export class TreeTable {
  /** Safe to send. Null if the name is no path. */
  path: string | null = null;
  /** As the catalog spells it. */
  device: string = "";
  /** In lower case. */
  alias: string = "";
  /** Where the name and its alias end. */
  end: i32 = 0;

  private readonly fullName: string;

  constructor(readonly name: DottedName) {
    this.fullName = name.parts.join(".");
  }

  get fault(): Fault {
    if (this.device.startsWith(".")) return new Fault("3D000", `Table ${this.name.last} needs its database, as none is current`);
    return new Fault("42S02", `${this.device} is not the path of a device`);
  }

  isCalled(qualifier: string): bool {
    if (this.alias != "" && qualifier.toLowerCase() == this.alias) return true;
    return qualifier == this.name.last || qualifier == this.fullName || qualifier == this.device;
  }
}

/** Reads the table at the scanner's token. Null for anything in the server's own syntax. */
export function readTreeTable(scanner: Scanner, catalog: string): TreeTable | null {
  if (!scanner.isName) return null;
  const isServerPath = scanner.is("ROOT");
  const name = new DottedName(scanner);
  if (name.endsInStar || !name.isComplete || scanner.previousEnd != name.end) return null;
  const table = new TreeTable(name);
  table.end = name.end;
  if (scanner.is("AS")) scanner.next();
  if (scanner.isName && !scanner.isAny(CLAUSE_WORDS)) {
    table.alias = scanner.name.toLowerCase();
    table.end = scanner.end;
  }
  if (isServerPath) {
    table.device = scanner.slice(name.start, name.end);
    table.path = table.device;
    return table.alias == "" ? null : table;
  }
  const written = name.parts.length == 2 ? deviceOfTable(name.parts[0], name.last) : name.parts.join(".");
  table.device = written.startsWith(ROOT_NODE + ".") ? written : deviceOfTable(catalog, written);
  table.path = quotePath(table.device);
  return table;
}
