// code-page CONNECTION_STRING STEP HEX [STEP HEX]...: carries text between SQL_C_CHAR and SQL_C_WCHAR through the server.
// Each step prints one line, with its bytes in hexadecimal and the SQLSTATE of each call that did not plainly succeed.
#include "client.h"

#define FROM_ONE_ROW " FROM information_schema.databases LIMIT 1"
enum { CAPACITY = 256, PIECE_CAPACITY = 4 };

typedef struct {
  char bytes[CAPACITY];
  SQLLEN size;
} Text;

static Text parse_hex(const char *hex) {
  Text text = {0};
  for (; *hex && text.size < CAPACITY - 2; hex += 2)
    text.bytes[text.size++] = (char)strtol((char[]){hex[0], hex[1], 0}, NULL, 16);
  return text;
}

static void print_hex(const char *bytes, SQLLEN size) {
  printf(" ");
  for (SQLLEN i = 0; i < size; i++) printf("%02x", (unsigned char)bytes[i]);
}

static int report(SQLHSTMT statement, SQLRETURN result) {
  SQLCHAR state[6], message[512];
  SQLINTEGER native;
  SQLSMALLINT length;
  for (SQLSMALLINT record = 1; result != SQL_SUCCESS && SQL_SUCCEEDED(SQLGetDiagRec(SQL_HANDLE_STMT, statement, record, state,
                                                                                    &native, message, sizeof message, &length));
       record++)
    printf(" [%s]", state);
  return SQL_SUCCEEDED(result);
}

static SQLRETURN select_parameter(Client client, SQLSMALLINT c_type, Text *text) {
  ON_STATEMENT(client, SQLBindParameter, 1, SQL_PARAM_INPUT, c_type, SQL_VARCHAR, CAPACITY, 0, text->bytes, CAPACITY,
               &text->size);
  return SQLExecDirect(client.statement, (SQLCHAR *)"SELECT ?" FROM_ONE_ROW, SQL_NTS);
}

static void print_bound(Client client, SQLSMALLINT c_type, SQLRETURN executed) {
  Text text;
  if (!report(client.statement, executed)) return;
  ON_STATEMENT(client, SQLBindCol, 1, c_type, text.bytes, CAPACITY, &text.size);
  if (report(client.statement, SQLFetch(client.statement))) print_hex(text.bytes, text.size);
}

static void read_bound(Client client, Text wide) {
  print_bound(client, SQL_C_CHAR, select_parameter(client, SQL_C_WCHAR, &wide));
}

static void read_pieces(Client client, Text wide) {
  REQUIRE(SQL_HANDLE_STMT, client.statement, select_parameter(client, SQL_C_WCHAR, &wide));
  ON_STATEMENT(client, SQLFetch);
  char piece[PIECE_CAPACITY];
  SQLLEN left;
  for (SQLRETURN result; (result = SQLGetData(client.statement, 1, SQL_C_CHAR, piece, sizeof piece, &left)) != SQL_NO_DATA;) {
    if (!report(client.statement, result)) return;
    printf(" %d", (int)left);
    print_hex(piece, (SQLLEN)strlen(piece));
  }
}

static void write_literal(Client client, Text narrow) {
  char sql[2 * CAPACITY];
  snprintf(sql, sizeof sql, "SELECT '%s'" FROM_ONE_ROW, narrow.bytes);
  print_bound(client, SQL_C_WCHAR, SQLExecDirect(client.statement, (SQLCHAR *)sql, SQL_NTS));
}

static void write_parameter(Client client, Text narrow) {
  print_bound(client, SQL_C_WCHAR, select_parameter(client, SQL_C_CHAR, &narrow));
}

// A byte at a time, so that pieces end inside characters.
static void write_pieces(Client client, Text narrow) {
  Text deferred = {.size = SQL_DATA_AT_EXEC};
  SQLPOINTER token;
  if (select_parameter(client, SQL_C_CHAR, &deferred) != SQL_NEED_DATA || SQLParamData(client.statement, &token) != SQL_NEED_DATA)
    exit(1);
  for (SQLLEN i = 0; i < narrow.size; i++) ON_STATEMENT(client, SQLPutData, narrow.bytes + i, 1);
  print_bound(client, SQL_C_WCHAR, SQLParamData(client.statement, &token));
}

static const struct {
  const char *name;
  void (*run)(Client, Text);
} STEPS[] = {
    {"read-bound", read_bound},           {"read-pieces", read_pieces},   {"write-literal", write_literal},
    {"write-parameter", write_parameter}, {"write-pieces", write_pieces},
};

int main(int count, char **arguments) {
  if (count < 4 || count % 2) return 2;
  Client client = client_open(arguments[1]);
  for (int at = 2; at < count; at += 2) {
    printf("%s", arguments[at]);
    for (size_t i = 0; i < sizeof STEPS / sizeof *STEPS; i++)
      if (strcmp(arguments[at], STEPS[i].name) == 0) STEPS[i].run(client, parse_hex(arguments[at + 1]));
    printf("\n");
    ON_STATEMENT(client, SQLFreeStmt, SQL_CLOSE);
    ON_STATEMENT(client, SQLFreeStmt, SQL_UNBIND);
    ON_STATEMENT(client, SQLFreeStmt, SQL_RESET_PARAMS);
  }
  client_close(client);
  return 0;
}
