import { GENERAL_ERROR } from "../../convert/states";
import { toUtf8 } from "../../host/answer";
import { DataType, fixedSizeOf } from "../../iotdb/data-type";
import { Cell } from "../../iotdb/results/column";
import { Appetite } from "../../iotdb/session/bare-session";
import { RowReader } from "../../iotdb/session/row-reader";
import { RowWrite, RowWrites } from "../../sql/change/row-writes";
import { Plan } from "../../sql/plan/plan";
import { RowEdit } from "../../sql/plan/row-edit";
import { bytesConstant, constant, nullConstant, realConstant } from "../../sql/syntax/constants";
import { Node } from "../../sql/syntax/node";
import { SqlText } from "../../sql/syntax/sql-text";
import { ComposedSql } from "../../sql/write/composed-sql";
import { SourceMap } from "../../sql/write/source-map";
import { Statement } from "../handles/statement";
import { SentSql } from "../handles/work/sent-sql";
import { flushBeforeDeleting } from "./flushing";
import { Delivery, deliver, prepare, sendSql } from "./send";

const NO_PERMISSION = 803;
/** Of one time, as alternatives among the tags can give. */
const MAX_FOUND_ROWS = 1000;

/** Runs a write other than an INSERT with VALUES, which may take several requests. */
export function sendChange(statement: Statement, sql: SqlText, values: Node[], mayReturnEarly: bool): Delivery {
  const sent = prepare(statement, sql, values, Appetite.Command);
  if (sent === null) return Delivery.Unsent;
  const change = new Change(statement, sent);
  Change.running = change;
  const delivery = change.run(mayReturnEarly);
  Change.running = null;
  return delivery;
}

function constantOfCell(cell: usize, type: DataType): Node {
  if (cell == 0) return nullConstant(type);
  if (type == DataType.Float || type == DataType.Double)
    return realConstant(type == DataType.Float ? Cell.f32(cell) : Cell.f64(cell), type);
  const size = fixedSizeOf(type);
  if (size == 0) return bytesConstant(Cell.bytes(cell), Cell.size(cell), type == DataType.Unknown ? DataType.Blob : type);
  return constant(type, size == 1 ? load<u8>(cell) : size == 4 ? Cell.i32(cell) : Cell.i64(cell));
}

/** The requests of one statement. */
class Change {
  /** Reading rows is a safe point, so all that is needed after it must be reachable from here. */
  static running: Change | null = null;
  private readonly rows: Node[][] = [];
  private writes: RowWrites | null = null;

  constructor(
    private readonly statement: Statement,
    private readonly planned: SentSql,
  ) {}

  run(mayReturnEarly: bool): Delivery {
    const plan = this.planned.plan;
    if (plan.fault !== null) return deliver(this.statement, this.planned);
    const delivery = plan.edit !== null ? this.edit(plan.edit!, plan.text !== null) : Delivery.Pending;
    if (delivery != Delivery.Pending) return delivery;
    if (plan.text === null) return this.succeed(0);
    if (!this.flush()) return Delivery.Unsent;
    const isOneRequest = plan.furtherWrites.length == 0 && plan.deletedPaths.length == 0;
    return isOneRequest ? deliver(this.statement, this.planned, mayReturnEarly) : this.deleteInParts(this.planned);
  }

  private flush(): bool {
    const subject = this.planned.plan.needsFlush;
    return subject == "" || flushBeforeDeleting(this.statement, this.planned.context.session, subject);
  }

  private succeed(count: i64): Delivery {
    const statement = this.statement;
    statement.closeCursor();
    statement.columns = [];
    statement.hasExecuted = true;
    statement.affectedRows = count;
    return Delivery.Done;
  }

  private deleteInParts(first: SentSql): Delivery {
    const rest = first.plan.furtherWrites;
    let delivery = deliver(this.statement, first);
    for (let i = 0; i < rest.length && delivery == Delivery.Done; i++) {
      delivery = deliver(this.statement, this.asSent(rest[i]));
      if (delivery != Delivery.Done)
        this.stop(`The first ${i + 1} of the DELETE's ${rest.length + 1} ranges of time were deleted`);
    }
    const paths = first.plan.deletedPaths;
    for (let i = 0; i < paths.length && delivery == Delivery.Done; i++) this.warnIfNoSeries(paths[i]);
    return delivery;
  }

  /** Pending if the row may not be read, and the server can do it alone. */
  private edit(edit: RowEdit, hasOwnText: bool): Delivery {
    const diagnostics = this.statement.diagnostics;
    const earlierErrors = diagnostics.errorCount;
    const delivery = this.read(edit.lookup);
    if (
      delivery == Delivery.Refused &&
      hasOwnText &&
      diagnostics.records[diagnostics.errorCount - 1].nativeCode == NO_PERMISSION
    ) {
      diagnostics.keepErrors(earlierErrors);
      return Delivery.Pending;
    }
    if (delivery != Delivery.Done) return delivery;
    const rows = this.rows;
    const count = rows.length;
    if (count == 0) return this.succeed(0);
    const time = edit.readColumns.indexOf(edit.schema.time!);
    for (let i = 1; i < rows.length; i++)
      if (rows[i][time].bits != rows[0][time].bits)
        return this.refuse(
          "21000",
          "Two rows have this key, in the hour that the clocks repeat; give the time with its offset, or use timezone=UTC",
        );
    if (rows.length > (edit.isDelete ? MAX_FOUND_ROWS : 1))
      return this.refuse("21000", "Several rows match; give each tag one value");
    const writes = new RowWrites(edit, this.planned.context.settings);
    this.writes = writes;
    for (let i = 0; i < rows.length && edit.isDelete; i++)
      writes.delete(rows[i], `${i + 1} of the ${rows.length} rows were deleted`);
    if (!edit.isDelete) writes.update(rows[0]);
    if (writes.fault !== null) return this.refuse(writes.fault!.sqlState, writes.fault!.message);
    const checked = writes.rival === null ? Delivery.Done : this.checkNewKey(writes.rival!);
    const written = checked == Delivery.Done ? this.write(writes) : checked;
    return written == Delivery.Done ? this.succeed(count) : written;
  }

  private checkNewKey(rival: ComposedSql): Delivery {
    const delivery = this.read(rival);
    if (delivery != Delivery.Done || this.rows.length == 0) return delivery;
    return this.refuse("23000", "Another row has the new time and tags, and the two would merge; nothing was changed");
  }

  /** All are planned before the first is sent. */
  private write(writes: RowWrites): Delivery {
    const requests: SentSql[] = [];
    for (let i = 0; i < writes.writes.length; i++) {
      const request = this.requestOf(writes.writes[i]);
      if (request === null) return Delivery.Unsent;
      if (request.plan.fault !== null) return deliver(this.statement, request);
      requests.push(request);
    }
    if (writes.writes.some((write: RowWrite): bool => write.insertion === null) && !this.flush()) return Delivery.Unsent;
    for (let i = 0; i < requests.length; i++) {
      const delivery = deliver(this.statement, requests[i]);
      if (delivery == Delivery.Done) continue;
      if (i > 0)
        this.stop(`The statement took ${requests.length} writes, and write ${i + 1} ${this.aftermath(writes, i, delivery)}`);
      return delivery;
    }
    return Delivery.Done;
  }

  private aftermath(writes: RowWrites, failed: i32, delivery: Delivery): string {
    const effect = writes.writes[failed - 1].effect;
    if (delivery == Delivery.InDoubt) return `may not have arrived; before it, ${effect}`;
    const repair: SentSql | null = writes.repair === null ? null : this.requestOf(writes.repair!);
    if (repair !== null && deliver(this.statement, repair) == Delivery.Done)
      return `failed: ${effect}, and then written back as it was`;
    return `failed: ${effect}${writes.repair === null ? "" : ", and could not be written back"}`;
  }

  private requestOf(write: RowWrite): SentSql | null {
    const insertion = write.insertion;
    return insertion === null
      ? this.asSent(write.deletion)
      : prepare(this.statement, insertion.statement, insertion.values, Appetite.Command);
  }

  private asSent(text: string): SentSql {
    const plan = new Plan();
    plan.text = toUtf8(text);
    plan.sourceMap = new SourceMap(this.planned.sql.start);
    return new SentSql(this.planned.sql, this.planned.context, plan, Appetite.Command);
  }

  /** Fills `rows`, with at most one more than an edit takes. */
  private read(query: ComposedSql): Delivery {
    const statement = this.statement;
    const maxRows = statement.options.maxRows;
    const agenda = statement.agenda;
    statement.options.maxRows = MAX_FOUND_ROWS + 1;
    let delivery = sendSql(statement, query.statement, query.values, Appetite.AllRows);
    statement.options.maxRows = maxRows;
    const cursor = statement.cursor;
    this.rows.length = 0;
    for (let row = 0; cursor !== null && cursor.rows.reach(row); row++) {
      const cells: Node[] = [];
      for (let i = 0; i < cursor.columns.length; i++) {
        const cell = cursor.rows.block.columns[i].cell(<i32>(row - cursor.rows.blockStart));
        cells.push(constantOfCell(cell, cursor.columns[i].type.dataType));
      }
      this.rows.push(cells);
    }
    if (cursor !== null && cursor.rows.failure !== null) {
      statement.failWith(cursor.rows.failure!);
      delivery = Delivery.Refused;
    }
    statement.closeCursor();
    statement.agenda = agenda;
    statement.columns = null;
    // Nothing has been written yet.
    return delivery == Delivery.InDoubt ? Delivery.Unsent : delivery;
  }

  /** The server reports success for a path that names a device, or nothing. */
  private warnIfNoSeries(path: string): void {
    const query = this.planned.context.session.executeText(
      `SHOW TIMESERIES ${path} LIMIT 1`,
      this.statement.patience,
      Appetite.AllRows,
    );
    const list = new RowReader(query);
    const isMissing = !list.next() && list.failure === null;
    query.close();
    if (isMissing)
      this.statement.warn("01000", `No series matches ${path}, so nothing of it was deleted; a device's series are ${path}.*`);
  }

  private refuse(sqlState: string, message: string): Delivery {
    this.statement.fail(sqlState, message);
    return Delivery.Refused;
  }

  private stop(message: string): void {
    this.statement.closeCursor();
    this.statement.fail(GENERAL_ERROR, message);
  }
}
