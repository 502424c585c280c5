// cancel CONNECTION_STRING HOW SLOW_SQL: ends a slow query by a timeout, by a cancel from another thread, or while polling it.
#include "client.h"

#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#ifdef _WIN32
SQLRETURN SQL_API SQLCancelHandle(SQLSMALLINT handle_type, SQLHANDLE handle);
#endif

static Client client;
static const char *how;
static _Atomic long ended_at_ms;

static long now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void *cancel_soon(void *unused) {
  usleep(999000);
  ended_at_ms = now_ms();
  if (strcmp(how, "handle") == 0) {
    REQUIRE(SQL_HANDLE_STMT, NULL, SQLCancelHandle(SQL_HANDLE_STMT, client.statement));
    return unused;
  }
  REQUIRE(SQL_HANDLE_STMT, NULL, SQLCancel(client.statement));
  return unused;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  client = client_open(arguments[1]);
  how = arguments[2];
  const int times_out = strcmp(how, "timeout") == 0;
  if (times_out) ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_QUERY_TIMEOUT, (SQLPOINTER)1, 0);
  if (strcmp(how, "poll") == 0) ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_ASYNC_ENABLE, (SQLPOINTER)SQL_ASYNC_ENABLE_ON, 0);
  ended_at_ms = now_ms() + 1000;
  const pthread_t thread = times_out ? pthread_self() : start_on_small_stack(cancel_soon, NULL);

  int polls = 0;
  SQLRETURN result;
  for (; (result = SQLExecDirect(client.statement, (SQLCHAR *)arguments[3], SQL_NTS)) == SQL_STILL_EXECUTING; polls++)
    usleep(1000);
  const long late_ms = now_ms() - ended_at_ms;
  if (!times_out) pthread_join(thread, NULL);
  printf("returned %d%s\n%ld\n", result, polls ? " after polling" : "", late_ms);
  print_diagnostics(SQL_HANDLE_STMT, client.statement);

  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_ASYNC_ENABLE, (SQLPOINTER)SQL_ASYNC_ENABLE_OFF, 0);
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_QUERY_TIMEOUT, NULL, 0);
  client_execute(client, "SHOW CURRENT_USER");
  client_print_rows(client);
  client_close(client);
  return 0;
}
