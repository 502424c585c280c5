// Gives the core turns for work that outlasts a call, on a thread that lives as long as the work.
#pragma once

#include "instance.h"

// Both need the instance's lock.
static inline bool chores_are_pending(const Instance *instance) {
  return instance->core && load_u32(instance->copy_list + CHORE_FLAG_OFFSET) != 0;
}
void chores_start(Instance *instance);

// Waits for the turns in progress, and allows no more. For the end of the process.
void chores_stop_all(void);
