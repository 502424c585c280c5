// text CONNECTION_STRING narrow|wide: sends text and reads it back, printing its units in hexadecimal.
#include "client.h"

#define QUERY(text) "SELECT '" text "' AS \"" text "\" FROM information_schema.databases LIMIT 1"
#ifdef _WIN32
#define NARROW_TEXT "\xCE\xC2\xB6\xC8" // In code page 936.
#else
#define NARROW_TEXT "温度"
#endif

static void print_bytes(const char *label, const SQLCHAR *text, SQLLEN length) {
  printf("%s %d:", label, (int)length);
  for (; *text; text++) printf(" %02x", *text);
  printf("\n");
}

static void print_units(const char *label, const SQLWCHAR *text, SQLLEN length) {
  printf("%s %d:", label, (int)length);
  for (; *text; text++) printf(" %04x", *text);
  printf("\n");
}

static Client run_narrow(const char *request) {
  Client client = client_open(request);
  client_execute(client, QUERY(NARROW_TEXT));
  SQLCHAR text[64];
  SQLSMALLINT name_length;
  SQLLEN length;
  ON_STATEMENT(client, SQLDescribeCol, 1, text, sizeof text, &name_length, NULL, NULL, NULL, NULL);
  print_bytes("name", text, name_length);
  ON_STATEMENT(client, SQLFetch);
  ON_STATEMENT(client, SQLGetData, 1, SQL_C_CHAR, text, sizeof text, &length);
  print_bytes("value", text, length);
  return client;
}

static Client run_wide(const char *request) {
  enum { UNITS = 512 };
  SQLWCHAR text[UNITS] = {0};
  for (size_t i = 0; request[i] && i < UNITS - 1; i++) text[i] = (SQLWCHAR)request[i];
  Client client = client_allocate();
  REQUIRE(SQL_HANDLE_DBC, client.connection,
          SQLDriverConnectW(client.connection, NULL, text, SQL_NTS, NULL, 0, NULL, SQL_DRIVER_NOPROMPT));
  client_add_statement(&client);
  ON_STATEMENT(client, SQLExecDirectW, (SQLWCHAR *)u"" QUERY("温😀"), SQL_NTS);
  SQLSMALLINT name_length;
  SQLLEN length;
  ON_STATEMENT(client, SQLDescribeColW, 1, text, UNITS, &name_length, NULL, NULL, NULL, NULL);
  print_units("name", text, name_length);
  ON_STATEMENT(client, SQLFetch);
  ON_STATEMENT(client, SQLGetData, 1, SQL_C_WCHAR, text, sizeof text, &length);
  print_units("value", text, length);
  return client;
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  client_close(strcmp(arguments[2], "wide") == 0 ? run_wide(arguments[1]) : run_narrow(arguments[1]));
  return 0;
}
