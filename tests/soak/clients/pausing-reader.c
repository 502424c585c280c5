// pausing-reader CONNECTION_STRING SQL ROW: reads a result whose first column counts from 0, and waits for a line before that
// row.
#include "client.h"

int main(int count, char **arguments) {
  if (count != 4) return 2;
  setvbuf(stdout, NULL, _IOLBF, 0);
  Client client = client_open(arguments[1]);
  client_execute(client, arguments[2]);
  SQLBIGINT number, rows = 0, misplaced = 0;
  ON_STATEMENT(client, SQLBindCol, 1, SQL_C_SBIGINT, &number, 0, NULL);
  for (;; rows++) {
    if (rows == atoll(arguments[3])) {
      puts("paused");
      getchar();
    }
    SQLRETURN result = SQLFetch(client.statement);
    if (result == SQL_NO_DATA) break;
    require(SQL_HANDLE_STMT, client.statement, result, "SQLFetch");
    misplaced += number != rows;
  }
  printf("%lld rows, %lld misplaced\n", (long long)rows, (long long)misplaced);
  client_close(client);
  return 0;
}
