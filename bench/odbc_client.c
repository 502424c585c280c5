// Work done through unixODBC, on the data source that BENCH_CONNECTION names.
#include "table.h"
#include "work.h"

#include <sql.h>
#include <sqlext.h>
#include <stdlib.h>

static const SQLSMALLINT C_TYPES[] = {
    [BOOLEAN] = SQL_C_BIT,   [INT32] = SQL_C_SLONG,       [INT64] = SQL_C_SBIGINT, [FLOAT] = SQL_C_FLOAT,
    [DOUBLE] = SQL_C_DOUBLE, [TIMESTAMP] = SQL_C_SBIGINT, [STRING] = SQL_C_CHAR,
};

static char values[COLUMN_COUNT][BLOCK_ROWS * TEXT_CAPACITY] __attribute__((aligned(8)));
static SQLLEN lengths[COLUMN_COUNT][BLOCK_ROWS];
static uint64_t hashes[BLOCK_ROWS];

static void check(SQLRETURN result, SQLSMALLINT type, SQLHANDLE handle) {
  if (result == SQL_SUCCESS) return;
  SQLCHAR state[6] = "", message[1024] = "";
  SQLGetDiagRec(type, handle, 1, state, NULL, message, sizeof message, NULL);
  fail("An ODBC call returned %d: %s %s", result, state, message);
}

static SQLHSTMT open_statement(void) {
  SQLHANDLE environment, connection, statement;
  check(SQLAllocHandle(SQL_HANDLE_ENV, NULL, &environment), SQL_HANDLE_ENV, NULL);
  check(SQLSetEnvAttr(environment, SQL_ATTR_ODBC_VERSION, (SQLPOINTER)SQL_OV_ODBC3, 0), SQL_HANDLE_ENV, environment);
  check(SQLAllocHandle(SQL_HANDLE_DBC, environment, &connection), SQL_HANDLE_ENV, environment);
  SQLCHAR *keys = (SQLCHAR *)getenv("BENCH_CONNECTION");
  check(SQLDriverConnect(connection, NULL, keys, SQL_NTS, NULL, 0, NULL, SQL_DRIVER_NOPROMPT), SQL_HANDLE_DBC, connection);
  check(SQLAllocHandle(SQL_HANDLE_STMT, connection, &statement), SQL_HANDLE_DBC, connection);
  check(SQLExecDirect(statement, (SQLCHAR *)"USE " DATABASE, SQL_NTS), SQL_HANDLE_STMT, statement);
  return statement;
}

// Column by column, so that the rows' hashes do not wait for one another.
static uint64_t sum_block(SQLULEN row_count) {
  memset(hashes, 0, sizeof hashes);
  for (int i = 0; i < COLUMN_COUNT; i++) {
    const size_t size = COLUMNS[i].size;
    for (SQLULEN row = 0; row < row_count; row++) {
      if ((size_t)lengths[i][row] > size) fail("%s has the length %ld", COLUMNS[i].name, lengths[i][row]);
      hashes[row] = hash_cell(hashes[row], values[i] + row * size, lengths[i][row]);
    }
  }
  uint64_t sum = 0;
  for (SQLULEN row = 0; row < row_count; row++) sum += hashes[row];
  return sum;
}

Outcome read_blocks(long row_count) {
  const SQLHSTMT statement = open_statement();
  SQLULEN fetched = 0;
  check(SQLSetStmtAttr(statement, SQL_ATTR_ROW_ARRAY_SIZE, (SQLPOINTER)BLOCK_ROWS, 0), SQL_HANDLE_STMT, statement);
  check(SQLSetStmtAttr(statement, SQL_ATTR_ROWS_FETCHED_PTR, &fetched, 0), SQL_HANDLE_STMT, statement);
  for (int i = 0; i < COLUMN_COUNT; i++) {
    check(SQLBindCol(statement, i + 1, C_TYPES[COLUMNS[i].type], values[i], COLUMNS[i].size, lengths[i]), SQL_HANDLE_STMT,
          statement);
  }
  // The program's own buffers belong to its idle memory.
  memset(values, 0, sizeof values);
  memset(lengths, 0, sizeof lengths);

  Outcome outcome = {.has_checksum = true};
  start_measuring();
  check(SQLExecDirect(statement, (SQLCHAR *)select_rows(row_count), SQL_NTS), SQL_HANDLE_STMT, statement);
  for (SQLRETURN result; (result = SQLFetch(statement)) != SQL_NO_DATA; outcome.rows += fetched) {
    check(result, SQL_HANDLE_STMT, statement);
    outcome.checksum += sum_block(fetched);
  }
  stop_measuring();
  return outcome;
}
