import {
  SQL_COLUMN_LENGTH,
  SQL_COLUMN_NAME,
  SQL_COLUMN_NULLABLE,
  SQL_COLUMN_PRECISION,
  SQL_COLUMN_SCALE,
  SQL_DESC_AUTO_UNIQUE_VALUE,
  SQL_DESC_BASE_COLUMN_NAME,
  SQL_DESC_BASE_TABLE_NAME,
  SQL_DESC_CASE_SENSITIVE,
  SQL_DESC_CATALOG_NAME,
  SQL_DESC_CONCISE_TYPE,
  SQL_DESC_DATETIME_INTERVAL_CODE,
  SQL_DESC_DATETIME_INTERVAL_PRECISION,
  SQL_DESC_DISPLAY_SIZE,
  SQL_DESC_FIXED_PREC_SCALE,
  SQL_DESC_LABEL,
  SQL_DESC_LENGTH,
  SQL_DESC_LITERAL_PREFIX,
  SQL_DESC_LITERAL_SUFFIX,
  SQL_DESC_LOCAL_TYPE_NAME,
  SQL_DESC_NAME,
  SQL_DESC_NULLABLE,
  SQL_DESC_NUM_PREC_RADIX,
  SQL_DESC_OCTET_LENGTH,
  SQL_DESC_PRECISION,
  SQL_DESC_ROWVER,
  SQL_DESC_SCALE,
  SQL_DESC_SCHEMA_NAME,
  SQL_DESC_SEARCHABLE,
  SQL_DESC_TABLE_NAME,
  SQL_DESC_TYPE,
  SQL_DESC_TYPE_NAME,
  SQL_DESC_UNNAMED,
  SQL_DESC_UNSIGNED,
  SQL_DESC_UPDATABLE,
  SQL_NAMED,
  SQL_UNNAMED,
} from "../../../idl/odbc-constants";
import { subcodeOf, verboseTypeOf } from "../../convert/types";
import { DescribedColumn } from "../handles/cursor/described-column";

export const NO_SUCH_FIELD: i64 = i64.MIN_VALUE;

/** A column's text field, or null if the field is not one. */
export function columnText(column: DescribedColumn, field: i32): string | null {
  const origin = column.origin;
  switch (field) {
    case SQL_COLUMN_NAME:
    case SQL_DESC_NAME:
    case SQL_DESC_LABEL:
      return column.label;
    case SQL_DESC_BASE_COLUMN_NAME:
      return column.baseName;
    case SQL_DESC_TYPE_NAME:
    case SQL_DESC_LOCAL_TYPE_NAME:
      return column.type.name;
    case SQL_DESC_LITERAL_PREFIX:
      return column.type.literalPrefix;
    case SQL_DESC_LITERAL_SUFFIX:
      return column.type.literalSuffix;
    case SQL_DESC_CATALOG_NAME:
      return origin === null ? "" : origin.table.catalog;
    case SQL_DESC_TABLE_NAME:
    case SQL_DESC_BASE_TABLE_NAME:
      return origin === null ? "" : origin.table.name;
    case SQL_DESC_SCHEMA_NAME:
      return "";
    default:
      return null;
  }
}

/** A column's number field, by its ODBC 3 or ODBC 2 id. */
export function columnNumber(column: DescribedColumn, field: i32): i64 {
  const type = column.type;
  switch (field) {
    case SQL_DESC_CONCISE_TYPE:
      return type.sqlType;
    case SQL_DESC_TYPE:
      return verboseTypeOf(type.sqlType);
    case SQL_DESC_DATETIME_INTERVAL_CODE:
      return subcodeOf(type.sqlType);
    case SQL_DESC_LENGTH:
    case SQL_COLUMN_PRECISION:
      return type.size;
    case SQL_DESC_PRECISION:
      return subcodeOf(type.sqlType) != 0 ? max(0, type.digits) : type.size;
    case SQL_DESC_SCALE:
    case SQL_COLUMN_SCALE:
      return max(0, type.digits);
    case SQL_DESC_OCTET_LENGTH:
    case SQL_COLUMN_LENGTH:
      return type.octetLength;
    case SQL_DESC_DISPLAY_SIZE:
      return type.displaySize;
    case SQL_DESC_NUM_PREC_RADIX:
      return max(0, type.radix);
    case SQL_DESC_NULLABLE:
    case SQL_COLUMN_NULLABLE:
      return column.nullable;
    case SQL_DESC_UNSIGNED:
      return i64(!type.isNumber);
    case SQL_DESC_CASE_SENSITIVE:
      return i64(type.isText);
    case SQL_DESC_SEARCHABLE:
      return type.searchable;
    case SQL_DESC_UPDATABLE:
      return column.updatable;
    case SQL_DESC_UNNAMED:
      return column.label == "" ? SQL_UNNAMED : SQL_NAMED;
    case SQL_DESC_AUTO_UNIQUE_VALUE:
    case SQL_DESC_FIXED_PREC_SCALE:
    case SQL_DESC_DATETIME_INTERVAL_PRECISION:
    case SQL_DESC_ROWVER:
      return 0;
    default:
      return NO_SUCH_FIELD;
  }
}
