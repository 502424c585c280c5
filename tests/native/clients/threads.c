// threads CONNECTION_STRING: threads with small stacks connect, query and disconnect at once, each with numbers of its own.
#include "client.h"

enum { THREADS = 6, ROUNDS = 4 };
static const char *request;

static void *work(void *first) {
  for (int round = 0; round < ROUNDS; round++) {
    char sql[128];
    snprintf(sql, sizeof sql, "SELECT %d FROM information_schema.databases LIMIT 1", *(int *)first + round);
    Client client = client_open(request);
    client_execute(client, sql);
    SQLINTEGER answer;
    ON_STATEMENT(client, SQLFetch);
    ON_STATEMENT(client, SQLGetData, 1, SQL_C_SLONG, &answer, sizeof answer, NULL);
    if (answer != *(int *)first + round) exit(3);
    client_close(client);
  }
  *(int *)first = ROUNDS;
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  request = arguments[1];
  pthread_t threads[THREADS];
  int numbers[THREADS], answers = 0;
  for (int i = 0; i < THREADS; i++) {
    numbers[i] = 1000 * (i + 1);
    threads[i] = start_on_small_stack(work, &numbers[i]);
  }
  for (int i = 0; i < THREADS; i++) {
    pthread_join(threads[i], NULL);
    answers += numbers[i];
  }
  printf("%d right answers\n", answers);
  return 0;
}
