// fork CONNECTION_STRING SCENE: what a parent and its child can do with connections.
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/wait.h>
#include <unistd.h>

#include "numbers.h"
#include "usage.h"

enum { PARENT = 1000000, CHILD = 2000000, ROUNDS = 20, BUSY_THREADS = 4, CHILD_LIMIT_SECONDS = 60 };

static const char *request;
static Client inherited;

static pid_t start_child(void (*body)(void)) {
  fflush(stdout);
  pid_t child = fork();
  if (child < 0) abort();
  if (child) return child;
  alarm(CHILD_LIMIT_SECONDS);
  body();
  exit(0);
}

static void await_child(pid_t child) {
  int status;
  if (waitpid(child, &status, 0) == child && status == 0) return;
  printf("the child ended with %#x\n", status);
  exit(1);
}

static void connect_anew(void) {
  Client client = client_open(request);
  numbers_check(client, CHILD, 3);
  client_close(client);
}

static void query(void) {
  for (int round = 0; round < ROUNDS; round++) numbers_check(inherited, CHILD + round, 3);
  client_close(inherited);
}

static void read_on(void) {
  int next = PARENT + 1;
  printf("the child's cursor ended with %d\n", numbers_read(inherited, &next, PARENT + ALL_NUMBERS));
  print_diagnostics(SQL_HANDLE_STMT, inherited.statement);
  ON_STATEMENT(inherited, SQLFreeStmt, SQL_CLOSE);
  query();
}

static void disconnect(void) {
  client_close(inherited);
}

static long files_at_start;
static void count_files(void) {
  printf("the child holds %ld more files\n", usage_now().files - files_at_start);
}

// The parent's cursor is open across the fork, so it would fail if its session were touched.
static void fork_amid_rows(void (*child)(void)) {
  inherited = client_open(request);
  int next = PARENT;
  numbers_ask(inherited, PARENT, ALL_NUMBERS);
  numbers_read(inherited, &next, PARENT + 1);
  await_child(start_child(child));
  numbers_finish(inherited, next, PARENT + ALL_NUMBERS);
  client_close(inherited);
}

static void query_at_once(void) {
  inherited = client_open(request);
  pid_t child = start_child(query);
  for (int round = 0; round < ROUNDS; round++) numbers_check(inherited, PARENT + round, 3);
  await_child(child);
  client_close(inherited);
}

static atomic_bool is_over;

static void *keep_busy(void *unused) {
  while (!is_over) connect_anew();
  return unused;
}

static void fork_among_threads(void) {
  pthread_t threads[BUSY_THREADS];
  connect_anew();
  for (int i = 0; i < BUSY_THREADS; i++) threads[i] = start_on_small_stack(keep_busy, NULL);
  for (int round = 0; round < ROUNDS; round++) await_child(start_child(connect_anew));
  is_over = true;
  for (int i = 0; i < BUSY_THREADS; i++) pthread_join(threads[i], NULL);
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  request = arguments[1];
  files_at_start = usage_now().files;
  const char *scene = arguments[2];
  if (strcmp(scene, "connect") == 0)
    fork_amid_rows(connect_anew);
  else if (strcmp(scene, "read") == 0)
    fork_amid_rows(read_on);
  else if (strcmp(scene, "disconnect") == 0)
    fork_amid_rows(disconnect);
  else if (strcmp(scene, "exit") == 0)
    fork_amid_rows(count_files);
  else if (strcmp(scene, "both") == 0)
    query_at_once();
  else if (strcmp(scene, "threads") == 0)
    fork_among_threads();
  else
    return 2;
  printf("the parent's rows are right\n");
  return 0;
}
