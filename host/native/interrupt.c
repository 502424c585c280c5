#include "interrupt.h"

void interrupt_raise(Interrupt *interrupt, int32_t handle) {
  interrupt->handle = handle;
  lock_acquire(&interrupt->lock);
  if (interrupt->event != NO_EVENT) event_raise(interrupt->event);
  lock_release(&interrupt->lock);
}

static bool interrupt_open(Interrupt *interrupt, Failure *failure) {
  if (interrupt->event != NO_EVENT) return true;
  lock_acquire(&interrupt->lock);
  bool opened = event_open(&interrupt->event, failure);
  lock_release(&interrupt->lock);
  return opened;
}

void interrupt_close(Interrupt *interrupt) {
  lock_acquire(&interrupt->lock);
  if (interrupt->event != NO_EVENT) event_close(interrupt->event);
  interrupt->event = NO_EVENT;
  lock_release(&interrupt->lock);
}

bool wait_may_go_on(Wait *wait, int32_t *remaining_ms) {
  *remaining_ms = WAIT_FOREVER;
  if (wait->timeout_ms >= 0) {
    int64_t now_ms = clock_monotonic_ms();
    if (!wait->deadline_ms) wait->deadline_ms = now_ms + wait->timeout_ms;
    if (now_ms >= wait->deadline_ms) return fail(wait->failure, HOST_TIMED_OUT, "Timed out");
    *remaining_ms = (int32_t)(wait->deadline_ms - now_ms);
  }
  if (!interrupt_open(wait->interrupt, wait->failure)) return false;
  return !wait->interrupt->handle || fail(wait->failure, HOST_INTERRUPTED, "Interrupted");
}
