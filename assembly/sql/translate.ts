import { ByteBuffer } from "as-thrift/assembly";
import { Fault } from "../convert/fault";
import { ServerFacts } from "../iotdb/server-facts";
import { translateConstantTests } from "./constant-tests";
import { pinDateLiterals } from "./date-literals";
import { flattenDerivedTables } from "./derived/flatten";
import { Effort } from "./effort";
import { translateEscapes } from "./escapes/escapes";
import { mirrorComparisons } from "./mirrored-comparisons";
import { hidePasswords } from "./passwords";
import { Rewriter } from "./rewriter";
import { TokenKind } from "./scanner";
import { SqlText, syntaxFault } from "./sql-text";
import { translateTop } from "./top";
import { SqlContext, Translation } from "./translation";
import { translateTreeStatement } from "./tree-statement";
import { translateZeroLimits } from "./zero-limit";

/** 2.0.1-beta accepts `count(DISTINCT a)`, and answers as if the word were not there. */
export function hasDistinctAggregates(isTableModel: bool, server: ServerFacts): bool {
  return isTableModel && server.isAtLeast(2, 0, 2);
}

/** First the text becomes plain SQL of its dialect; the later steps then work round what the server lacks. */
export function translateSql(sql: SqlText, context: SqlContext): Translation {
  const hasEscapes = sql.hasBraces && context.scansEscapes;
  // A comment in a function's argument could swallow what the translation puts after it.
  const dropsComments = sql.hasComments && (hasEscapes || !sql.isTableModel);
  const translation = new Translation(sql.fault === null ? trimSql(sql, dropsComments) : new ByteBuffer());
  translation.fault = sql.fault;
  if (sql.hasDistinctAggregate && !hasDistinctAggregates(sql.isTableModel, context.server)) {
    const advice = sql.isTableModel ? "; aggregate over a SELECT DISTINCT subquery" : " in the tree model";
    translation.fault = syntaxFault(`IoTDB ${context.server.version} cannot compute an aggregate with DISTINCT${advice}`);
  }
  Effort.begin();
  if (translation.fault === null && hasEscapes) translateEscapes(translation, sql, context);
  if (translation.fault === null && sql.hasTop) translateTop(translation, sql);
  if (translation.fault === null && sql.hasDerivedTable && !sql.isTableModel) flattenDerivedTables(translation);
  if (translation.fault === null && sql.comparesConstant) translateConstantTests(translation, sql, context);
  if (translation.fault === null && sql.comparesConstant && !sql.isTableModel) mirrorComparisons(translation);
  if (translation.fault === null && !sql.isTableModel) translateTreeStatement(translation, sql, context.catalog);
  if (translation.fault === null && !context.settings.zone.isFixed)
    pinDateLiterals(translation, sql.isTableModel, context.settings.zone);
  if (translation.fault === null && (sql.hasLimit || sql.hasTop)) translateZeroLimits(translation, sql);
  const exhaustion = Effort.end();
  if (exhaustion !== null) translation.fault = exhaustion;
  const fault = translation.fault;
  if (fault !== null) translation.fault = new Fault(fault.sqlState, hidePasswords(sql, fault.message));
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
