// Loses one connection while another has a cursor open, and prints what becomes of both.
#pragma once

#include "client.h"

#define QUERY "SHOW CURRENT_USER"

enum { PIECE_BYTES = 48 << 20, PIECES_PAST_THE_LIMIT = 32 };

static void print_state(const char *label, Client client) {
  SQLUINTEGER dead = 2;
  REQUIRE(SQL_HANDLE_DBC, client.connection, SQLGetConnectAttr(client.connection, SQL_ATTR_CONNECTION_DEAD, &dead, 0, NULL));
  printf("%s is %s\n", label, dead == SQL_CD_TRUE ? "dead" : dead == SQL_CD_FALSE ? "alive" : "unknown");
}

// Each statement holds a large value that is never sent. The client keeps the one whose call failed.
static SQLRETURN exhaust_memory(Client *client, SQLHSTMT *waiting) {
  static SQLLEN later = SQL_DATA_AT_EXEC;
  char *piece = calloc(1, PIECE_BYTES);
  SQLRETURN result = SQL_SUCCESS;
  for (int i = 0; i < PIECES_PAST_THE_LIMIT && result == SQL_SUCCESS; i++) {
    SQLPOINTER token;
    if (i > 0) client_add_statement(client);
    ON_STATEMENT(*client, SQLBindParameter, 1, SQL_PARAM_INPUT, SQL_C_BINARY, SQL_LONGVARBINARY, 0, 0, &later, 0, &later);
    if (SQLExecDirect(client->statement, (SQLCHAR *)"SELECT ? FROM t", SQL_NTS) != SQL_NEED_DATA) exit(3);
    if (SQLParamData(client->statement, &token) != SQL_NEED_DATA) exit(3);
    result = SQLPutData(client->statement, piece, PIECE_BYTES);
    if (result == SQL_SUCCESS) waiting[i] = client->statement;
  }
  free(piece);
  return result;
}

// `way` is "memory", or the number of one of the traps of support/traps.ts.
static void lose_one_connection(const char *request, const char *way) {
  Client victim = client_open(request), bystander = client_open(request);
  client_execute(bystander, QUERY);

  char text[8];
  SQLUSMALLINT column = (SQLUSMALLINT)(FIRST_TRAP_COLUMN + atoi(way));
  SQLHSTMT waiting[PIECES_PAST_THE_LIMIT] = {0};
  printf("mishap returned %d\n", strcmp(way, "memory") == 0
                                     ? exhaust_memory(&victim, waiting)
                                     : SQLBindCol(victim.statement, column, SQL_C_CHAR, text, sizeof text, NULL));
  print_diagnostics(SQL_HANDLE_STMT, victim.statement);
  printf("next call returned %d\n", SQLExecDirect(victim.statement, (SQLCHAR *)QUERY, SQL_NTS));
  // A driver manager frees no statement that waits for data.
  for (int i = 0; i < PIECES_PAST_THE_LIMIT && waiting[i]; i++) {
    REQUIRE(SQL_HANDLE_STMT, waiting[i], SQLCancel(waiting[i]));
    REQUIRE(SQL_HANDLE_STMT, waiting[i], SQLFreeHandle(SQL_HANDLE_STMT, waiting[i]));
  }
  print_state("victim", victim);
  print_state("bystander", bystander);
  client_print_rows(bystander);
  client_close(victim);
  client_close(bystander);

  Client successor = client_open(request);
  client_execute(successor, QUERY);
  client_print_rows(successor);
  client_close(successor);
}
