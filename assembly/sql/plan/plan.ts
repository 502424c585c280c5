import { ByteBuffer } from "as-thrift/assembly";
import { Fault } from "../../convert/fault";
import { DataType, isTextType } from "../../iotdb/data-type";
import { ResultColumn } from "../../iotdb/results/rows";
import { NO_LIMIT } from "../meaning/scope";
import { Node } from "../syntax/node";
import { isLongType } from "../values/types";
import { SourceMap } from "../write/source-map";
import { Origins } from "./origins";
import { RowEdit } from "./row-edit";
import { TreeLayout } from "./tree-layout";

/** For a statement with several such rows. */
export const ANY_CLOCK_KEY: i64 = -1;

/** What the driver does to the rows of one query block, in the order of these fields. Its Column nodes hold slots. */
export class Stage {
  filters: Node[] = [];
  isGrouped: bool = false;
  /** A group's row has the keys, and then the aggregates. */
  readonly groupKeys: Node[] = [];
  readonly aggregates: Node[] = [];
  having: Node | null = null;
  /** The result's columns, and after them those that only the sort needs. */
  readonly outputs: Node[] = [];
  isDistinct: bool = false;
  /** Each a SortKey, with its output's slot in `bits`. */
  readonly sortKeys: Node[] = [];
  offset: i64 = 0;
  limit: i64 = NO_LIMIT;
}

export const enum Gathering {
  /** The reply's column with this label, or without a label the next one. */
  One,
  /** The least or greatest of the columns whose labels start so. */
  Least,
  Greatest,
  /** The one column of the reply to the plan's second text. */
  RowCount,
}

/** A slot of the rows that the first stage reads. */
export class ScanColumn {
  /** Which of the reply's columns give it. */
  readonly sources: i32[] = [];

  constructor(
    readonly label: string,
    readonly type: DataType,
    readonly gathering: Gathering = Gathering.One,
  ) {}
}

/** What to send for a statement, and what to do with the reply. */
export class Plan {
  fault: Fault | null = null;
  /** The parameter that the fault or the warning is about, or 0. */
  faultyParameter: i32 = 0;
  readonly warnings: Fault[] = [];
  /** Why the server is likely to refuse it, in better words than the server has. */
  suspicion: Fault | null = null;
  /** Null if the driver computes the result without the server. */
  text: ByteBuffer | null = null;
  sourceMap: SourceMap | null = null;
  /** The tree model counts rows only in a query of their own. */
  countText: ByteBuffer | null = null;
  /** Sending it again changes nothing that the first time has not. */
  isRepeatable: bool = true;
  /** A table whose types the plan relies on in a way that the server would not notice. */
  unconfirmedTable: string = "";
  /** Stands for the table and tags of a row that takes the server's clock; 0 if there is none. */
  clockKey: i64 = 0;
  edit: RowEdit | null = null;
  /** The database, or in the tree model the device, whose rows must be in files before any is deleted; or "". */
  needsFlush: string = "";
  /** What a DELETE sends after `text`, one for each further range of time. */
  readonly furtherWrites: string[] = [];
  /** Those of a DELETE in the tree model's own form. */
  readonly deletedPaths: string[] = [];
  /** The server answers the statement with a result that standard SQL's does not have. */
  hidesResult: bool = false;

  /** The reply describes the result, but its rows are not to be shown. */
  expectsNoRows: bool = false;
  origins: Origins | null = null;
  layout: TreeLayout | null = null;
  /** The outer queries can be planned only when the reply has shown the columns of the inner one. */
  awaitsColumns: bool = false;

  readonly scan: ScanColumn[] = [];
  /** The reply to a star must have no column beyond the scan's. */
  isScanWhole: bool = false;
  /** From the innermost query out. None if the reply is the result. */
  readonly stages: Stage[] = [];
  readonly labels: string[] = [];

  /** The other has been sent, and so has a mark at its end. */
  sendsSameAs(other: Plan, markBytes: i32): bool {
    const text = this.text;
    const sent = other.text!;
    return text !== null && text.size == sent.size - markBytes && memory.compare(text.start, sent.start, text.size) == 0;
  }

  /** Finds the scan's columns in the reply. False if they are not as the schemas said. */
  matches(reply: ResultColumn[]): bool {
    if (this.stages.length == 0) return true;
    const byLabel = new Map<string, i32>();
    for (let i = 0; i < reply.length; i++) byLabel.set(reply[i].label, i);
    let used = 0;
    for (let i = 0; i < this.scan.length; i++) {
      const column = this.scan[i];
      if (column.gathering == Gathering.RowCount) continue;
      if (column.gathering != Gathering.One) {
        for (let j = 0; j < reply.length; j++) if (reply[j].label.startsWith(column.label)) column.sources.push(j);
      } else {
        const source = column.label == "" ? used : byLabel.has(column.label) ? byLabel.get(column.label) : -1;
        if (<u32>source < <u32>reply.length) column.sources.push(source);
        used++;
      }
      if (column.sources.length == 0 || !holds(reply[column.sources[0]].type, column)) return false;
    }
    return !this.isScanWhole || used == reply.length;
  }

  /** The result's columns, if they are just some of the reply's. */
  get isProjection(): bool {
    if (this.stages.length != 1 || this.text === null) return false;
    const stage = this.stages[0];
    if (stage.filters.length > 0 || stage.isGrouped || stage.having !== null || stage.isDistinct || stage.sortKeys.length > 0)
      return false;
    if (stage.limit != NO_LIMIT || stage.offset > 0) return false;
    for (let i = 0; i < this.scan.length; i++) if (this.scan[i].gathering != Gathering.One) return false;
    return stage.outputs.every((output: Node): bool => output.isColumn);
  }

  /** The columns that the application asked for, given those of the reply in their layout. */
  shape(reply: ResultColumn[]): ResultColumn[] {
    if (this.stages.length == 0) return reply;
    const outputs = this.stages[this.stages.length - 1].outputs;
    const isProjection = this.isProjection;
    const columns: ResultColumn[] = [];
    for (let i = 0; i < this.labels.length; i++) {
      const source: ResultColumn | null = isProjection ? reply[this.scan[<i32>outputs[i].bits].sources[0]] : null;
      columns.push(
        new ResultColumn(
          this.labels[i],
          source === null ? outputs[i].type : source.type,
          source === null ? i : source.blockColumn,
        ),
      );
      if (source !== null) columns[i].isNullable = source.isNullable;
    }
    return columns;
  }
}

/** The server gives a first or last time as INT64, and some computed texts as TEXT. */
function holds(sent: DataType, column: ScanColumn): bool {
  const type = column.type;
  if (sent == type || (isTextType(sent) && isTextType(type)) || (sent == DataType.Unknown && type == DataType.Blob)) return true;
  return column.gathering != Gathering.One && isLongType(sent);
}
