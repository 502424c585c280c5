// process CONNECTION_STRING: what connecting, a query and a trap leave behind in a Linux process.
#include "signals.h"
#include "usage.h"

// This thread's first call finds the core running, and the thread has a signal stack of its own.
static void *join_in(void *client) {
  static char stack[64 * 1024];
  static Signals signals;
  stack_t former;
  sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, &former);
  signals_read(&signals);
  client_print_rows(*(Client *)client);
  printf("%d signals changed on a second thread\n", signals_changed_since(&signals));
  sigaltstack(&former, NULL);
  return NULL;
}

static void use_driver(const char *request) {
  Client client = client_open(request);
  client_execute(client, "SHOW CURRENT_USER");
  pthread_join(start_on_small_stack(join_in, &client), NULL);
  char text[8];
  printf("trap returned %d\n", SQLBindCol(client.statement, FIRST_TRAP_COLUMN, SQL_C_CHAR, text, sizeof text, NULL));
  client_close(client);
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  static Signals signals;
  signals_read(&signals);
  Usage before = usage_now();

  use_driver(arguments[1]);

  Usage after = usage_once_settled(before.threads);
  printf("%d signals changed\n", signals_changed_since(&signals));
  printf("%ld files left open\n", after.files - before.files);
  printf("%ld threads left running\n", after.threads - before.threads);
  return 0;
}
