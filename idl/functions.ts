/** The ODBC functions that the core exports. Entry points, export lists, bindings and SQLGetFunctions come from these rows. */

export interface Parameter {
  readonly name: string;
  /** As in sql.h. `TEXT*` is SQLCHAR* in the narrow function and SQLWCHAR* in the wide one. */
  readonly cType: string;
  /** How it crosses: a handle or an int as i32; an address or a length as i64. */
  readonly kind: "handle" | "int" | "address" | "length";
}

interface Traits {
  /** There is a W form too. Both call one export, whose extra first parameter is 1 for the W form and 0 otherwise. */
  readonly wide?: boolean;
  /** A handle that may belong to another instance, whose snapshot the host delivers first. It never picks the instance. */
  readonly peer?: string;
  /** The call does not wait for a busy instance: it interrupts it and returns SQL_SUCCESS. */
  readonly interrupts?: boolean;
}

export interface OdbcFunction<Name extends string = string> extends Traits {
  readonly name: Name;
  readonly parameters: readonly Parameter[];
}

function kindOf(cType: string): Parameter["kind"] {
  if (cType.endsWith("*") || cType === "SQLPOINTER" || cType === "SQLHWND") return "address";
  if (cType.startsWith("SQLH")) return "handle";
  return ["SQLLEN", "SQLULEN", "SQLSETPOSIROW"].includes(cType) ? "length" : "int";
}

function odbc<Name extends string>(name: Name, signature: string, traits: Traits = {}): OdbcFunction<Name> {
  const parameters = signature.split(", ").map((declaration): Parameter => {
    const [cType, parameterName] = declaration.split(" ");
    return { name: parameterName, cType, kind: kindOf(cType) };
  });
  return { name, parameters, ...traits };
}

const wide: Traits = { wide: true };
const STATEMENT = "SQLHSTMT statement";
const CONNECTION = "SQLHDBC connection";
const ANY_HANDLE = "SQLSMALLINT handleType, SQLHANDLE handle";
const DESCRIPTOR_RECORD = "SQLHDESC descriptor, SQLSMALLINT record";
const SET_ATTRIBUTE = "SQLINTEGER attribute, SQLPOINTER value, SQLINTEGER length";
const GET_ATTRIBUTE = "SQLINTEGER attribute, SQLPOINTER value, SQLINTEGER capacity, SQLINTEGER* length";
const SHORT_VALUE = "SQLPOINTER value, SQLSMALLINT capacity, SQLSMALLINT* length";
const COLUMN_TARGET = "SQLUSMALLINT column, SQLSMALLINT cType, SQLPOINTER value, SQLLEN capacity, SQLLEN* indicator";
const texts = (...names: string[]): string => names.map((name) => `TEXT* ${name}, SQLSMALLINT ${name}Length`).join(", ");
const textOut = (name: string): string => `TEXT* ${name}, SQLSMALLINT ${name}Capacity, SQLSMALLINT* ${name}Length`;

/** Each returns an SQLRETURN as i32. A call goes to the instance that owns its first handle that is not a peer. */
// prettier-ignore
export const ODBC_FUNCTIONS = [
  odbc("SQLAllocHandle", "SQLSMALLINT handleType, SQLHANDLE parent, SQLHANDLE* result"),
  odbc("SQLFreeHandle", ANY_HANDLE),
  odbc("SQLFreeStmt", `${STATEMENT}, SQLUSMALLINT option`),

  odbc("SQLSetEnvAttr", `SQLHENV environment, ${SET_ATTRIBUTE}`),
  odbc("SQLGetEnvAttr", `SQLHENV environment, ${GET_ATTRIBUTE}`),
  odbc("SQLSetConnectAttr", `${CONNECTION}, ${SET_ATTRIBUTE}`, wide),
  odbc("SQLGetConnectAttr", `${CONNECTION}, ${GET_ATTRIBUTE}`, wide),
  odbc("SQLSetStmtAttr", `${STATEMENT}, ${SET_ATTRIBUTE}`, wide),
  odbc("SQLGetStmtAttr", `${STATEMENT}, ${GET_ATTRIBUTE}`, wide),

  odbc("SQLConnect", `${CONNECTION}, ${texts("dsn", "user", "password")}`, wide),
  odbc("SQLDriverConnect", `${CONNECTION}, SQLHWND window, ${texts("request")}, ${textOut("completed")}, SQLUSMALLINT completion`, wide),
  odbc("SQLBrowseConnect", `${CONNECTION}, ${texts("request")}, ${textOut("answer")}`, wide),
  odbc("SQLDisconnect", CONNECTION),
  odbc("SQLEndTran", `${ANY_HANDLE}, SQLSMALLINT completion`),
  odbc("SQLGetInfo", `${CONNECTION}, SQLUSMALLINT infoType, ${SHORT_VALUE}`, wide),
  odbc("SQLGetFunctions", `${CONNECTION}, SQLUSMALLINT functionId, SQLUSMALLINT* supported`),

  odbc("SQLGetDiagRec", `${ANY_HANDLE}, SQLSMALLINT record, TEXT* sqlState, SQLINTEGER* nativeCode, ${textOut("message")}`, wide),
  odbc("SQLGetDiagField", `${ANY_HANDLE}, SQLSMALLINT record, SQLSMALLINT field, ${SHORT_VALUE}`, wide),

  odbc("SQLExecDirect", `${STATEMENT}, TEXT* sql, SQLINTEGER sqlLength`, wide),
  odbc("SQLPrepare", `${STATEMENT}, TEXT* sql, SQLINTEGER sqlLength`, wide),
  odbc("SQLExecute", STATEMENT),
  odbc("SQLNumParams", `${STATEMENT}, SQLSMALLINT* count`),
  odbc("SQLDescribeParam", `${STATEMENT}, SQLUSMALLINT parameter, SQLSMALLINT* sqlType, SQLULEN* size, SQLSMALLINT* digits, SQLSMALLINT* nullable`),
  odbc("SQLBindParameter", `${STATEMENT}, SQLUSMALLINT parameter, SQLSMALLINT direction, SQLSMALLINT cType, SQLSMALLINT sqlType, SQLULEN size, SQLSMALLINT digits, SQLPOINTER value, SQLLEN capacity, SQLLEN* indicator`),
  odbc("SQLParamData", `${STATEMENT}, SQLPOINTER* token`),
  odbc("SQLPutData", `${STATEMENT}, SQLPOINTER data, SQLLEN length`),
  odbc("SQLNativeSql", `${CONNECTION}, TEXT* sql, SQLINTEGER sqlLength, TEXT* native, SQLINTEGER nativeCapacity, SQLINTEGER* nativeLength`, wide),
  odbc("SQLCancel", STATEMENT, { interrupts: true }),
  odbc("SQLCancelHandle", ANY_HANDLE, { interrupts: true }),
  odbc("SQLRowCount", `${STATEMENT}, SQLLEN* count`),
  odbc("SQLMoreResults", STATEMENT),
  odbc("SQLCloseCursor", STATEMENT),

  odbc("SQLNumResultCols", `${STATEMENT}, SQLSMALLINT* count`),
  odbc("SQLDescribeCol", `${STATEMENT}, SQLUSMALLINT column, ${textOut("name")}, SQLSMALLINT* sqlType, SQLULEN* size, SQLSMALLINT* digits, SQLSMALLINT* nullable`, wide),
  odbc("SQLColAttribute", `${STATEMENT}, SQLUSMALLINT column, SQLUSMALLINT field, ${SHORT_VALUE}, SQLLEN* number`, wide),
  odbc("SQLColAttributes", `${STATEMENT}, SQLUSMALLINT column, SQLUSMALLINT field, ${SHORT_VALUE}, SQLLEN* number`, wide),
  odbc("SQLBindCol", `${STATEMENT}, ${COLUMN_TARGET}`),
  odbc("SQLFetch", STATEMENT),
  odbc("SQLFetchScroll", `${STATEMENT}, SQLSMALLINT orientation, SQLLEN offset`),
  odbc("SQLGetData", `${STATEMENT}, ${COLUMN_TARGET}`),

  odbc("SQLExtendedFetch", `${STATEMENT}, SQLUSMALLINT orientation, SQLLEN offset, SQLULEN* fetched, SQLUSMALLINT* statuses`),
  odbc("SQLSetPos", `${STATEMENT}, SQLSETPOSIROW row, SQLUSMALLINT operation, SQLUSMALLINT lock`),
  odbc("SQLBulkOperations", `${STATEMENT}, SQLSMALLINT operation`),
  odbc("SQLGetCursorName", `${STATEMENT}, ${textOut("name")}`, wide),
  odbc("SQLSetCursorName", `${STATEMENT}, ${texts("name")}`, wide),

  odbc("SQLGetDescField", `${DESCRIPTOR_RECORD}, SQLSMALLINT field, SQLPOINTER value, SQLINTEGER capacity, SQLINTEGER* length`, wide),
  odbc("SQLSetDescField", `${DESCRIPTOR_RECORD}, SQLSMALLINT field, SQLPOINTER value, SQLINTEGER length`, wide),
  odbc("SQLGetDescRec", `${DESCRIPTOR_RECORD}, ${textOut("name")}, SQLSMALLINT* type, SQLSMALLINT* subcode, SQLLEN* octets, SQLSMALLINT* precision, SQLSMALLINT* scale, SQLSMALLINT* nullable`, wide),
  odbc("SQLSetDescRec", `${DESCRIPTOR_RECORD}, SQLSMALLINT type, SQLSMALLINT subcode, SQLLEN octets, SQLSMALLINT precision, SQLSMALLINT scale, SQLPOINTER value, SQLLEN* length, SQLLEN* indicator`),
  odbc("SQLCopyDesc", "SQLHDESC source, SQLHDESC target", { peer: "source" }),

  odbc("SQLGetTypeInfo", `${STATEMENT}, SQLSMALLINT sqlType`, wide),
  odbc("SQLTables", `${STATEMENT}, ${texts("catalog", "schema", "table", "types")}`, wide),
  odbc("SQLColumns", `${STATEMENT}, ${texts("catalog", "schema", "table", "column")}`, wide),
  odbc("SQLPrimaryKeys", `${STATEMENT}, ${texts("catalog", "schema", "table")}`, wide),
  odbc("SQLStatistics", `${STATEMENT}, ${texts("catalog", "schema", "table")}, SQLUSMALLINT unique, SQLUSMALLINT accuracy`, wide),
  odbc("SQLSpecialColumns", `${STATEMENT}, SQLUSMALLINT kind, ${texts("catalog", "schema", "table")}, SQLUSMALLINT scope, SQLUSMALLINT nullable`, wide),
  odbc("SQLForeignKeys", `${STATEMENT}, ${texts("keyCatalog", "keySchema", "keyTable", "catalog", "schema", "table")}`, wide),
  odbc("SQLProcedures", `${STATEMENT}, ${texts("catalog", "schema", "procedure")}`, wide),
  odbc("SQLProcedureColumns", `${STATEMENT}, ${texts("catalog", "schema", "procedure", "column")}`, wide),
  odbc("SQLTablePrivileges", `${STATEMENT}, ${texts("catalog", "schema", "table")}`, wide),
  odbc("SQLColumnPrivileges", `${STATEMENT}, ${texts("catalog", "schema", "table", "column")}`, wide),
];
