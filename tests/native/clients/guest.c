// A library through which Mono and a JVM lose a connection. GUEST_REQUEST and GUEST_WAYS, a list, are for mishap.h.
#include "mishap.h"
#include "signals.h"

void run_guest(void) {
  static Signals signals;
  signals_read(&signals);
  char *ways = strdup(getenv("GUEST_WAYS")), *rest = ways;
  for (char *way; (way = strsep(&rest, ","));) lose_one_connection(getenv("GUEST_REQUEST"), way);
  free(ways);
  printf("%d signals changed\n", signals_changed_since(&signals));
  fflush(stdout);
}

void Java_Guest_runGuest(void *environment, void *class) {
  (void)environment, (void)class;
  run_guest();
}
