#include "instance_table.h"

#include <stdlib.h>

Lock process_lock = LOCK_INITIALIZER;
Instance *_Atomic instance_table[MAX_INSTANCE_ID + 1];

static int32_t last_held_id; // Guarded by the process lock.

// A turn of chores is waited out, or a program with one thread could lose its connection at a fork.
static void before_fork(void) {
  int32_t id = 0;
  while (id < MAX_INSTANCE_ID && instance_table[id + 1]) lock_acquire(&instance_table[++id]->chore_lock);
  lock_acquire(&process_lock);
  last_held_id = id;
}

static void after_fork_in_parent(void) {
  for (int32_t id = 1; id <= last_held_id; id++) lock_release(&instance_table[id]->chore_lock);
  lock_release(&process_lock);
}

static void after_fork_in_child(void) {
  for (int32_t id = 1; id <= MAX_INSTANCE_ID && instance_table[id]; id++) instance_part_from_parent(instance_table[id]);
  lock_release(&process_lock);
}

__attribute__((constructor)) static void watch_forks(void) {
  call_around_fork(before_fork, after_fork_in_parent, after_fork_in_child);
}

static Instance *new_instance(int32_t id) {
  Instance *instance = calloc(1, sizeof *instance);
  if (!instance) return NULL;
  instance->id = id;
  instance->lock = (Lock)LOCK_INITIALIZER;
  instance->chore_lock = (Lock)LOCK_INITIALIZER;
  instance->interrupt.lock = (Lock)LOCK_INITIALIZER;
  instance->interrupt.event = NO_EVENT;
  return instance_table[id] = instance;
}

Instance *instance_table_take(Failure *failure) {
  lock_acquire(&process_lock);
  int32_t id = 1;
  while (id <= MAX_INSTANCE_ID && instance_table[id] && instance_table[id]->is_taken) id++;
  Instance *instance = NULL;
  if (id > MAX_INSTANCE_ID)
    fail(failure, HOST_FAILED, "A process can hold at most %d environments and connections", MAX_INSTANCE_ID);
  else if ((instance = instance_table[id]) || (instance = new_instance(id)))
    instance->is_taken = true;
  else
    fail(failure, HOST_FAILED, "Out of memory");
  lock_release(&process_lock);
  return instance;
}

void instance_table_give_back(Instance *instance) {
  lock_acquire(&process_lock);
  instance->is_taken = false;
  lock_release(&process_lock);
}
