// trap CONNECTION_STRING WAY: see mishap.h.
#include "mishap.h"

static void *work(void *argument) {
  char **arguments = argument;
  lose_one_connection(arguments[1], arguments[2]);
  return NULL;
}

int main(int count, char **arguments) {
  return count == 3 ? pthread_join(start_on_small_stack(work, arguments), NULL) : 2;
}
