// lengths CONNECTION_STRING: every output starts as a pattern, so a write that is too narrow or too wide shows.
#include "client.h"

#define PATTERN ((SQLLEN)0x5555555555555555ll)
#define UPPER_HALF ((SQLLEN)1 << 4 * sizeof(SQLLEN))

// The second of each pair is a guard.
static void show(const char *label, SQLLEN value[2]) {
  printf("%s %lld%s\n", label, (long long)*value, value[1] == PATTERN ? "" : " and beyond");
  *value = PATTERN;
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  Client client = client_open(arguments[1]);
  SQLLEN value[] = {PATTERN, PATTERN}, indicator[] = {PATTERN, PATTERN}, fetched[] = {PATTERN, PATTERN};
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_MAX_ROWS, (SQLPOINTER)(UPPER_HALF | 7), 0);
  ON_STATEMENT(client, SQLGetStmtAttr, SQL_ATTR_MAX_ROWS, value, 0, NULL);
  show("max rows", value);

  client_execute(client, "SELECT 'abc', CAST(NULL AS INT32), 'defg' FROM information_schema.databases LIMIT 1");
  ON_STATEMENT(client, SQLRowCount, value);
  show("row count", value);
  ON_STATEMENT(client, SQLColAttribute, 1, SQL_DESC_CONCISE_TYPE, NULL, 0, NULL, value);
  show("type", value);
  SQLSMALLINT types[] = {0x5555, 0x5555};
  ON_STATEMENT(client, SQLDescribeCol, 1, NULL, 0, NULL, types, (SQLULEN *)value, NULL, NULL);
  show("size", value);
  printf("short %d %x\n", types[0], types[1]);

  char text[16];
  ON_STATEMENT(client, SQLBindCol, 1, SQL_C_CHAR, text, sizeof text, indicator);
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_ROWS_FETCHED_PTR, fetched, 0);
  ON_STATEMENT(client, SQLFetch);
  show("fetched", fetched);
  show("bound", indicator);
  ON_STATEMENT(client, SQLGetData, 2, SQL_C_CHAR, text, sizeof text, value);
  show("null", value);

  // Cut to half its width, this capacity would be 1. The system commits only the pages that are written.
  const SQLLEN capacity = UPPER_HALF | 1;
  char *room = malloc((size_t)capacity);
  if (!room) return 2;
  ON_STATEMENT(client, SQLGetData, 3, SQL_C_CHAR, room, capacity, value);
  show(room, value);
  free(room);
  client_close(client);
  return 0;
}
