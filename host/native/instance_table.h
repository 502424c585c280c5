// Which instance has which id.
#pragma once

#include "instance.h"

// Guards the table, and the engine's shared state against a fork. No instance's lock is taken while it is held.
extern Lock process_lock;
extern Instance *_Atomic instance_table[MAX_INSTANCE_ID + 1];

// Takes the lowest free id. The instance is neither locked nor running.
Instance *instance_table_take(Failure *failure);
void instance_table_give_back(Instance *instance);

static inline Instance *instance_table_find(int32_t handle) {
  uint32_t id = (uint32_t)handle >> HANDLE_INSTANCE_SHIFT;
  return id <= MAX_INSTANCE_ID ? atomic_load_explicit(&instance_table[id], memory_order_acquire) : NULL;
}
