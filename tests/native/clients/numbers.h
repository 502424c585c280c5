// Checked queries of the table that support/numbers.ts makes. Each adds a number of its own, so a stray reply shows.
#pragma once

#include "client.h"

// More than the server puts in one reply.
enum { ALL_NUMBERS = 5000 };

#define NUMBERS_SQL "SELECT n + %d FROM numbers ORDER BY time LIMIT %d"

static inline void numbers_ask(Client client, int offset, int count) {
  char sql[128];
  snprintf(sql, sizeof sql, NUMBERS_SQL, offset, count);
  client_execute(client, sql);
}

// Reads until the value `end`, a fetch that does not succeed, or a wrong value, which ends the program. Returns the last fetch's
// result.
static inline SQLRETURN numbers_read(Client client, int *next, int end) {
  SQLRETURN result = SQL_SUCCESS;
  for (; *next < end && (result = SQLFetch(client.statement)) == SQL_SUCCESS; ++*next) {
    SQLINTEGER value;
    ON_STATEMENT(client, SQLGetData, 1, SQL_C_SLONG, &value, sizeof value, NULL);
    if (value == *next) continue;
    printf("%d came in place of %d\n", (int)value, *next);
    exit(3);
  }
  return result;
}

static inline void numbers_finish(Client client, int next, int end) {
  require(SQL_HANDLE_STMT, client.statement, numbers_read(client, &next, end), "SQLFetch");
  if (SQLFetch(client.statement) != SQL_NO_DATA) exit(4);
  ON_STATEMENT(client, SQLFreeStmt, SQL_CLOSE);
}

static inline void numbers_check(Client client, int offset, int count) {
  numbers_ask(client, offset, count);
  numbers_finish(client, offset, offset + count);
}
