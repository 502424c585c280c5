import {
  SQL_ACCESSIBLE_PROCEDURES,
  SQL_ACCESSIBLE_TABLES,
  SQL_CATALOG_LOCATION,
  SQL_CATALOG_NAME,
  SQL_CATALOG_NAME_SEPARATOR,
  SQL_CATALOG_TERM,
  SQL_CATALOG_USAGE,
  SQL_CL_START,
  SQL_COLLATION_SEQ,
  SQL_CU_DML_STATEMENTS,
  SQL_CU_TABLE_DEFINITION,
  SQL_DATABASE_NAME,
  SQL_DATA_SOURCE_NAME,
  SQL_DATA_SOURCE_READ_ONLY,
  SQL_DBMS_NAME,
  SQL_DBMS_VER,
  SQL_IC_LOWER,
  SQL_IC_SENSITIVE,
  SQL_IDENTIFIER_CASE,
  SQL_IDENTIFIER_QUOTE_CHAR,
  SQL_INFO_SCHEMA_VIEWS,
  SQL_INTEGRITY,
  SQL_MAX_BINARY_LITERAL_LEN,
  SQL_MAX_CATALOG_NAME_LEN,
  SQL_MAX_CHAR_LITERAL_LEN,
  SQL_MAX_COLUMNS_IN_GROUP_BY,
  SQL_MAX_COLUMNS_IN_INDEX,
  SQL_MAX_COLUMNS_IN_ORDER_BY,
  SQL_MAX_COLUMNS_IN_SELECT,
  SQL_MAX_COLUMNS_IN_TABLE,
  SQL_MAX_COLUMN_NAME_LEN,
  SQL_MAX_IDENTIFIER_LEN,
  SQL_MAX_INDEX_SIZE,
  SQL_MAX_PROCEDURE_NAME_LEN,
  SQL_MAX_ROW_SIZE,
  SQL_MAX_ROW_SIZE_INCLUDES_LONG,
  SQL_MAX_SCHEMA_NAME_LEN,
  SQL_MAX_STATEMENT_LEN,
  SQL_MAX_TABLES_IN_SELECT,
  SQL_MAX_TABLE_NAME_LEN,
  SQL_MAX_USER_NAME_LEN,
  SQL_PROCEDURES,
  SQL_PROCEDURE_TERM,
  SQL_QUOTED_IDENTIFIER_CASE,
  SQL_SCHEMA_TERM,
  SQL_SCHEMA_USAGE,
  SQL_SEARCH_PATTERN_ESCAPE,
  SQL_SERVER_NAME,
  SQL_SPECIAL_CHARACTERS,
  SQL_TABLE_TERM,
  SQL_USER_NAME,
} from "../../../idl/odbc-constants";
import { Session } from "../../iotdb/session/session";
import { Connection } from "../handles/connection";
import { MAX_TEXT_BYTES } from "../text/text-in";
import { InfoAnswer } from "./answer";
import { odbcVersionText } from "./driver-facts";

/** IoTDB sets no limit on names, but programs size their buffers by these answers. */
const NAME_LENGTH = 255;

/** The server, its catalog and its names. */
export function sourceFacts(info: InfoAnswer, connection: Connection, session: Session): void {
  const server = session.server;
  const isTableModel = connection.isTableModel;
  info.text(SQL_DBMS_NAME, "Apache IoTDB");
  info.text(SQL_DBMS_VER, `${odbcVersionText(server.major, server.minor, server.patch)} ${server.version}`);
  info.text(SQL_DATA_SOURCE_NAME, connection.config.dataSource);
  info.text(SQL_SERVER_NAME, connection.serverName);
  info.text(SQL_DATABASE_NAME, connection.currentCatalog);
  info.text(SQL_USER_NAME, session.options.user);
  info.flag(SQL_DATA_SOURCE_READ_ONLY, server.isReadOnly || connection.isReadOnly);
  info.flag(SQL_ACCESSIBLE_TABLES, false);
  info.flag(SQL_ACCESSIBLE_PROCEDURES, false);
  info.flag(SQL_PROCEDURES, false);
  info.flag(SQL_INTEGRITY, false);
  info.text(SQL_COLLATION_SEQ, "UTF-8");

  info.flag(SQL_CATALOG_NAME, true);
  info.text(SQL_CATALOG_TERM, "database");
  info.text(SQL_CATALOG_NAME_SEPARATOR, ".");
  info.u16(SQL_CATALOG_LOCATION, SQL_CL_START);
  info.u32(SQL_CATALOG_USAGE, SQL_CU_DML_STATEMENTS | (isTableModel ? SQL_CU_TABLE_DEFINITION : 0));
  info.text(SQL_SCHEMA_TERM, "");
  info.text(SQL_PROCEDURE_TERM, "");
  info.text(SQL_TABLE_TERM, isTableModel ? "table" : "device");
  info.none([SQL_SCHEMA_USAGE, SQL_INFO_SCHEMA_VIEWS]);
  info.text(SQL_SEARCH_PATTERN_ESCAPE, "\\");
  info.text(SQL_IDENTIFIER_QUOTE_CHAR, isTableModel ? '"' : "`");
  info.text(SQL_SPECIAL_CHARACTERS, "");
  info.u16(SQL_IDENTIFIER_CASE, isTableModel ? SQL_IC_LOWER : SQL_IC_SENSITIVE);
  info.u16(SQL_QUOTED_IDENTIFIER_CASE, isTableModel ? SQL_IC_LOWER : SQL_IC_SENSITIVE);

  info.u16(SQL_MAX_CATALOG_NAME_LEN, NAME_LENGTH);
  info.u16(SQL_MAX_TABLE_NAME_LEN, NAME_LENGTH);
  info.u16(SQL_MAX_COLUMN_NAME_LEN, NAME_LENGTH);
  info.u16(SQL_MAX_IDENTIFIER_LEN, NAME_LENGTH);
  info.u16(SQL_MAX_USER_NAME_LEN, 32);
  info.u16(SQL_MAX_SCHEMA_NAME_LEN, 0);
  info.u16(SQL_MAX_PROCEDURE_NAME_LEN, 0);
  info.u16(SQL_MAX_COLUMNS_IN_GROUP_BY, 0);
  info.u16(SQL_MAX_COLUMNS_IN_INDEX, 0);
  info.u16(SQL_MAX_COLUMNS_IN_ORDER_BY, 0);
  info.u16(SQL_MAX_COLUMNS_IN_SELECT, 0);
  info.u16(SQL_MAX_COLUMNS_IN_TABLE, 0);
  info.u16(SQL_MAX_TABLES_IN_SELECT, isTableModel ? 0 : 1);
  info.u32(SQL_MAX_STATEMENT_LEN, MAX_TEXT_BYTES);
  info.none([SQL_MAX_ROW_SIZE, SQL_MAX_INDEX_SIZE, SQL_MAX_CHAR_LITERAL_LEN, SQL_MAX_BINARY_LITERAL_LEN]);
  info.flag(SQL_MAX_ROW_SIZE_INCLUDES_LONG, true);
}
