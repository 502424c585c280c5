// abandon CONNECTION_STRING SCENE: lets "SELECT slow" time out, plays the scene, and makes no call until its input ends.
#include "client.h"

#include <dirent.h>
#include <sys/wait.h>
#include <unistd.h>

static int count_entries(const char *path) {
  int count = 0;
  DIR *folder = opendir(path);
  while (readdir(folder)) count++;
  closedir(folder);
  return count;
}

// Each child must find the connection usable, whatever the driver's thread was doing.
static void fork_often(Client client) {
  for (int round = 0; round < 50; round++) {
    const pid_t child = fork();
    if (!child) _exit(SQLFreeStmt(client.statement, SQL_CLOSE) != SQL_SUCCESS);
    int status;
    if (waitpid(child, &status, 0) != child || status) exit(3);
  }
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  const char *scene = arguments[2];
  Client client = client_open(arguments[1]);
  const int threads = count_entries("/proc/self/task");
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_QUERY_TIMEOUT, (SQLPOINTER)1, 0);
  if (SQLExecDirect(client.statement, (SQLCHAR *)"SELECT slow", SQL_NTS) != SQL_ERROR) return 4;
  print_diagnostics(SQL_HANDLE_STMT, client.statement);
  if (strcmp(scene, "exit") == 0) return 0;
  if (strcmp(scene, "fork") == 0) fork_often(client);
  if (strcmp(scene, "disconnect") == 0) client_close(client);
  printf("idle\n");
  fflush(stdout);

  while (getchar() != EOF) continue;
  while (count_entries("/proc/self/task") > threads) usleep(10000);
  if (strcmp(scene, "disconnect") == 0) client = client_open(arguments[1]);
  ON_STATEMENT(client, SQLSetStmtAttr, SQL_ATTR_QUERY_TIMEOUT, NULL, 0);
  client_execute(client, "SELECT one");
  client_print_rows(client);
  client_close(client);
  return 0;
}
