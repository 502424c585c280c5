// The process's signal handlers, with the calling thread's mask and signal stack.
#pragma once

#include <pthread.h>
#include <signal.h>

typedef struct {
  struct sigaction actions[NSIG];
  sigset_t mask;
  stack_t stack;
} Signals;

static inline void signals_read(Signals *signals) {
  for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &signals->actions[number]);
  pthread_sigmask(SIG_BLOCK, NULL, &signals->mask);
  sigaltstack(NULL, &signals->stack);
}

static inline int signals_changed_since(const Signals *before) {
  static Signals now;
  signals_read(&now);
  int changed = now.stack.ss_sp != before->stack.ss_sp;
  for (int number = 1; number < NSIG; number++) {
    const struct sigaction *old = &before->actions[number], *new = &now.actions[number];
    changed += old->sa_handler != new->sa_handler || old->sa_flags != new->sa_flags;
    changed += sigismember(&before->mask, number) != sigismember(&now.mask, number);
  }
  return changed;
}
