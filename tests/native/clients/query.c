// query CONNECTION_STRING SQL...: runs on a small stack.
#include "client.h"

static void *run(void *strings) {
  char **arguments = strings;
  Client client = client_open(arguments[1]);
  for (int i = 2; arguments[i]; i++) {
    client_execute(client, arguments[i]);
    client_print_rows(client);
  }
  client_close(client);
  return NULL;
}

int main(int count, char **arguments) {
  return count < 2 ? 2 : pthread_join(start_on_small_stack(run, arguments), NULL);
}
