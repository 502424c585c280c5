import { ByteBuffer } from "as-thrift/assembly";
import { Rewriter } from "./rewriter";
import { TokenKind } from "./scanner";
import { SqlText } from "./sql-text";
import { SqlContext, Translation } from "./translation";
import { translateTreeStatement } from "./tree-statement";
import { translateZeroLimits } from "./zero-limit";

/** First the text becomes plain SQL of its dialect; the later steps then work round what the server lacks. */
export function translateSql(sql: SqlText, context: SqlContext): Translation {
  const translation = new Translation(sql.fault === null ? toPlainSql(sql) : new ByteBuffer());
  translation.fault = sql.fault;
  if (translation.fault === null && !sql.isTableModel) translateTreeStatement(translation, sql, context.catalog);
  if (translation.fault === null && sql.hasLimit) translateZeroLimits(translation, sql);
  return translation;
}

function toPlainSql(sql: SqlText): ByteBuffer {
  const rewriter = new Rewriter(sql.text);
  if (sql.hasComments && !sql.isTableModel) {
    const scanner = sql.scan();
    while (scanner.nextOrComment() && scanner.start < sql.end) {
      if (scanner.kind == TokenKind.Comment) rewriter.replace(scanner.start, scanner.end, " ");
    }
  }
  return rewriter.finish(sql.end);
}
