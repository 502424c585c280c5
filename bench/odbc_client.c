// Work done through unixODBC, on the data source that BENCH_CONNECTION names.
#include "odbc_client.h"
#include "table.h"
#include "work.h"

#include <stdio.h>
#include <stdlib.h>

static const struct {
  SQLSMALLINT c, sql;
} TYPES[] = {
    [BOOLEAN] = {SQL_C_BIT, SQL_BIT},     [INT32] = {SQL_C_SLONG, SQL_INTEGER},  [INT64] = {SQL_C_SBIGINT, SQL_BIGINT},
    [FLOAT] = {SQL_C_FLOAT, SQL_REAL},    [DOUBLE] = {SQL_C_DOUBLE, SQL_DOUBLE}, [TIMESTAMP] = {SQL_C_SBIGINT, SQL_BIGINT},
    [STRING] = {SQL_C_CHAR, SQL_VARCHAR},
};

typedef struct {
  char *values[MAX_COLUMNS];
  SQLLEN *lengths[MAX_COLUMNS];
} Arrays;

static SQLSMALLINT c_type_of(int column) {
  const Type type = table.columns[column].type;
  return type == STRING && table.is_wide ? SQL_C_WCHAR : TYPES[type].c;
}

void check_handle(SQLRETURN result, SQLSMALLINT type, SQLHANDLE handle) {
  if (result == SQL_SUCCESS) return;
  SQLCHAR state[6] = "", message[1024] = "";
  SQLGetDiagRec(type, handle, 1, state, NULL, message, sizeof message, NULL);
  fail("An ODBC call returned %d: %s %s", result, state, message);
}

static SQLHENV open_environment(void) {
  SQLHENV environment;
  check_handle(SQLAllocHandle(SQL_HANDLE_ENV, NULL, &environment), SQL_HANDLE_ENV, NULL);
  check_handle(SQLSetEnvAttr(environment, SQL_ATTR_ODBC_VERSION, (SQLPOINTER)SQL_OV_ODBC3, 0), SQL_HANDLE_ENV, environment);
  return environment;
}

static SQLHDBC open_connection(SQLHENV environment) {
  SQLHDBC connection;
  char keys[1000];
  snprintf(keys, sizeof keys, "%s;%s%s", setting("BENCH_CONNECTION", ""),
           table.is_tree ? "tablemodel=" : "Database=", table.is_tree ? "0" : table.database);
  check_handle(SQLAllocHandle(SQL_HANDLE_DBC, environment, &connection), SQL_HANDLE_ENV, environment);
  check_handle(SQLDriverConnect(connection, NULL, (SQLCHAR *)keys, SQL_NTS, NULL, 0, NULL, SQL_DRIVER_NOPROMPT), SQL_HANDLE_DBC,
               connection);
  return connection;
}

SQLHSTMT open_statement(void) {
  const SQLHDBC connection = open_connection(open_environment());
  SQLHSTMT statement;
  check_handle(SQLAllocHandle(SQL_HANDLE_STMT, connection, &statement), SQL_HANDLE_DBC, connection);
  return statement;
}

static void run_query(SQLHSTMT statement, long row_count) {
  char sql[200];
  select_rows(row_count, sql);
  check(SQLExecDirect(statement, (SQLCHAR *)sql, SQL_NTS), statement);
}

// Touched, since the program's own buffers belong to its idle memory.
static void *allocate(size_t size) {
  return memset(reallocate(NULL, size + 8), 1, size + 8);
}

static Arrays allocate_arrays(long row_count) {
  Arrays arrays;
  for (int i = 0; i < table.column_count; i++) {
    arrays.values[i] = allocate(row_count * table.columns[i].size);
    arrays.lengths[i] = allocate(row_count * sizeof(SQLLEN));
  }
  return arrays;
}

// Column by column, so that the rows' hashes do not wait for one another.
static uint64_t sum_block(const Arrays *arrays, SQLULEN row_count, uint64_t *restrict hashes) {
  memset(hashes, 0, row_count * sizeof *hashes);
  for (int i = 0; i < table.column_count; i++) {
    const size_t size = table.columns[i].size;
    const char *values = arrays->values[i];
    const SQLLEN *lengths = arrays->lengths[i];
    for (SQLULEN row = 0; row < row_count; row++) {
      if ((size_t)lengths[row] > size) fail("%s has the length %ld", table.columns[i].name, lengths[row]);
      hashes[row] = hash_cell(hashes[row], values + row * size, lengths[row]);
    }
  }
  uint64_t sum = 0;
  for (SQLULEN row = 0; row < row_count; row++) sum += hashes[row];
  return sum;
}

static Outcome fetch_blocks(long row_count, bool is_measured) {
  const SQLHSTMT statement = open_statement();
  const Arrays arrays = allocate_arrays(table.block_rows);
  uint64_t *hashes = allocate(table.block_rows * sizeof *hashes);
  SQLULEN fetched = 0;
  check(SQLSetStmtAttr(statement, SQL_ATTR_ROW_ARRAY_SIZE, (SQLPOINTER)table.block_rows, 0), statement);
  check(SQLSetStmtAttr(statement, SQL_ATTR_ROWS_FETCHED_PTR, &fetched, 0), statement);
  for (int i = 0; i < table.column_count; i++)
    check(SQLBindCol(statement, i + 1, c_type_of(i), arrays.values[i], table.columns[i].size, arrays.lengths[i]), statement);

  Outcome outcome = {.has_checksum = true};
  if (is_measured) start_measuring();
  run_query(statement, row_count);
  for (SQLRETURN result; (result = SQLFetch(statement)) != SQL_NO_DATA; outcome.rows += fetched) {
    check(result, statement);
    outcome.checksum += sum_block(&arrays, fetched, hashes);
  }
  if (is_measured) stop_measuring();
  return outcome;
}

Outcome read_blocks(long row_count) {
  return fetch_blocks(row_count, true);
}

static Outcome fetch_cells(SQLHSTMT statement, long row_count) {
  Outcome outcome = {.has_checksum = true};
  run_query(statement, row_count);
  for (SQLRETURN result; (result = SQLFetch(statement)) != SQL_NO_DATA; outcome.rows++) {
    check(result, statement);
    uint64_t hash = 0;
    for (int i = 0; i < table.column_count; i++) {
      _Alignas(8) char value[MAX_CELL_BYTES];
      SQLLEN length;
      check(SQLGetData(statement, i + 1, c_type_of(i), value, sizeof value, &length), statement);
      if ((size_t)length > sizeof value) fail("%s has the length %ld", table.columns[i].name, length);
      hash = hash_cell(hash, value, length);
    }
    outcome.checksum += hash;
  }
  check(SQLCloseCursor(statement), statement);
  return outcome;
}

Outcome read_cells(long row_count) {
  const SQLHSTMT statement = open_statement();
  start_measuring();
  const Outcome outcome = fetch_cells(statement, row_count);
  stop_measuring();
  return outcome;
}

// Its values are all zeros.
Outcome read_idle_cells(long row_count) {
  return (Outcome){.rows = read_cells(row_count).rows};
}

Outcome read_bound_rows(long row_count) {
  const SQLHSTMT statement = open_statement();
  const Arrays row = allocate_arrays(1);
  for (int i = 0; i < table.column_count; i++)
    check(SQLBindCol(statement, i + 1, c_type_of(i), row.values[i], table.columns[i].size, row.lengths[i]), statement);
  Outcome outcome = {.has_checksum = true};
  start_measuring();
  run_query(statement, row_count);
  for (SQLRETURN result; (result = SQLFetch(statement)) != SQL_NO_DATA; outcome.rows++) {
    check(result, statement);
    uint64_t hash = 0;
    for (int i = 0; i < table.column_count; i++) {
      if ((size_t)*row.lengths[i] > table.columns[i].size) fail("%s has the length %ld", table.columns[i].name, *row.lengths[i]);
      hash = hash_cell(hash, row.values[i], *row.lengths[i]);
    }
    outcome.checksum += hash;
  }
  stop_measuring();
  return outcome;
}

static void prepare_insert(SQLHSTMT statement) {
  char sql[1000];
  char *end = sql + sprintf(sql, "INSERT INTO %s (", table.name);
  for (int i = 0; i < table.column_count; i++) end += sprintf(end, "%s%s", i ? ", " : "", table.columns[i].name);
  for (int i = 0; i < table.column_count; i++) end += sprintf(end, "%s?", i ? ", " : ") VALUES (");
  strcpy(end, ")");
  check(SQLPrepare(statement, (SQLCHAR *)sql, SQL_NTS), statement);
}

// The checksum is that of the rows read back.
Outcome insert_arrays(long row_count) {
  const Arrays arrays = allocate_arrays(row_count);
  for (int i = 0; i < table.column_count; i++) {
    for (long n = 0; n < row_count; n++)
      arrays.lengths[i][n] = make_cell(row_to_write(n, row_count), i, arrays.values[i] + n * table.columns[i].size);
  }
  renew_table();
  const SQLHSTMT statement = open_statement();
  start_measuring();
  prepare_insert(statement);
  check(SQLSetStmtAttr(statement, SQL_ATTR_PARAMSET_SIZE, (SQLPOINTER)table.block_rows, 0), statement);
  for (long n = 0; n < row_count; n += table.block_rows) {
    for (int i = 0; i < table.column_count; i++) {
      const Column *column = &table.columns[i];
      check(SQLBindParameter(statement, i + 1, SQL_PARAM_INPUT, TYPES[column->type].c, TYPES[column->type].sql, column->size, 0,
                             arrays.values[i] + n * column->size, column->size, arrays.lengths[i] + n),
            statement);
    }
    check(SQLExecute(statement), statement);
  }
  stop_measuring();
  return fetch_blocks(row_count, false);
}

// The checksum is that of the rows read back.
Outcome insert_rows(long row_count) {
  const Arrays row = allocate_arrays(1);
  renew_table();
  const SQLHSTMT statement = open_statement();
  start_measuring();
  prepare_insert(statement);
  for (int i = 0; i < table.column_count; i++) {
    const Column *column = &table.columns[i];
    check(SQLBindParameter(statement, i + 1, SQL_PARAM_INPUT, TYPES[column->type].c, TYPES[column->type].sql, column->size, 0,
                           row.values[i], column->size, row.lengths[i]),
          statement);
  }
  for (long n = 0; n < row_count; n++) {
    for (int i = 0; i < table.column_count; i++) *row.lengths[i] = make_cell(n, i, row.values[i]);
    check(SQLExecute(statement), statement);
  }
  stop_measuring();
  return fetch_blocks(row_count, false);
}

Outcome connect_and_read(long count) {
  start_measuring();
  const Outcome outcome = fetch_cells(open_statement(), count);
  stop_measuring();
  return outcome;
}

Outcome connect_again(long count) {
  const SQLHENV environment = open_environment();
  open_connection(environment);
  for (long i = 0; i < count; i++) {
    start_measuring();
    const SQLHDBC connection = open_connection(environment);
    stop_measuring();
    check_handle(SQLDisconnect(connection), SQL_HANDLE_DBC, connection);
    check_handle(SQLFreeHandle(SQL_HANDLE_DBC, connection), SQL_HANDLE_DBC, connection);
  }
  return (Outcome){.rows = count};
}

Outcome query_one_row(long count) {
  const SQLHSTMT statement = open_statement();
  const uint64_t checksum = compute_checksum(1).checksum;
  start_measuring();
  for (long i = 0; i < count; i++)
    if (fetch_cells(statement, 1).checksum != checksum) fail("The query gave another row");
  stop_measuring();
  return (Outcome){.rows = count};
}
