import {
  SQL_DESC_AUTO_UNIQUE_VALUE,
  SQL_DESC_BASE_COLUMN_NAME,
  SQL_DESC_BASE_TABLE_NAME,
  SQL_DESC_CASE_SENSITIVE,
  SQL_DESC_CATALOG_NAME,
  SQL_DESC_CONCISE_TYPE,
  SQL_DESC_DATA_PTR,
  SQL_DESC_DATETIME_INTERVAL_CODE,
  SQL_DESC_DATETIME_INTERVAL_PRECISION,
  SQL_DESC_DISPLAY_SIZE,
  SQL_DESC_FIXED_PREC_SCALE,
  SQL_DESC_INDICATOR_PTR,
  SQL_DESC_LABEL,
  SQL_DESC_LENGTH,
  SQL_DESC_LITERAL_PREFIX,
  SQL_DESC_LITERAL_SUFFIX,
  SQL_DESC_LOCAL_TYPE_NAME,
  SQL_DESC_NAME,
  SQL_DESC_NULLABLE,
  SQL_DESC_NUM_PREC_RADIX,
  SQL_DESC_OCTET_LENGTH,
  SQL_DESC_OCTET_LENGTH_PTR,
  SQL_DESC_PARAMETER_TYPE,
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
} from "../../../idl/odbc-constants";
import { App } from "../../host/app";
import { HandleKind } from "../handles/handle-table";
import { BAD_FIELD } from "../../convert/states";
import { Descriptor } from "../handles/descriptor";

const IN_APPLICATIONS = 1;
const IN_PARAMETERS = 2;
const IN_RESULTS = 4;
const IN_IMPLEMENTATIONS = IN_PARAMETERS | IN_RESULTS;
const IN_ALL = IN_APPLICATIONS | IN_IMPLEMENTATIONS;

export const enum FieldWidth {
  Text,
  Short,
  Integer,
  Length,
  Pointer,
}

/** A field of a descriptor's records, and the kinds of descriptor in which it can be read and set. */
class RecordField {
  constructor(
    readonly id: i32,
    readonly width: FieldWidth,
    private readonly readIn: i32,
    private readonly setIn: i32 = 0,
  ) {}

  get sizeBytes(): i32 {
    if (this.width == FieldWidth.Short) return 2;
    return this.width == FieldWidth.Integer ? 4 : this.width == FieldWidth.Length ? App.lengthBytes : App.pointerBytes;
  }

  isAllowed(descriptor: Descriptor, toSet: bool): bool {
    const kind = descriptor.isApplications
      ? IN_APPLICATIONS
      : descriptor.kind == HandleKind.ImplementationRows
        ? IN_RESULTS
        : IN_PARAMETERS;
    return ((toSet ? this.setIn : this.readIn) & kind) != 0;
  }
}

const SETTABLE = IN_APPLICATIONS | IN_PARAMETERS;

const RECORD_FIELDS: RecordField[] = [
  new RecordField(SQL_DESC_TYPE, FieldWidth.Short, IN_ALL, SETTABLE),
  new RecordField(SQL_DESC_CONCISE_TYPE, FieldWidth.Short, IN_ALL, SETTABLE),
  new RecordField(SQL_DESC_DATETIME_INTERVAL_CODE, FieldWidth.Short, IN_ALL, SETTABLE),
  new RecordField(SQL_DESC_DATETIME_INTERVAL_PRECISION, FieldWidth.Integer, IN_ALL, SETTABLE),
  new RecordField(SQL_DESC_LENGTH, FieldWidth.Length, IN_ALL, SETTABLE),
  new RecordField(SQL_DESC_OCTET_LENGTH, FieldWidth.Length, IN_ALL, SETTABLE),
  new RecordField(SQL_DESC_PRECISION, FieldWidth.Short, IN_ALL, SETTABLE),
  new RecordField(SQL_DESC_SCALE, FieldWidth.Short, IN_ALL, SETTABLE),
  new RecordField(SQL_DESC_NUM_PREC_RADIX, FieldWidth.Integer, IN_ALL, SETTABLE),
  // Setting it in a parameter's implementation only asks for a check of the record.
  new RecordField(SQL_DESC_DATA_PTR, FieldWidth.Pointer, IN_APPLICATIONS, SETTABLE),
  new RecordField(SQL_DESC_INDICATOR_PTR, FieldWidth.Pointer, IN_APPLICATIONS, IN_APPLICATIONS),
  new RecordField(SQL_DESC_OCTET_LENGTH_PTR, FieldWidth.Pointer, IN_APPLICATIONS, IN_APPLICATIONS),
  new RecordField(SQL_DESC_PARAMETER_TYPE, FieldWidth.Short, IN_PARAMETERS, IN_PARAMETERS),
  new RecordField(SQL_DESC_NAME, FieldWidth.Text, IN_IMPLEMENTATIONS, IN_PARAMETERS),
  new RecordField(SQL_DESC_UNNAMED, FieldWidth.Short, IN_IMPLEMENTATIONS, IN_PARAMETERS),
  new RecordField(SQL_DESC_CASE_SENSITIVE, FieldWidth.Integer, IN_IMPLEMENTATIONS),
  new RecordField(SQL_DESC_FIXED_PREC_SCALE, FieldWidth.Short, IN_IMPLEMENTATIONS),
  new RecordField(SQL_DESC_NULLABLE, FieldWidth.Short, IN_IMPLEMENTATIONS),
  new RecordField(SQL_DESC_ROWVER, FieldWidth.Short, IN_IMPLEMENTATIONS),
  new RecordField(SQL_DESC_UNSIGNED, FieldWidth.Short, IN_IMPLEMENTATIONS),
  new RecordField(SQL_DESC_TYPE_NAME, FieldWidth.Text, IN_IMPLEMENTATIONS),
  new RecordField(SQL_DESC_LOCAL_TYPE_NAME, FieldWidth.Text, IN_IMPLEMENTATIONS),
  new RecordField(SQL_DESC_AUTO_UNIQUE_VALUE, FieldWidth.Integer, IN_RESULTS),
  new RecordField(SQL_DESC_DISPLAY_SIZE, FieldWidth.Length, IN_RESULTS),
  new RecordField(SQL_DESC_SEARCHABLE, FieldWidth.Short, IN_RESULTS),
  new RecordField(SQL_DESC_UPDATABLE, FieldWidth.Short, IN_RESULTS),
  new RecordField(SQL_DESC_LABEL, FieldWidth.Text, IN_RESULTS),
  new RecordField(SQL_DESC_BASE_COLUMN_NAME, FieldWidth.Text, IN_RESULTS),
  new RecordField(SQL_DESC_BASE_TABLE_NAME, FieldWidth.Text, IN_RESULTS),
  new RecordField(SQL_DESC_TABLE_NAME, FieldWidth.Text, IN_RESULTS),
  new RecordField(SQL_DESC_SCHEMA_NAME, FieldWidth.Text, IN_RESULTS),
  new RecordField(SQL_DESC_CATALOG_NAME, FieldWidth.Text, IN_RESULTS),
  new RecordField(SQL_DESC_LITERAL_PREFIX, FieldWidth.Text, IN_RESULTS),
  new RecordField(SQL_DESC_LITERAL_SUFFIX, FieldWidth.Text, IN_RESULTS),
];

/** Null after an error. */
export function requireRecordField(descriptor: Descriptor, id: i32, toSet: bool): RecordField | null {
  for (let i = 0; i < RECORD_FIELDS.length; i++) {
    if (RECORD_FIELDS[i].id == id && RECORD_FIELDS[i].isAllowed(descriptor, toSet)) return RECORD_FIELDS[i];
  }
  descriptor.fail(BAD_FIELD, `This descriptor has no field ${id} that can be ${toSet ? "set" : "read"}`);
  return null;
}
