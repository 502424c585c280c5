import { TypeSettings } from "../../convert/settings";
import { TypeInfo, describeText, describeType } from "../../convert/types";
import { DataType, isTextType } from "../../iotdb/data-type";
import { Patience } from "../../iotdb/patience";
import { TableModel } from "../../iotdb/releases";
import { ROOT_NODE } from "../../sql/syntax/path";
import { Session } from "../../iotdb/session/session";
import { nameQuoteOf, unquoteName } from "../../sql/syntax/quoting";
import { Program } from "../handles/connection";
import { CatalogColumn, CatalogTable, ColumnRole, Inventory } from "./inventory";
import { ANY_NAME, NameFilter } from "./name-filter";
import { TableInventory } from "./table-inventory";
import { TreeInventory } from "./tree-inventory";

/** Access takes a longer text for a memo, which cannot be part of a key. */
const MAX_ACCESS_KEY_SIZE = 255;

/** What a catalog function needs of its statement and connection. The session is open. */
export class CatalogContext {
  constructor(
    readonly session: Session,
    readonly patience: Patience,
    readonly settings: TypeSettings,
    readonly currentCatalog: string,
    readonly metadataId: bool,
    private readonly program: Program,
  ) {}

  get isTableModel(): bool {
    return this.session.options.isTableModel;
  }

  /** A search pattern. No name is empty, and tools that send an empty one mean every name. */
  pattern(argument: string | null): NameFilter {
    if (argument === null || argument == "") return NameFilter.like(ANY_NAME);
    return this.metadataId ? this.identifier(argument) : NameFilter.like(this.fold(argument));
  }

  /** A name where ODBC allows no pattern. */
  name(argument: string): NameFilter {
    return this.metadataId ? this.identifier(argument) : NameFilter.exactly(this.fold(argument));
  }

  /** A catalog's name, or a pattern where ODBC allows one. None means the current catalog, if there is one. */
  catalog(argument: string | null, isPattern: bool): NameFilter {
    if (argument === null || argument == "") {
      return this.currentCatalog == "" ? NameFilter.like(ANY_NAME) : NameFilter.exactly(this.fold(this.currentCatalog));
    }
    if (isPattern || this.metadataId || argument == ANY_NAME) return this.pattern(argument);
    // Some tools escape this argument as they do the others.
    return NameFilter.exactly(this.fold(argument.replaceAll("\\_", "_")));
  }

  describe(column: CatalogColumn): TypeInfo {
    const settings = this.settings;
    if (this.program == Program.Access && column.role == ColumnRole.Tag && isTextType(column.type))
      return describeText(column.type, min(settings.textSize, MAX_ACCESS_KEY_SIZE), settings.wideText);
    const type = describeType(column.type, settings);
    // R cuts the times that it appends to these digits, also where the type is declared as a BIGINT of ticks.
    return this.program == Program.ROdbc && column.type == DataType.Timestamp ? type.withDigits(settings.fractionDigits) : type;
  }

  get hasViews(): bool {
    return this.isTableModel && TableModel.treeViews.holdsOn(this.session.server);
  }

  /** There are no schemas, so that argument lets every table through or none, unless it names a database or a part of a path. */
  findTables(
    inventory: Inventory,
    catalog: string | null,
    isCatalogPattern: bool,
    schema: string | null,
    table: NameFilter,
    withColumns: bool,
  ): CatalogTable[] {
    const admitsAll = this.pattern(schema).matches("");
    // R's odbc takes the first of a name's two parts for a schema.
    if (!admitsAll && this.isTableModel && (catalog === null || catalog == ""))
      return inventory.tables(this.pattern(schema), table, withColumns);
    const tables: CatalogTable[] = admitsAll ? inventory.tables(this.catalog(catalog, isCatalogPattern), table, withColumns) : [];
    if (tables.length > 0 || this.isTableModel || inventory.failure !== null || table.prefix == "") return tables;
    const parts = [pathPartOf(catalog), admitsAll ? "" : pathPartOf(schema)];
    const path = this.wholePath(parts.filter((part: string): bool => part != "").join("."), table);
    return path === null ? tables : (<TreeInventory>inventory).tablesAt(path, withColumns);
  }

  /** Tools split a device's path at any dots, into a catalog, a schema and a table. Null if these make no path. */
  private wholePath(start: string, table: NameFilter): NameFilter | null {
    if (table.prefix.startsWith(ROOT_NODE + ".")) return start == "" || table.prefix.startsWith(start + ".") ? table : null;
    if (start == "") return null;
    if (`${start}.`.startsWith(ROOT_NODE + ".")) return table.after(start + ".");
    const isBelowCurrent = this.currentCatalog != "" && !`${ROOT_NODE}.${start}.`.startsWith(this.currentCatalog + ".");
    return table.after(`${isBelowCurrent ? this.currentCatalog : ROOT_NODE}.${start}.`);
  }

  openInventory(): Inventory {
    if (this.isTableModel) return new TableInventory(this.session, this.patience);
    return new TreeInventory(this.session, this.patience);
  }

  private identifier(argument: string): NameFilter {
    const name = argument.trim();
    const quote = nameQuoteOf(this.isTableModel);
    const isQuoted = name.length > 1 && name.startsWith(quote) && name.endsWith(quote);
    return NameFilter.exactly(this.fold(isQuoted ? unquoteName(name) : name));
  }

  /** The table model stores names in lower case, even quoted ones. */
  private fold(name: string): string {
    return this.isTableModel ? name.toLowerCase() : name;
  }
}

function pathPartOf(argument: string | null): string {
  return argument === null || argument == ANY_NAME ? "" : argument.replaceAll("\\_", "_");
}
