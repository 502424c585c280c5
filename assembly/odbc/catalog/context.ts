import { TypeSettings } from "../../convert/settings";
import { Patience } from "../../iotdb/patience";
import { Session } from "../../iotdb/session/session";
import { nameQuoteOf, unquoteName } from "../../sql/syntax/quoting";
import { Inventory } from "./inventory";
import { ANY_NAME, NameFilter } from "./name-filter";
import { TableInventory } from "./table-inventory";
import { TreeInventory } from "./tree-inventory";

/** What a catalog function needs of its statement and connection. The session is open. */
export class CatalogContext {
  constructor(
    readonly session: Session,
    readonly patience: Patience,
    readonly settings: TypeSettings,
    readonly currentCatalog: string,
    readonly metadataId: bool,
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

  /** There are no schemas, so an argument either lets every table through or none. */
  admitsSchema(argument: string | null): bool {
    return this.pattern(argument).matches("");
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
