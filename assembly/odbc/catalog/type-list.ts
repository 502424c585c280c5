import { SQL_ALL_TYPES, SQL_FALSE, SQL_INTERVAL, SQL_NULLABLE, SQL_TRUE, SQL_VARBINARY } from "../../../idl/odbc-constants";
import { TypeSettings } from "../../convert/settings";
import { dataTypeOfSqlType } from "../../convert/sql-types";
import { TypeInfo, describeDateTime, describeText, describeType, subcodeOf, verboseTypeOf } from "../../convert/types";
import { BlockWriter } from "../../iotdb/results/block-writer";
import { DataType } from "../../iotdb/data-type";
import { RowSource } from "../../iotdb/results/rows";
import { CatalogRows, Heading, integerHeading, smallintHeading, textHeading } from "./catalog-rows";

// Within one SQL type, the closest match comes first.
// prettier-ignore
const LISTED_TYPES: StaticArray<DataType> = [
  DataType.Boolean, DataType.Int32, DataType.Int64, DataType.Float, DataType.Double,
  DataType.String, DataType.Text, DataType.Blob, DataType.Date, DataType.Timestamp,
];

/** Whether ODBC defines this code, even if IoTDB has nothing of the kind. */
export function isOdbcSqlType(sqlType: i32): bool {
  return dataTypeOfSqlType(sqlType) != DataType.Unknown || verboseTypeOf(sqlType) == SQL_INTERVAL;
}

/** SQLGetTypeInfo. */
export function listTypes(settings: TypeSettings, sqlType: i32): RowSource {
  const all = allTypes(settings);
  const wanted: TypeInfo[] = [];
  for (let i = 0; i < all.length; i++) if (sqlType == SQL_ALL_TYPES || isSameType(all[i].sqlType, sqlType)) wanted.push(all[i]);
  wanted.sort((a: TypeInfo, b: TypeInfo): i32 => a.sqlType - b.sqlType);
  return new TypeRows(settings, wanted);
}

/** Beside how results are described, the other forms in which a value can be bound: clients size their parameters by them. */
function allTypes(settings: TypeSettings): TypeInfo[] {
  const types: TypeInfo[] = [];
  for (let i = 0; i < LISTED_TYPES.length; i++) {
    const type = describeType(LISTED_TYPES[i], settings);
    types.push(type);
    if (type.isText) types.push(describeText(type.dataType, type.size, !settings.wideText));
    if (type.dataType == DataType.Blob) types.push(asVarbinary(type));
  }
  if (!settings.timestampsAsDateTime) types.push(describeDateTime(settings));
  return types;
}

function asVarbinary(blob: TypeInfo): TypeInfo {
  const type = new TypeInfo(blob.dataType, SQL_VARBINARY, blob.defaultCType, blob.size, blob.displaySize, blob.octetLength);
  return type.literal(blob.literalPrefix, blob.literalSuffix);
}

/** Dates and times have one code in ODBC 2 and another in ODBC 3. */
function isSameType(a: i32, b: i32): bool {
  return verboseTypeOf(a) == verboseTypeOf(b) && subcodeOf(a) == subcodeOf(b);
}

/** SQL_DATA_TYPE and SQL_DATETIME_SUB. */
export function writeVerboseType(row: BlockWriter, type: TypeInfo): void {
  const subcode = subcodeOf(type.sqlType);
  row.number(verboseTypeOf(type.sqlType)).optionalNumber(subcode == 0 ? -1 : subcode);
}

function typeHeadings(): Heading[] {
  return [
    textHeading("TYPE_NAME").notNull(),
    smallintHeading("DATA_TYPE").notNull(),
    integerHeading("COLUMN_SIZE", "PRECISION"),
    textHeading("LITERAL_PREFIX"),
    textHeading("LITERAL_SUFFIX"),
    textHeading("CREATE_PARAMS"),
    smallintHeading("NULLABLE").notNull(),
    smallintHeading("CASE_SENSITIVE").notNull(),
    smallintHeading("SEARCHABLE").notNull(),
    smallintHeading("UNSIGNED_ATTRIBUTE"),
    smallintHeading("FIXED_PREC_SCALE", "MONEY").notNull(),
    smallintHeading("AUTO_UNIQUE_VALUE", "AUTO_INCREMENT"),
    textHeading("LOCAL_TYPE_NAME"),
    smallintHeading("MINIMUM_SCALE"),
    smallintHeading("MAXIMUM_SCALE"),
    smallintHeading("SQL_DATA_TYPE").notNull(),
    smallintHeading("SQL_DATETIME_SUB"),
    integerHeading("NUM_PREC_RADIX"),
    smallintHeading("INTERVAL_PRECISION"),
  ];
}

class TypeRows extends CatalogRows {
  constructor(
    settings: TypeSettings,
    private readonly types: TypeInfo[],
  ) {
    super(typeHeadings(), settings);
  }

  protected writeNext(row: BlockWriter): bool {
    if (this.types.length == 0) return false;
    const type = this.types.shift();
    const falseIfNumber = type.isNumber ? SQL_FALSE : -1;
    row.text(type.name).number(type.sqlType).number(type.size);
    row.optionalText(type.literalPrefix).optionalText(type.literalSuffix).none();
    row
      .number(SQL_NULLABLE)
      .number(type.isText ? SQL_TRUE : SQL_FALSE)
      .number(type.searchable);
    row.optionalNumber(falseIfNumber).number(SQL_FALSE).optionalNumber(falseIfNumber);
    row.text(type.name).optionalNumber(type.digits).optionalNumber(type.digits);
    writeVerboseType(row, type);
    row.optionalNumber(type.radix).none();
    return true;
  }
}
