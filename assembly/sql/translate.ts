import { ByteBuffer } from "as-thrift/assembly";
import { translateConstantTests } from "./constant-tests";
import { pinDateLiterals } from "./date-literals";
import { flattenDerivedTables } from "./derived/flatten";
import { translateEscapes } from "./escapes/escapes";
import { Rewriter } from "./rewriter";
import { TokenKind } from "./scanner";
import { SqlText } from "./sql-text";
import { SqlContext, Translation } from "./translation";
import { translateTreeStatement } from "./tree-statement";
import { translateZeroLimits } from "./zero-limit";

/** First the text becomes plain SQL of its dialect; the later steps then work round what the server lacks. */
export function translateSql(sql: SqlText, context: SqlContext): Translation {
  const hasEscapes = sql.hasBraces && context.scansEscapes;
  // A comment in a function's argument could swallow what the translation puts after it.
  const dropsComments = sql.hasComments && (hasEscapes || !sql.isTableModel);
  const translation = new Translation(sql.fault === null ? trimSql(sql, dropsComments) : new ByteBuffer());
  translation.fault = sql.fault;
  if (translation.fault === null && hasEscapes) translateEscapes(translation, sql, context);
  if (translation.fault === null && sql.hasDerivedTable && !sql.isTableModel) flattenDerivedTables(translation);
  if (translation.fault === null && sql.comparesNumber) translateConstantTests(translation, sql, context);
  if (translation.fault === null && !sql.isTableModel) translateTreeStatement(translation, sql, context.catalog);
  if (translation.fault === null && !context.settings.zone.isFixed)
    pinDateLiterals(translation, sql.isTableModel, context.settings.zone);
  if (translation.fault === null && sql.hasLimit) translateZeroLimits(translation, sql);
  return translation;
}

function trimSql(sql: SqlText, dropsComments: bool): ByteBuffer {
  const rewriter = new Rewriter(sql.text);
  if (dropsComments) {
    const scanner = sql.scan();
    while (scanner.nextOrComment() && scanner.start < sql.end) {
      if (scanner.kind == TokenKind.Comment) rewriter.replace(scanner.start, scanner.end, " ");
    }
  }
  return rewriter.finish(sql.end);
}
