import { ByteBuffer } from "as-thrift/assembly";
import { Fault } from "../convert/fault";
import { TypeSettings } from "../convert/settings";
import { ResultColumn } from "../iotdb/rows";
import { ServerFacts } from "../iotdb/server-facts";
import { DerivedColumn, projectColumns } from "./derived/projection";
import { Rewriter } from "./rewriter";
import { TreeLayout } from "./tree-layout";

/** What a translation may depend on, beside the text. */
export class SqlContext {
  constructor(
    public catalog: string,
    public user: string,
    public server: ServerFacts,
    public settings: TypeSettings,
    public scansEscapes: bool,
  ) {}
}

/** What to send for a statement, and how to present the reply. */
export class Translation {
  fault: Fault | null = null;
  /** The reply describes the result, but its rows are not to be shown. */
  expectsNoRows: bool = false;
  layout: TreeLayout | null = null;
  /** The columns that the outermost of nested tree-model queries selects. */
  projection: DerivedColumn[] | null = null;

  private spare: ByteBuffer = new ByteBuffer();

  constructor(public text: ByteBuffer) {}

  /** The columns that the application asked for, given those of the reply. */
  shape(columns: ResultColumn[]): ResultColumn[] {
    const layout = this.layout;
    const arranged = layout === null ? columns : layout.arrange(columns);
    const projection = this.projection;
    return projection === null ? arranged : projectColumns(projection, arranged);
  }

  /** For one step. The steps take turns with two buffers. */
  rewrite(): Rewriter {
    this.spare.clear();
    return new Rewriter(this.text, this.spare);
  }

  /** Swaps in the text of the next step. */
  advance(text: ByteBuffer): void {
    this.spare = this.text;
    this.text = text;
  }
}
