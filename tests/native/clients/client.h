// What the test clients share. They build for Linux and Windows, and print what they see for a suite to judge.
#pragma once

#ifdef _WIN32
#include <windows.h>
#endif

#include <pthread.h>
#include <sql.h>
#include <sqlext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// As small as a thread's stack is in IIS.
#define SMALL_STACK_BYTES (256 * 1024)
// Binding this column or one of the next makes the driver of support/traps.ts trap.
#define FIRST_TRAP_COLUMN 60000

typedef struct {
  SQLHENV environment;
  SQLHDBC connection;
  SQLHSTMT statement;
} Client;

static inline void print_diagnostics(SQLSMALLINT type, SQLHANDLE handle) {
  SQLCHAR state[6], message[1024];
  SQLINTEGER native;
  SQLSMALLINT length;
  for (SQLSMALLINT record = 1;
       SQL_SUCCEEDED(SQLGetDiagRec(type, handle, record, state, &native, message, sizeof message, &length)); record++)
    printf("%s %s\n", state, message);
}

// Ends the program with status 1 unless the call succeeded.
#define REQUIRE(type, handle, call) require(type, handle, call, #call)
static inline void require(SQLSMALLINT type, SQLHANDLE handle, SQLRETURN result, const char *call) {
  if (SQL_SUCCEEDED(result)) return;
  printf("%s returned %d\n", call, result);
  print_diagnostics(type, handle);
  exit(1);
}

static inline Client client_allocate(void) {
  Client client = {0};
  REQUIRE(SQL_HANDLE_ENV, NULL, SQLAllocHandle(SQL_HANDLE_ENV, NULL, &client.environment));
  REQUIRE(SQL_HANDLE_ENV, client.environment,
          SQLSetEnvAttr(client.environment, SQL_ATTR_ODBC_VERSION, (SQLPOINTER)SQL_OV_ODBC3, 0));
  REQUIRE(SQL_HANDLE_ENV, client.environment, SQLAllocHandle(SQL_HANDLE_DBC, client.environment, &client.connection));
  return client;
}

static inline void client_add_statement(Client *client) {
  REQUIRE(SQL_HANDLE_DBC, client->connection, SQLAllocHandle(SQL_HANDLE_STMT, client->connection, &client->statement));
}

static inline Client client_open(const char *request) {
  Client client = client_allocate();
  REQUIRE(SQL_HANDLE_DBC, client.connection,
          SQLDriverConnect(client.connection, NULL, (SQLCHAR *)request, SQL_NTS, NULL, 0, NULL, SQL_DRIVER_NOPROMPT));
  client_add_statement(&client);
  return client;
}

static inline void client_close(Client client) {
  REQUIRE(SQL_HANDLE_STMT, client.statement, SQLFreeHandle(SQL_HANDLE_STMT, client.statement));
  REQUIRE(SQL_HANDLE_DBC, client.connection, SQLDisconnect(client.connection));
  REQUIRE(SQL_HANDLE_DBC, client.connection, SQLFreeHandle(SQL_HANDLE_DBC, client.connection));
  REQUIRE(SQL_HANDLE_ENV, client.environment, SQLFreeHandle(SQL_HANDLE_ENV, client.environment));
}

#define ON_STATEMENT(client, function, ...)                                                                                      \
  REQUIRE(SQL_HANDLE_STMT, (client).statement, function((client).statement, ##__VA_ARGS__))

static inline void client_execute(Client client, const char *sql) {
  ON_STATEMENT(client, SQLExecDirect, (SQLCHAR *)sql, SQL_NTS);
}

// Prints the first column, a line for each row, and closes the cursor.
static inline void client_print_rows(Client client) {
  SQLSMALLINT columns;
  ON_STATEMENT(client, SQLNumResultCols, &columns);
  for (SQLRETURN result; columns && (result = SQLFetch(client.statement)) != SQL_NO_DATA;) {
    require(SQL_HANDLE_STMT, client.statement, result, "SQLFetch");
    char text[256];
    SQLLEN length;
    ON_STATEMENT(client, SQLGetData, 1, SQL_C_CHAR, text, sizeof text, &length);
    printf("%s\n", length == SQL_NULL_DATA ? "NULL" : text);
  }
  ON_STATEMENT(client, SQLFreeStmt, SQL_CLOSE);
}

static inline pthread_t start_on_small_stack(void *(*body)(void *), void *argument) {
  pthread_attr_t attributes;
  pthread_t thread;
  if (pthread_attr_init(&attributes) || pthread_attr_setstacksize(&attributes, SMALL_STACK_BYTES) ||
      pthread_create(&thread, &attributes, body, argument))
    abort();
  pthread_attr_destroy(&attributes);
  return thread;
}
