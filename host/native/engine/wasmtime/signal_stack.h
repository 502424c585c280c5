// The first time a thread runs WebAssembly, wasmtime replaces its signal stack, even though it handles no signals here.
// Runtimes such as Mono have a stack of their own there, so the host puts back what it found.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#ifdef _WIN32
typedef int SignalStack;

static inline bool signal_stack_is_at_risk(void) {
  return false;
}

static inline SignalStack signal_stack_save(void) {
  return 0;
}

static inline void signal_stack_restore(SignalStack saved) {
  (void)saved;
}
#else
#include <signal.h>

typedef stack_t SignalStack;

extern _Thread_local bool thread_is_known;

// True once for each thread.
static inline bool signal_stack_is_at_risk(void) {
  return !thread_is_known && (thread_is_known = true);
}

static inline SignalStack signal_stack_save(void) {
  SignalStack saved = {.ss_flags = SS_DISABLE};
  sigaltstack(NULL, &saved);
  return saved;
}

static inline void signal_stack_restore(SignalStack saved) {
  sigaltstack(&saved, NULL);
}
#endif
