import { TypeSettings } from "../../convert/settings";
import { BlockWriter } from "../../iotdb/results/block-writer";
import { RowSource } from "../../iotdb/results/rows";
import { RowsByTable, textHeading } from "./catalog-rows";
import { CatalogContext } from "./context";
import { CatalogTable } from "./inventory";
import { ANY_NAME } from "./name-filter";

const TABLE_TYPE = "TABLE";
const VIEW_TYPE = "VIEW";

/** SQLTables. */
export function listTables(
  context: CatalogContext,
  catalog: string | null,
  schema: string | null,
  table: string | null,
  types: string | null,
): RowSource {
  const rows = new TableRows(context.settings);
  const inventory = context.openInventory();
  if (catalog == ANY_NAME && schema == "" && table == "") {
    rows.tables = inventory.catalogs().map((name: string): CatalogTable => new CatalogTable(name, "", ""));
    rows.type = "";
  } else if (catalog == "" && schema == ANY_NAME && table == "") {
    // This asks for the schemas, and there are none.
  } else if (catalog == "" && schema == "" && table == "" && types == ANY_NAME) {
    rows.tables = [new CatalogTable("", "", "")];
    if (context.hasViews) rows.tables[rows.tables.push(new CatalogTable("", "", "")) - 1].isView = true;
  } else if (admits(types, TABLE_TYPE) || admits(types, VIEW_TYPE)) {
    const found = context.findTables(inventory, catalog, !context.settings.odbc2, schema, context.pattern(table), false);
    // Programs that ask only for tables have always been given the views too.
    rows.tables = admits(types, TABLE_TYPE) ? found : found.filter((each: CatalogTable): bool => each.isView);
  }
  rows.failure = inventory.failure;
  return rows;
}

function admits(types: string | null, type: string): bool {
  if (types === null || types.trim() == "") return true;
  const listed = types.split(",").map<string>((entry: string): string => entry.replaceAll("'", "").trim().toUpperCase());
  return listed.includes(type) || listed.includes(ANY_NAME);
}

/** An enumeration leaves all but one column empty, and those are NULL. */
class TableRows extends RowsByTable {
  type: string = TABLE_TYPE;

  constructor(settings: TypeSettings) {
    super(
      [
        textHeading("TABLE_CAT", "TABLE_QUALIFIER"),
        textHeading("TABLE_SCHEM", "TABLE_OWNER"),
        textHeading("TABLE_NAME"),
        textHeading("TABLE_TYPE"),
        textHeading("REMARKS"),
      ],
      settings,
    );
  }

  protected writeTable(row: BlockWriter, table: CatalogTable): void {
    row
      .optionalText(table.catalog)
      .none()
      .optionalText(table.name)
      .optionalText(table.isView ? VIEW_TYPE : this.type)
      .optionalText(table.remarks);
  }
}
