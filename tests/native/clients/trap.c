// trap CONNECTION_STRING COLUMN: for the driver of support/altered-driver.ts, whose SQLBindCol traps in a way that COLUMN picks.
#include "client.h"

#define QUERY "SHOW CURRENT_USER"

static void print_state(const char *label, Client client) {
  SQLUINTEGER dead = 2;
  REQUIRE(SQL_HANDLE_DBC, client.connection, SQLGetConnectAttr(client.connection, SQL_ATTR_CONNECTION_DEAD, &dead, 0, NULL));
  printf("%s is %s\n", label, dead == SQL_CD_TRUE ? "dead" : dead == SQL_CD_FALSE ? "alive" : "unknown");
}

static void *work(void *argument) {
  char **arguments = argument;
  Client victim = client_open(arguments[1]), bystander = client_open(arguments[1]);
  client_execute(bystander, QUERY);

  char text[8];
  printf("trap returned %d\n",
         SQLBindCol(victim.statement, (SQLUSMALLINT)atoi(arguments[2]), SQL_C_CHAR, text, sizeof text, NULL));
  print_diagnostics(SQL_HANDLE_STMT, victim.statement);
  printf("next call returned %d\n", SQLExecDirect(victim.statement, (SQLCHAR *)QUERY, SQL_NTS));
  print_state("victim", victim);
  print_state("bystander", bystander);
  client_print_rows(bystander);
  client_close(victim);
  client_close(bystander);

  Client successor = client_open(arguments[1]);
  client_execute(successor, QUERY);
  client_print_rows(successor);
  client_close(successor);
  return NULL;
}

int main(int count, char **arguments) {
  return count == 3 ? pthread_join(start_on_small_stack(work, arguments), NULL) : 2;
}
