import { DataType, dataTypeNamed } from "../../iotdb/data-type";
import { TIME_LABEL } from "../../iotdb/results/rows";
import {
  ROOT_NODE,
  compareNames,
  deviceOfTable,
  lastSeparatorOf,
  nodeName,
  quotePath,
  tableOfDevice,
} from "../../sql/syntax/path";
import { quoteString } from "../../sql/syntax/quoting";
import { CatalogColumn, CatalogTable, ColumnRole, Inventory } from "./inventory";
import { NameFilter } from "./name-filter";

/** Past this many devices, one question for their whole branch is quicker than one for each. */
const MAX_DEVICES_ASKED_SINGLY = 32;

class Series {
  constructor(
    /** As a path spells it. */
    readonly node: string,
    readonly type: DataType,
    readonly table: CatalogTable,
  ) {}
}

/** The tree model's catalog: a device is a table, whose columns are the time and its measurements. */
export class TreeInventory extends Inventory {
  protected findTables(catalog: NameFilter, table: NameFilter, withColumns: bool): CatalogTable[] {
    const tables: CatalogTable[] = [];
    // LibreOffice joins a catalog and a table with a dot, and later splits them at the first one.
    const databases = catalog.isExact && catalog.prefix == ROOT_NODE ? [ROOT_NODE] : this.catalogs();
    for (let i = 0; i < databases.length; i++) {
      const database = databases[i];
      if (!catalog.matches(database)) continue;
      if (table.matches(database)) this.addDevices(tables, database, quotePath(database), table, withColumns);
      if (!table.isExact || table.prefix != database)
        this.addDevices(tables, database, branchOf(database, table), table, withColumns);
    }
    return tables;
  }

  /** By whole paths. Each device gets the names that it is listed by. */
  tablesAt(path: NameFilter, withColumns: bool): CatalogTable[] {
    const tables = this.tables(NameFilter.exactly(ROOT_NODE), path.past(ROOT_NODE.length + 1), withColumns);
    const databases: string[] = tables.length > 0 && this.failure === null ? this.catalogs() : [];
    for (let i = 0; i < tables.length; i++) {
      const device = deviceOfTable(ROOT_NODE, tables[i].name);
      for (let j = 0; j < databases.length; j++) {
        if (!`${device}.`.startsWith(databases[j] + ".")) continue;
        tables[i].catalog = databases[j];
        tables[i].name = tableOfDevice(databases[j], device);
      }
    }
    return tables;
  }

  private addDevices(
    tables: CatalogTable[],
    database: string,
    paths: string | null,
    filter: NameFilter,
    withColumns: bool,
  ): void {
    if (paths === null || this.failure !== null) return;
    const literal = filter.isExact ? "" : filter.longestLiteral;
    const list = this.ask(`SHOW DEVICES ${paths}${literal == "" ? "" : " WHERE DEVICE CONTAINS " + quoteString(literal)}`);
    const deviceAt = list.require("device");
    const devices = new Map<string, CatalogTable>();
    while (this.next(list)) {
      const device = list.text(deviceAt);
      const name = tableOfDevice(database, device);
      if (!filter.matches(name)) continue;
      const table = new CatalogTable(database, name, "");
      devices.set(device, table);
      tables.push(table);
    }
    if (withColumns) this.addColumns(devices, paths);
  }

  private addColumns(devices: Map<string, CatalogTable>, paths: string): void {
    const series: Series[] = [];
    const names = devices.keys();
    const asksSingly = names.length <= MAX_DEVICES_ASKED_SINGLY;
    const time = new CatalogColumn(TIME_LABEL, DataType.Timestamp, ColumnRole.Time, "");
    for (let i = 0; i < names.length; i++) {
      devices.get(names[i]).columns.push(time);
      if (asksSingly) this.findSeries(series, quotePath(names[i]), devices);
    }
    if (!asksSingly) this.findSeries(series, paths, devices);
    series.sort((a: Series, b: Series): i32 => compareNames(a.node, b.node));
    for (let i = 0; i < series.length; i++) {
      series[i].table.columns.push(new CatalogColumn(nodeName(series[i].node), series[i].type, ColumnRole.Value, ""));
    }
  }

  private findSeries(series: Series[], paths: string | null, devices: Map<string, CatalogTable>): void {
    if (paths === null || this.failure !== null) return;
    const list = this.ask(`SHOW TIMESERIES ${paths}.*`);
    const pathAt = list.require("timeseries");
    const typeAt = list.require("datatype");
    while (this.next(list)) {
      const path = list.text(pathAt);
      const separator = lastSeparatorOf(path);
      const device = path.slice(0, separator);
      if (devices.has(device))
        series.push(new Series(path.slice(separator + 1), dataTypeNamed(list.text(typeAt)), devices.get(device)));
    }
  }
}

/** The narrowest path pattern that covers the matching devices below a database. Null if none can match. */
function branchOf(database: string, table: NameFilter): string | null {
  const prefix = database + "." + table.prefix;
  if (table.isExact) return quotePath(prefix);
  const parent = quotePath(prefix.slice(0, lastSeparatorOf(prefix)));
  return parent === null ? null : parent + ".**";
}
