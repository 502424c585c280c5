// How SQLCancel reaches a call that is waiting, and the deadlines that bound such waits.
#pragma once

#include <stdatomic.h>

#include "platform.h"

typedef struct {
  _Atomic int32_t handle; // 0 if none is pending.
  Lock lock;              // Keeps the event open while another thread raises it.
  Event event;            // Opened for the first wait.
} Interrupt;

// Any thread may raise it. The rest is for the thread that holds the instance's lock.
void interrupt_raise(Interrupt *interrupt, int32_t handle);
void interrupt_close(Interrupt *interrupt);

static inline bool interrupt_is_pending(Interrupt *interrupt) {
  return atomic_load_explicit(&interrupt->handle, memory_order_relaxed) != 0;
}

typedef struct {
  Interrupt *interrupt;
  int32_t timeout_ms;
  int64_t deadline_ms; // 0 until the first wait, so that an operation that does not wait reads no clock.
  Failure *failure;
} Wait;

// False if the time is up or an interrupt is pending. Otherwise says how long to wait at most, which may be WAIT_FOREVER.
bool wait_may_go_on(Wait *wait, int32_t *remaining_ms);
