import { Fault } from "../../convert/fault";
import { TypeSettings } from "../../convert/settings";
import { DataType } from "../../iotdb/data-type";
import { Patience } from "../../iotdb/patience";
import { Trait } from "../../iotdb/releases";
import { ResultColumn } from "../../iotdb/results/rows";
import { Session } from "../../iotdb/session/session";
import { Node } from "../syntax/node";
import { TableSpelling } from "../syntax/parsers/parser";
import { ROOT_NODE, deviceOfTable, quotePath } from "../syntax/path";
import { quoteName } from "../syntax/quoting";
import { SchemaColumn, TableSchema } from "./schema";
import { SchemaCache } from "./schema-cache";

/** What a marker meets in its statement. */
export class MarkerUse {
  type: DataType = DataType.Unknown;
  column: SchemaColumn | null = null;
}

/** What the plan of a statement may depend on, beside its text. */
export class SqlContext {
  /** A constant for each marker of the batch. Null while the statement is only described. */
  values: Node[] | null = null;
  /** While it is only described: the types that the application has declared, and what planning finds out. */
  declaredTypes: DataType[] = [];
  readonly markerUses: Map<i32, MarkerUse> = new Map<i32, MarkerUse>();
  /** For SQLNativeSql. */
  keepsMarkers: bool = false;
  /** A first plan has failed, so this one takes no schema from an earlier execution and does without none. */
  wantsFreshSchemas: bool = false;
  /** The server has failed on the whole query, so it is asked only for the rows. */
  finishesAll: bool = false;
  /** A plan with fresh schemas could differ from the one that was made. */
  mayBeStale: bool = false;
  /** The columns of the server's reply, for a plan that needs them. */
  replyColumns: ResultColumn[] | null = null;
  /** The server could not be asked, and the cache has the failure. */
  hasFailed: bool = false;

  constructor(
    readonly session: Session,
    readonly patience: Patience,
    readonly schemas: SchemaCache,
    readonly settings: TypeSettings,
    readonly catalog: string,
    readonly scansEscapes: bool,
  ) {}

  get isTableModel(): bool {
    return this.session.options.isTableModel;
  }

  knows(trait: Trait): bool {
    return trait.holdsOn(this.session.server);
  }

  /** The device that a table's name stands for. */
  deviceOf(table: Node): string {
    const qualifier = table.qualifier;
    if (table.op == TableSpelling.Path) return qualifier;
    const written = qualifier == "" ? table.name : deviceOfTable(qualifier, table.name);
    return written.startsWith(ROOT_NODE + ".") ? written : deviceOfTable(this.catalog, written);
  }

  /** A table's name as the server reads it, and as the cache has it; "" if it names no one table or device. */
  serverNameOf(table: Node): string {
    if (table.op == TableSpelling.Pattern) return "";
    if (this.isTableModel) {
      const name = quoteName(table.name.toLowerCase(), true);
      return table.qualifier == "" ? name : `${quoteName(table.qualifier.toLowerCase(), true)}.${name}`;
    }
    const path = quotePath(this.deviceOf(table));
    return path === null ? "" : path;
  }

  /** What has to be flushed before rows of the table are deleted, unless the release gets that right; or "". */
  flushFor(table: Node, trait: Trait): string {
    if (this.knows(trait)) return "";
    if (!this.isTableModel) return this.serverNameOf(table);
    return quoteName((table.qualifier != "" ? table.qualifier : this.catalog).toLowerCase(), true);
  }

  /** Why a device has no name on the server. */
  badDeviceFault(table: Node): Fault {
    const device = this.deviceOf(table);
    if (device.startsWith("."))
      return new Fault("42S02", `There is no table ${table.name}: no database is current, so name one before it`);
    return new Fault("42S02", `${device} is not the path of a device`);
  }

  /** Makes `schemaOf` know them. */
  loadSchemas(tables: Node[]): bool {
    const names: string[] = [];
    for (let i = 0; i < tables.length; i++) {
      const name = this.serverNameOf(tables[i]);
      if (name != "") names.push(name);
    }
    this.hasFailed = !this.schemas.load(this.session, this.patience, names, this.wantsFreshSchemas);
    return !this.hasFailed;
  }

  /** As schemaOf, for a description, on which no plan relies. */
  knownSchemaOf(table: Node): TableSchema | null {
    const schema = this.schemas.find(this.serverNameOf(table));
    return schema !== null && schema.isKnown ? schema : null;
  }

  /** Null unless the server has described it. */
  schemaOf(table: Node): TableSchema | null {
    const schema = this.schemas.find(this.serverNameOf(table));
    if (schema !== null && schema.round != this.schemas.round) this.mayBeStale = true;
    return schema !== null && schema.isKnown ? schema : null;
  }
}
