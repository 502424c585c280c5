// grid CONNECTION_STRING: converts every column of the table `cells` to every C type, and every C type to a parameter, and prints
// all that comes back. The output must not depend on the engine, the processor or the width of SQLLEN.
#include <stdint.h>

#include "client.h"

enum { MAX_ROWS = 16, VALUE_BYTES = 48, FILLER = 0x55 };
#define COUNT(array) (sizeof(array) / sizeof *(array))

// clang-format off
static const struct { SQLSMALLINT type; int size; } C_TYPES[] = {
  {SQL_C_CHAR, 48}, {SQL_C_CHAR, 5}, {SQL_C_WCHAR, 48}, {SQL_C_WCHAR, 6}, {SQL_C_BINARY, 48}, {SQL_C_BINARY, 3}, {SQL_C_BIT, 1},
  {SQL_C_STINYINT, 1}, {SQL_C_UTINYINT, 1}, {SQL_C_SSHORT, 2}, {SQL_C_USHORT, 2}, {SQL_C_SLONG, 4}, {SQL_C_ULONG, 4},
  {SQL_C_SBIGINT, 8}, {SQL_C_UBIGINT, 8}, {SQL_C_FLOAT, 4}, {SQL_C_DOUBLE, 8}, {SQL_C_NUMERIC, 19}, {SQL_C_TYPE_DATE, 6},
  {SQL_C_TYPE_TIME, 6}, {SQL_C_TYPE_TIMESTAMP, 16}, {SQL_C_GUID, 16}, {SQL_C_INTERVAL_DAY, 28},
};
static const SQLSMALLINT SQL_TYPES[] = {
  SQL_BIT, SQL_INTEGER, SQL_BIGINT, SQL_REAL, SQL_DOUBLE, SQL_VARCHAR, SQL_VARBINARY, SQL_TYPE_DATE, SQL_TYPE_TIMESTAMP,
};
// clang-format on

typedef struct {
  SQLLEN indicator;
  unsigned char value[VALUE_BYTES];
} Cell;

static Client client;
static SQLHSTMT echo;

static void print_outcome(SQLHSTMT statement, SQLRETURN result) {
  SQLCHAR state[6] = "-";
  SQLINTEGER native;
  SQLSMALLINT length;
  if (result != SQL_SUCCESS) SQLGetDiagRec(SQL_HANDLE_STMT, statement, 1, state, &native, NULL, 0, &length);
  printf(" %d %s", result, state);
}

// What lies behind a text is not defined.
static void print_value(const unsigned char *value, int size, SQLLEN indicator) {
  printf(" %ld:", (long)indicator);
  for (int i = 0; i < size && i < indicator; i++) printf("%02x", value[i]);
}

static void send_back(Cell *cell, SQLSMALLINT type, int size) {
  for (size_t i = 0; i < COUNT(SQL_TYPES); i++) {
    Cell text;
    SQLRETURN result = SQLBindParameter(echo, 1, SQL_PARAM_INPUT, type, SQL_TYPES[i], 40, 3, cell->value, size, &cell->indicator);
    if (SQL_SUCCEEDED(result)) result = SQLExecDirect(echo, (SQLCHAR *)"SELECT ?", SQL_NTS);
    print_outcome(echo, result);
    if (SQL_SUCCEEDED(result) && SQL_SUCCEEDED(SQLFetch(echo)) &&
        SQL_SUCCEEDED(SQLGetData(echo, 1, SQL_C_CHAR, text.value, VALUE_BYTES, &text.indicator)))
      print_value(text.value, VALUE_BYTES - 1, text.indicator);
    SQLFreeStmt(echo, SQL_CLOSE);
  }
}

static void read_cells(SQLUSMALLINT column, SQLSMALLINT type, int size) {
  for (SQLRETURN result = SQLFetchScroll(client.statement, SQL_FETCH_FIRST, 0); result != SQL_NO_DATA;
       result = SQLFetch(client.statement)) {
    Cell cell;
    memset(&cell, FILLER, sizeof cell);
    printf("cell %d %d", column, type);
    print_outcome(client.statement, result = SQLGetData(client.statement, column, type, cell.value, size, &cell.indicator));
    if (SQL_SUCCEEDED(result)) print_value(cell.value, size, cell.indicator);
    if (result == SQL_SUCCESS) send_back(&cell, type, size);
    putchar('\n');
  }
}

static void read_rowset(SQLUSMALLINT column, SQLSMALLINT type, int size, int is_by_rows) {
  static Cell cells[MAX_ROWS];
  static unsigned char values[MAX_ROWS * VALUE_BYTES];
  static SQLLEN indicators[MAX_ROWS];
  static SQLUSMALLINT statuses[MAX_ROWS];
  static SQLULEN fetched;
  memset(cells, FILLER, sizeof cells), memset(values, FILLER, sizeof values), fetched = 0;
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_ROW_ARRAY_SIZE, (SQLPOINTER)MAX_ROWS, 0);
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_ROW_BIND_TYPE, (SQLPOINTER)(is_by_rows * sizeof(Cell)), 0);
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_ROW_STATUS_PTR, statuses, 0);
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_ROWS_FETCHED_PTR, &fetched, 0);
  ON_STATEMENT(client, SQLBindCol, column, type, is_by_rows ? cells->value : values, size,
               is_by_rows ? &cells->indicator : indicators);
  printf("rowset %d %d", column, type);
  print_outcome(client.statement, SQLFetchScroll(client.statement, SQL_FETCH_FIRST, 0));
  for (SQLULEN row = 0; row < fetched; row++) {
    printf(" (%d)", statuses[row]);
    if (statuses[row] != SQL_ROW_ERROR)
      print_value(is_by_rows ? cells[row].value : values + row * size, size, is_by_rows ? cells[row].indicator : indicators[row]);
  }
  putchar('\n');
  ON_STATEMENT(client, SQLFreeStmt, SQL_UNBIND);
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_ROW_ARRAY_SIZE, (SQLPOINTER)1, 0);
}

static void write_array(void) {
  SQLBIGINT times[] = {1, 2, 3}, totals[] = {INT64_MAX, 0, -7};
  char texts[][4] = {"ab", "", "xyz"};
  SQLLEN total_lengths[] = {0, SQL_NULL_DATA, 0}, text_lengths[] = {1, SQL_NULL_DATA, SQL_NTS};
  SQLULEN processed[] = {0, FILLER};
  client_execute(client, "CREATE TABLE written (total INT64 FIELD, note STRING FIELD, one INT32 FIELD)");
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_PARAMSET_SIZE, (SQLPOINTER)COUNT(times), 0);
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_PARAMS_PROCESSED_PTR, processed, 0);
  ON_STATEMENT(client, SQLBindParameter, 1, SQL_PARAM_INPUT, SQL_C_SBIGINT, SQL_BIGINT, 0, 0, times, 0, NULL);
  ON_STATEMENT(client, SQLBindParameter, 2, SQL_PARAM_INPUT, SQL_C_SBIGINT, SQL_BIGINT, 0, 0, totals, 0, total_lengths);
  ON_STATEMENT(client, SQLBindParameter, 3, SQL_PARAM_INPUT, SQL_C_CHAR, SQL_VARCHAR, 4, 0, texts, 4, text_lengths);
  ON_STATEMENT(client, SQLBindParameter, 4, SQL_PARAM_INPUT, SQL_C_SBIGINT, SQL_BIGINT, 0, 0, times, 0, NULL);
  client_execute(client, "INSERT INTO written (time, total, note, one) VALUES (?, ?, ?, ?)");
  printf("processed %d %d\n", (int)processed[0], (int)processed[1]);
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_PARAMSET_SIZE, (SQLPOINTER)1, 0);
  client_execute(client, "SELECT CAST(total AS STRING) || note FROM written ORDER BY time");
  client_print_rows(client);
  client_execute(client, "DROP TABLE written");
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  client = client_open(arguments[1]);
  REQUIRE(SQL_HANDLE_DBC, client.connection, SQLAllocHandle(SQL_HANDLE_STMT, client.connection, &echo));
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_CURSOR_TYPE, (SQLPOINTER)SQL_CURSOR_STATIC, 0);
  client_execute(client, "SELECT * FROM cells ORDER BY time");
  SQLSMALLINT columns;
  ON_STATEMENT(client, SQLNumResultCols, &columns);
  for (SQLUSMALLINT column = 1; column <= columns; column++) {
    for (size_t i = 0; i < COUNT(C_TYPES); i++) {
      read_cells(column, C_TYPES[i].type, C_TYPES[i].size);
      for (int is_by_rows = 0; is_by_rows < 2; is_by_rows++) read_rowset(column, C_TYPES[i].type, C_TYPES[i].size, is_by_rows);
    }
  }
  ON_STATEMENT(client, SQLFreeStmt, SQL_CLOSE);
  write_array();
  client_close(client);
  return 0;
}
