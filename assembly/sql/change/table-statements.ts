import { Ascii } from "../../convert/text/ascii";
import { dataTypeName } from "../../iotdb/data-type";
import { TableModel, TableModelGetsRight } from "../../iotdb/releases";
import { SqlContext } from "../meaning/context";
import { TIME_MARKER_PREFIX } from "../meaning/schema";
import { Plan } from "../plan/plan";
import { DottedName } from "../syntax/dotted-name";
import { Node } from "../syntax/node";
import { tableOf } from "../syntax/parsers/parser";
import { Scanner, TokenKind } from "../syntax/scanner";
import { SqlText } from "../syntax/sql-text";
import { Splicer } from "../write/splicer";
import { checkType, chooseCategories, hasBareTime } from "./categories";
import { ColumnDefinition, Definition } from "./definition";

const TEMPORARY_WORDS: StaticArray<string> = ["GLOBAL", "LOCAL", "TEMP", "TEMPORARY"];

/** Standard SQL's CREATE, ALTER, DROP and TRUNCATE of a table, in IoTDB's words. */
export class TableStatements extends Splicer {
  private readonly tokens: Scanner;

  constructor(
    sql: SqlText,
    private readonly context: SqlContext,
    private readonly plan: Plan,
  ) {
    super(sql);
    this.tokens = sql.scan();
  }

  /** False for any other statement, and for IoTDB's own forms, which go as they are written. */
  run(): bool {
    const tokens = this.tokens;
    if (tokens.takeWord("CREATE")) return this.create();
    if (tokens.takeWord("ALTER")) return this.sql.isTableModel && tokens.takeWord("TABLE") && this.addColumn();
    if (tokens.takeWord("DROP")) return tokens.takeWord("TABLE") && this.drop();
    return tokens.takeWord("TRUNCATE") && this.truncate();
  }

  private refuse(message: string, sqlState: string = "42000"): bool {
    this.fault = this.sql.faultAt(this.tokens.start, sqlState, message);
    return true;
  }

  /** Passes IF EXISTS or IF NOT EXISTS, and returns it with a blank after it; or "". */
  private takeCondition(): string {
    const tokens = this.tokens;
    if (!tokens.is("IF") || !(tokens.peek().is("NOT") || tokens.peek().is("EXISTS")) || !tokens.next()) return "";
    const not = tokens.takeWord("NOT") ? "NOT " : "";
    tokens.next();
    return `IF ${not}EXISTS `;
  }

  private takeTable(): Node {
    return tableOf(new DottedName().read(this.tokens, true), this.sql.isTableModel);
  }

  /** IoTDB's own CREATE INDEX has no parentheses. */
  private get isAtStandardIndex(): bool {
    const ahead = this.sql.scan(this.tokens.start);
    ahead.takeWord("UNIQUE");
    if (!ahead.takeWord("INDEX")) return false;
    while (ahead.symbol != Ascii.Open && ahead.next());
    return ahead.symbol == Ascii.Open;
  }

  private create(): bool {
    const tokens = this.tokens;
    const isTemporary = tokens.isAny(TEMPORARY_WORDS);
    while (tokens.isAny(TEMPORARY_WORDS)) tokens.next();
    if (this.isAtStandardIndex)
      return this.refuse("IoTDB has no indexes but that of the time and the tags; leave out the CREATE INDEX", "HYC00");
    if (!tokens.takeWord("TABLE")) return false;
    if (isTemporary) return this.refuse("IoTDB has no temporary tables; write CREATE TABLE, and DROP TABLE when you are done");
    if (!this.sql.isTableModel)
      return this.refuse(
        "The tree model has no tables; an INSERT that lists its columns creates a device, and so does CREATE TIMESERIES",
      );
    const condition = this.takeCondition();
    const name = this.context.serverNameOf(this.takeTable());
    if (tokens.is("AS") || tokens.is("LIKE"))
      return this.refuse("IoTDB cannot copy a table's columns; list them in CREATE TABLE, and then INSERT the rows");
    if (name == "" || !tokens.takeSymbol(Ascii.Open)) return false;
    const definition = new Definition(this.sql, tokens);
    definition.readList();
    if (!definition.isStandard && !hasBareTime(definition)) return false;
    if (definition.fault === null) chooseCategories(definition);
    this.fault = definition.fault;
    this.put(`CREATE TABLE ${condition}${name} (`);
    this.writeColumns(definition.columns);
    this.put(") ");
    this.copy(tokens.start, this.sql.end);
    return true;
  }

  /**
   * An older release calls the time `time` and puts it first, so a field of no other use records its name and place. A table
   * with no other field needs that one too, since a newer release takes no row without a field.
   */
  private writeColumns(columns: ColumnDefinition[]): void {
    const hasField = columns.some((column: ColumnDefinition): bool => column.category == "FIELD");
    const namesTime = this.context.knows(TableModel.namedTime);
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      const isKept = hasField && (namesTime || (i == 0 && column.name == "time"));
      if (i > 0) this.put(", ");
      if (column.category != "TIME" || isKept) this.writeColumn(column);
      else {
        this.putName(TIME_MARKER_PREFIX + column.name);
        this.put(" BOOLEAN FIELD");
      }
    }
  }

  private writeColumn(column: ColumnDefinition): void {
    this.putName(column.name);
    this.put(` ${dataTypeName(column.type)} ${column.category}${column.commentEnd > 0 ? " " : ""}`);
    this.copy(column.commentStart, column.commentEnd);
  }

  private addColumn(): bool {
    const tokens = this.tokens;
    const tableCondition = this.takeCondition();
    const name = this.context.serverNameOf(this.takeTable());
    if (name == "" || !tokens.takeWord("ADD")) return false;
    if (tokens.is("CONSTRAINT") || tokens.peek().is("KEY"))
      return this.refuse("IoTDB cannot add a constraint to a table; give the key in CREATE TABLE");
    const saysColumn = tokens.takeWord("COLUMN");
    const condition = this.takeCondition();
    const definition = new Definition(this.sql, tokens);
    definition.readColumn();
    if (definition.columns.length == 0 || (saysColumn && !definition.isStandard)) return false;
    const column = definition.columns[0];
    checkType(definition, column, true);
    if (definition.key.length > 0)
      definition.refuse(definition.keyPosition, "A column joins the key as a tag; write TAG after its type");
    if (tokens.kind != TokenKind.End)
      definition.refuse(tokens.start, "IoTDB adds one column at a time; write a statement for each");
    if (column.category == "") column.category = "FIELD";
    this.fault = definition.fault;
    this.put(`ALTER TABLE ${tableCondition}${name} ADD COLUMN ${condition}`);
    this.writeColumn(column);
    return true;
  }

  private drop(): bool {
    const tokens = this.tokens;
    const condition = this.takeCondition();
    const table = this.takeTable();
    // Nothing can depend on a table.
    if (!tokens.takeWord("CASCADE")) tokens.takeWord("RESTRICT");
    const name = this.context.serverNameOf(table);
    if (tokens.kind != TokenKind.End || (name == "" && this.sql.isTableModel)) return false;
    if (this.sql.isTableModel) this.put(`DROP TABLE ${condition}${name}`);
    else if (this.findDevice(table, condition != "")) this.put(`DELETE TIMESERIES ${name}.*`);
    const flushed = this.sql.isTableModel ? this.context.flushFor(table, TableModelGetsRight.droppedRows) : "";
    if (flushed != "" && this.context.loadSchemas([table]) && this.context.schemaOf(table) !== null)
      this.plan.needsFlush = flushed;
    return true;
  }

  private truncate(): bool {
    const tokens = this.tokens;
    tokens.takeWord("TABLE");
    const table = this.takeTable();
    const name = this.context.serverNameOf(table);
    if (tokens.kind != TokenKind.End || (name == "" && this.sql.isTableModel)) return false;
    // Unlike DELETE, it leaves no attributes to come back with the next row. It answers with a count of devices.
    this.plan.hidesResult = true;
    if (this.sql.isTableModel) this.put(`DELETE DEVICES FROM ${name}`);
    else if (this.findDevice(table, false)) {
      this.put(`DELETE FROM ${name}.*`);
      this.plan.needsFlush = this.context.flushFor(table, TableModelGetsRight.recentDeletions);
    }
    return true;
  }

  private findDevice(table: Node, mayBeMissing: bool): bool {
    const context = this.context;
    context.wantsFreshSchemas = true;
    if (context.serverNameOf(table) == "") this.fault = context.badDeviceFault(table);
    if (this.fault !== null || !context.loadSchemas([table])) return false;
    const schema = context.schemaOf(table);
    const isMissing = schema !== null && schema.columns.length < 2;
    if (isMissing && !mayBeMissing)
      this.fault = this.sql.faultAt(table.start, "42S02", `There is no device ${context.deviceOf(table)}`);
    return !isMissing;
  }
}
