#include "chores.h"

#include "instance_table.h"

// While the instance is busy, the call that holds it gives the turns.
#define BUSY_PAUSE_MS 20

static atomic_bool have_stopped;

// Returns as core_do_chores does.
static int32_t take_turn(Instance *instance) {
  instance_deliver_interrupt(instance);
  Value pause_ms = {.i32 = WAIT_FOREVER};
  if (chores_are_pending(instance) && !instance_call(instance, EXPORT_core_do_chores, &pause_ms, 1))
    instance_recover(instance, 0);
  if (chores_are_pending(instance)) return pause_ms.i32;
  instance->has_chore_thread = false;
  if (instance->is_kept_for_chores) instance_discard(instance);
  return WAIT_FOREVER;
}

// The library stays loaded under this thread: starting the core pinned it.
static void run(void *argument) {
  Instance *instance = argument;
  for (int32_t pause_ms = BUSY_PAUSE_MS; pause_ms >= 0 && !have_stopped;) {
    thread_sleep(pause_ms);
    lock_acquire(&instance->chore_lock);
    if (!have_stopped && lock_try_acquire(&instance->lock)) {
      pause_ms = take_turn(instance);
      lock_release(&instance->lock);
    }
    lock_release(&instance->chore_lock);
  }
}

// If no thread can be had, the next call tries again.
void chores_start(Instance *instance) {
  Failure failure;
  if (!instance->has_chore_thread) instance->has_chore_thread = thread_start(run, instance, &failure);
}

void chores_stop_all(void) {
  have_stopped = true;
  for (int32_t id = 1; id <= MAX_INSTANCE_ID && instance_table[id]; id++) {
    lock_acquire(&instance_table[id]->chore_lock);
    lock_release(&instance_table[id]->chore_lock);
  }
}
