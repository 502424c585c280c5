// The system's resolver takes no timeout, so it runs on a thread that the caller can walk away from.
#include "resolver.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  atomic_int owners;
  atomic_bool is_finished;
  Event finished;
  Address *addresses;
  Failure failure;
  int32_t port;
  char host[];
} Lookup;

static void release(Lookup *lookup) {
  if (--lookup->owners) return;
  if (lookup->addresses) tcp_free_addresses(lookup->addresses);
  if (lookup->finished != NO_EVENT) event_close(lookup->finished);
  free(lookup);
}

static void run_lookup(void *argument) {
  Lookup *lookup = argument;
  if (!tcp_look_up(lookup->host, lookup->port, false, &lookup->addresses, &lookup->failure)) lookup->addresses = NULL;
  lookup->is_finished = true;
  event_raise(lookup->finished);
  release(lookup);
}

static bool await_lookup(Lookup *lookup, Wait *wait, Address **addresses) {
  if (!event_open(&lookup->finished, wait->failure)) return false;
  lookup->owners++;
  if (!thread_start(run_lookup, lookup, wait->failure)) {
    lookup->owners--;
    return false;
  }
  for (int32_t remaining_ms; !lookup->is_finished;) {
    if (!wait_may_go_on(wait, &remaining_ms)) return false;
    event_wait_either(lookup->finished, wait->interrupt->event, remaining_ms);
  }
  *addresses = lookup->addresses;
  lookup->addresses = NULL;
  if (!*addresses) *wait->failure = lookup->failure;
  return *addresses != NULL;
}

bool resolve(const char *host, int32_t port, Wait *wait, Address **addresses) {
  if (tcp_look_up(host, port, true, addresses, wait->failure)) return true;
  Lookup *lookup = calloc(1, sizeof *lookup + strlen(host) + 1);
  if (!lookup) return fail(wait->failure, HOST_FAILED, "Out of memory");
  lookup->owners = 1;
  lookup->finished = NO_EVENT;
  lookup->port = port;
  strcpy(lookup->host, host);
  bool found = await_lookup(lookup, wait, addresses);
  release(lookup);
  return found;
}
