// steps FILE: carries out each line of the file, and prints a line for each. tests/support/tls/hosts.ts describes them.
#include "client.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <unistd.h>

enum { LONGEST_LINE_BYTES = 32 << 20, LONGEST_VALUE_BYTES = 4 << 20, CANCEL_EVERY_MS = 1500 };
static Client client;
static atomic_bool is_running;

static void print_failure(SQLSMALLINT type, SQLHANDLE handle) {
  SQLCHAR state[6] = "", message[1024] = "";
  SQLINTEGER native;
  SQLSMALLINT length;
  SQLGetDiagRec(type, handle, 1, state, &native, message, sizeof message, &length);
  printf("%s %s\n", state, message);
}

static void reconnect(char *request) {
  if (client.statement) client_close(client);
  client = client_allocate();
#ifdef _WIN32
  wchar_t wide[4096];
  MultiByteToWideChar(CP_UTF8, 0, request, -1, wide, ARRAYSIZE(wide));
  SQLRETURN result = SQLDriverConnectW(client.connection, NULL, wide, SQL_NTS, NULL, 0, NULL, SQL_DRIVER_NOPROMPT);
#else
  SQLRETURN result = SQLDriverConnect(client.connection, NULL, (SQLCHAR *)request, SQL_NTS, NULL, 0, NULL, SQL_DRIVER_NOPROMPT);
#endif
  if (!SQL_SUCCEEDED(result)) return print_failure(SQL_HANDLE_DBC, client.connection);
  client_add_statement(&client);
  printf("connected\n");
}

static void run(char *sql) {
  static unsigned char value[LONGEST_VALUE_BYTES];
  SQLSMALLINT columns = 0;
  unsigned rows = 0, hash = 0;
  SQLRETURN result = SQLExecDirect(client.statement, (SQLCHAR *)sql, SQL_NTS);
  if (SQL_SUCCEEDED(result)) ON_STATEMENT(client, SQLNumResultCols, &columns);
  for (; columns && SQL_SUCCEEDED(result = SQLFetch(client.statement)); rows++) {
    SQLLEN length;
    ON_STATEMENT(client, SQLGetData, 1, SQL_C_CHAR, value, sizeof value, &length);
    for (SQLLEN i = 0; i < length; i++) hash = hash * 31 + value[i];
  }
  if (result == SQL_ERROR)
    print_failure(SQL_HANDLE_STMT, client.statement);
  else
    printf("%u rows, hash %u\n", rows, hash);
  SQLFreeStmt(client.statement, SQL_CLOSE);
}

static void *keep_cancelling(void *unused) {
  for (int ms = 1; is_running; ms++, usleep(1000))
    if (ms % CANCEL_EVERY_MS == 0) SQLCancel(client.statement);
  return unused;
}

static void run_and_cancel(char *sql) {
  is_running = true;
  pthread_t canceller = start_on_small_stack(keep_cancelling, NULL);
  run(sql);
  is_running = false;
  pthread_join(canceller, NULL);
}

#ifdef _WIN32
static void check_error_queue(void) {
}
#else
#include <dlfcn.h>

// An application that uses OpenSSL itself would take the driver's errors for its own.
static void check_error_queue(void) {
  void *library = dlopen("libcrypto.so.3", RTLD_NOW | RTLD_NOLOAD);
  if (library && ((unsigned long (*)(void))dlsym(library, "ERR_peek_error"))()) exit(3);
}
#endif

static void *follow(void *file) {
  static char line[LONGEST_LINE_BYTES];
  while (fgets(line, sizeof line, file)) {
    line[strcspn(line, "\n")] = 0;
    char *rest = strchr(line, ' ') + 1;
    if (strncmp(line, "connect ", 8) == 0)
      reconnect(rest);
    else if (!client.statement)
      printf("not connected\n");
    else if (strncmp(line, "cancel ", 7) == 0)
      run_and_cancel(rest);
    else
      run(rest);
    fflush(stdout);
    check_error_queue();
  }
  if (client.statement) client_close(client);
  return NULL;
}

int main(int count, char **arguments) {
  FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
  return file ? pthread_join(start_on_small_stack(follow, file), NULL) : 2;
}
