import { DataType, dataTypeNamed } from "../../iotdb/data-type";

class TypeRow {
  constructor(
    readonly type: DataType,
    readonly names: string[],
  ) {}
}

export const DECIMAL_NAMES: string[] = ["DECIMAL", "DEC", "NUMERIC", "NUMBER"];

/** The standard's names and ODBC's, each with the nearest type that IoTDB has. */
// prettier-ignore
const TYPE_ROWS: TypeRow[] = [
  new TypeRow(DataType.Boolean, ["BIT", "BOOL"]),
  new TypeRow(DataType.Int32, ["INTEGER", "INT", "SMALLINT", "TINYINT"]),
  new TypeRow(DataType.Int64, ["BIGINT"]),
  new TypeRow(DataType.Float, ["REAL"]),
  new TypeRow(DataType.Double, ["DOUBLE PRECISION"].concat(DECIMAL_NAMES)),
  new TypeRow(DataType.String, [
    "CHAR", "CHARACTER", "VARCHAR", "CHAR VARYING", "CHARACTER VARYING", "NCHAR", "NVARCHAR", "NATIONAL CHARACTER",
    "NATIONAL CHARACTER VARYING", "WCHAR", "WVARCHAR",
  ]),
  new TypeRow(DataType.Text, ["CLOB", "NTEXT", "LONG VARCHAR", "LONGVARCHAR", "WLONGVARCHAR"]),
  new TypeRow(DataType.Blob, ["BINARY", "VARBINARY", "BINARY VARYING", "LONG VARBINARY", "LONGVARBINARY"]),
  new TypeRow(DataType.Date, ["TYPE_DATE"]),
  new TypeRow(DataType.Timestamp, ["DATETIME", "DATETIME2", "TYPE_TIMESTAMP", "TIMESTAMP WITHOUT TIME ZONE", "TIMESTAMP WITH TIME ZONE"]),
];

const MAX_SINGLE_PRECISION_BITS = 24;

/** For a name in capitals, with the size that follows it or -1. FLOAT alone is IoTDB's, of 32 bits. */
export function typeNamed(name: string, size: i32): DataType {
  if (name == "SQL_FLOAT" || (name == "FLOAT" && size > MAX_SINGLE_PRECISION_BITS)) return DataType.Double;
  const bare = name.startsWith("SQL_") ? name.slice(4) : name;
  for (let i = 0; i < TYPE_ROWS.length; i++) if (TYPE_ROWS[i].names.includes(bare)) return TYPE_ROWS[i].type;
  return dataTypeNamed(bare);
}
