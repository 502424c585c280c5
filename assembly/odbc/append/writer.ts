import { toUtf8 } from "../../host/answer";
import { SourceTable } from "../../iotdb/results/rows";
import { InsertTarget } from "../../sql/insert/target";
import { quoteName } from "../../sql/syntax/quoting";
import { Script } from "../../sql/syntax/script";
import { Statement } from "../handles/statement";
import { contextOf } from "../send/planning";
import { AppendedColumn } from "./appended-column";

/** Runs the INSERTs of a statement whose cursor has to stay open. It has no handle, and waits on its owner's clock. */
export class Writer extends Statement {
  private preparedText: string = "";

  static of(owner: Statement): Writer {
    if (owner.writer === null) owner.writer = new Writer(owner.connection, owner.patience);
    const writer = changetype<Writer>(owner.writer);
    writer.options.isAsync = false;
    writer.diagnostics.clear();
    return writer;
  }

  /** The same object for the same text, so that what the server has proved of it still counts. */
  prepareInsert(table: SourceTable, columns: AppendedColumn[]): Script {
    const isTableModel = this.connection.isTableModel;
    const names = new Array<string>(columns.length);
    for (let i = 0; i < columns.length; i++) names[i] = quoteName(columns[i].name, isTableModel);
    const target = `${quoteName(table.catalog, isTableModel)}.${quoteName(table.name, isTableModel)}`;
    const text = `INSERT INTO ${target} (${names.join(", ")}) VALUES (?${", ?".repeat(columns.length - 1)})`;
    if (text != this.preparedText) {
      this.prepared = new Script(toUtf8(text), isTableModel);
      this.preparedText = text;
    }
    return this.prepared!;
  }

  /** The table's columns, as far as they are cached. Null after an error. */
  describe(script: Script): InsertTarget | null {
    if (this.reachServer() === null) return null;
    const context = contextOf(this.connection, this.patience, true);
    const target = new InsertTarget(script.statements[0]);
    if (target.load(context)) return target;
    this.failWith(context.schemas.failure!);
    return null;
  }
}
