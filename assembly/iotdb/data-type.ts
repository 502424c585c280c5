/** IoTDB's type codes. */
export const enum DataType {
  Boolean = 0,
  Int32 = 1,
  Int64 = 2,
  Float = 3,
  Double = 4,
  Text = 5,
  /** Any type that this driver does not know. Its cells are bytes, as a BLOB's are. */
  Unknown = 7,
  Timestamp = 8,
  Date = 9,
  Blob = 10,
  String = 11,
  /** Not a type of IoTDB: the catalog's results need it. Its cells are as Int32's. */
  Int16 = 12,
}

// prettier-ignore
const NAMES: StaticArray<string> = ["BOOLEAN", "INT32", "INT64", "FLOAT", "DOUBLE", "TEXT", "", "UNKNOWN", "TIMESTAMP", "DATE", "BLOB", "STRING", "INT16"];

export function dataTypeName(type: DataType): string {
  return NAMES[type];
}

export function dataTypeNamed(name: string): DataType {
  const code = name.length > 0 ? NAMES.indexOf(name) : -1;
  return code < 0 || code == DataType.Int16 ? DataType.Unknown : code;
}

export function isTextType(type: DataType): bool {
  return type == DataType.Text || type == DataType.String;
}

/** The size of a value, or 0 if each has its own. */
export function fixedSizeOf(type: DataType): i32 {
  if (type == DataType.Boolean) return 1;
  if (type == DataType.Int32 || type == DataType.Float || type == DataType.Date || type == DataType.Int16) return 4;
  return type == DataType.Int64 || type == DataType.Double || type == DataType.Timestamp ? 8 : 0;
}
