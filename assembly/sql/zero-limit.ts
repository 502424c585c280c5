import { ByteBuffer } from "as-thrift/assembly";
import { Ascii } from "../convert/ascii";
import { Effort } from "./effort";
import { Rewriter } from "./rewriter";
import { Scanner } from "./scanner";
import { SqlText, StatementKind, syntaxFault } from "./sql-text";
import { Translation } from "./translation";

const MAX_QUERY_DEPTH = 1000;

class Edit {
  constructor(
    readonly start: i32,
    readonly end: i32,
    readonly text: string,
  ) {}
}

/** A query whose end the scanner has not reached. */
class OpenQuery {
  isEmptied: bool = false;

  constructor(
    readonly start: i32,
    readonly depth: i32,
  ) {}
}

/**
 * The tree model refuses LIMIT 0, and some table-model releases read it as no limit. So it is sent as LIMIT 1, and that row
 * is skipped: by the driver if it is the result's, else by a query put around its own.
 */
export function translateZeroLimits(translation: Translation, sql: SqlText): void {
  const scanner = new Scanner(translation.text, sql.isTableModel);
  const showsRows = sql.kind == StatementKind.Query && !sql.isExplain;
  const edits: Edit[] = [];
  const queries: OpenQuery[] = [];
  let followsLimit = false;
  while (scanner.next()) {
    closeQueries(queries, scanner.depth, scanner.previousEnd, edits);
    const query = queries.length > 0 && queries[queries.length - 1].depth == scanner.depth ? queries[queries.length - 1] : null;
    if (followsLimit && scanner.integer == 0) {
      if (scanner.depth == 0 && showsRows) translation.expectsNoRows = true;
      else if (query !== null) query.isEmptied = true;
      else continue;
      Effort.spend(256);
      edits.push(new Edit(scanner.start, scanner.end, "1"));
    } else if (query === null && sql.isTableModel && startsQuery(scanner)) {
      Effort.spend(32);
      queries.push(new OpenQuery(scanner.start, scanner.depth));
    }
    if (queries.length > MAX_QUERY_DEPTH) {
      translation.fault = syntaxFault(`The statement nests deeper than the limit of ${MAX_QUERY_DEPTH}`);
      return;
    }
    followsLimit = scanner.is("LIMIT");
  }
  closeQueries(queries, -1, scanner.previousEnd, edits);
  if (edits.length > 0) translation.advance(applyEdits(translation.rewrite(), edits));
}

function startsQuery(scanner: Scanner): bool {
  if (scanner.symbol == Ascii.Open) return scanner.previousSymbol == Ascii.Open;
  return scanner.is("SELECT") || scanner.is("WITH") || scanner.is("TABLE") || scanner.is("VALUES");
}

function closeQueries(queries: OpenQuery[], depth: i32, end: i32, edits: Edit[]): void {
  while (queries.length > 0 && queries[queries.length - 1].depth > depth) {
    const query = queries.pop();
    if (!query.isEmptied) continue;
    edits.push(new Edit(query.start, query.start, "SELECT * FROM ("));
    edits.push(new Edit(end, end, ") OFFSET 1"));
  }
}

function applyEdits(rewriter: Rewriter, edits: Edit[]): ByteBuffer {
  edits.sort((a: Edit, b: Edit): i32 => a.start - b.start);

  for (let i = 0; i < edits.length; i++) rewriter.replace(edits[i].start, edits[i].end, edits[i].text);
  return rewriter.finish();
}
