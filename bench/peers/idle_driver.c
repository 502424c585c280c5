// A driver that does nothing, to show what the driver manager and the program cost by themselves.
#include <sql.h>
#include <sqlext.h>
#include <stdlib.h>
#include <string.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

static long rows_left;

SQLRETURN SQLAllocHandle(SQLSMALLINT type, SQLHANDLE parent, SQLHANDLE *handle) {
  *handle = &rows_left;
  return SQL_SUCCESS;
}

SQLRETURN SQLFreeHandle(SQLSMALLINT type, SQLHANDLE handle) {
  return SQL_SUCCESS;
}

SQLRETURN SQLSetEnvAttr(SQLHENV environment, SQLINTEGER attribute, SQLPOINTER value, SQLINTEGER length) {
  return SQL_SUCCESS;
}

SQLRETURN SQLDriverConnect(SQLHDBC connection, SQLHWND window, SQLCHAR *request, SQLSMALLINT size, SQLCHAR *out,
                           SQLSMALLINT capacity, SQLSMALLINT *length, SQLUSMALLINT completion) {
  return SQL_SUCCESS;
}

SQLRETURN SQLExecDirect(SQLHSTMT statement, SQLCHAR *sql, SQLINTEGER size) {
  rows_left = atol(getenv("BENCH_IDLE_ROWS"));
  return SQL_SUCCESS;
}

SQLRETURN SQLNumResultCols(SQLHSTMT statement, SQLSMALLINT *count) {
  *count = 9;
  return SQL_SUCCESS;
}

SQLRETURN SQLFetch(SQLHSTMT statement) {
  return rows_left-- > 0 ? SQL_SUCCESS : SQL_NO_DATA;
}

SQLRETURN SQLGetData(SQLHSTMT statement, SQLUSMALLINT column, SQLSMALLINT type, SQLPOINTER value, SQLLEN capacity,
                     SQLLEN *length) {
  memset(value, 0, 8);
  *length = 8;
  return SQL_SUCCESS;
}

SQLRETURN SQLCloseCursor(SQLHSTMT statement) {
  return SQL_SUCCESS;
}
