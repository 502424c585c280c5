// One instance of the core, with its lock, memory and sockets.
#pragma once

#include <string.h>

#include "engine.h"
#include "float_mode.h"
#include "platform.h"
#include "sockets.h"

// Never freed, so that a stale or racing handle finds at worst an instance that is not running.
struct Instance {
  Lock lock;
  void *core; // The engine's. Null unless it is running.
  uint8_t *memory;
  size_t known_memory_bytes; // The memory may have grown since.
  uint8_t *copy_list;
  uint32_t ahead_table; // 0 if there is none.
  Interrupt interrupt;

  int32_t id;
  bool is_taken;   // Guarded by the process lock.
  Lock chore_lock; // Taken before `lock` for a turn of chores, so that others can tell that from a call, and wait it out.
  bool has_chore_thread;
  bool is_kept_for_chores; // It has no handle left.
  bool is_short_of_memory; // The system refused its last growth.
  Socket sockets[MAX_SOCKETS];
  Buffer recovery_note;
  Failure import_failure; // What error_text tells.
  Failure fault;          // Why the instance could not start, or its last call did not finish.
};

// All of these need the instance's lock. Those that fail leave the reason in `fault`.
bool instance_start(Instance *instance);
void instance_stop(Instance *instance);
// Stops it, and frees its id.
void instance_discard(Instance *instance);
// Hands the core an interrupt that no wait took, if there is one.
void instance_deliver_interrupt(Instance *instance);
bool instance_deliver(Instance *instance, const void *data, size_t size);
// Replaces an instance whose call did not finish, and returns that call's SQLRETURN.
int32_t instance_recover(Instance *instance, int32_t handle);

// For a child process, before fork returns. Gives up what the instance would otherwise share with the parent.
void instance_part_from_parent(Instance *instance);

bool instance_holds_after_growth(Instance *instance, uint64_t end);
// For the engine, whenever the memory may have moved.
void instance_place_memory(Instance *instance, uint8_t *memory, size_t size);
bool copy_list_run(Instance *instance);

static inline bool instance_holds(Instance *instance, uint32_t offset, uint64_t size) {
  uint64_t end = offset + size;
  return __builtin_expect(end <= instance->known_memory_bytes, 1) || instance_holds_after_growth(instance, end);
}

static inline uint32_t load_u32(const uint8_t *bytes) {
  uint32_t value;
  memcpy(&value, bytes, sizeof value);
  return value;
}

// `values` holds the arguments, and afterwards the result. `count` is at least 1.
static inline bool instance_invoke(Instance *instance, ExportId id, Value *values, size_t count) {
  FloatMode float_mode = float_mode_enter();
  bool has_returned = engine.call(instance, id, values, count);
  float_mode_leave(float_mode);
  return has_returned;
}

static inline bool instance_call(Instance *instance, ExportId id, Value *values, size_t count) {
  return instance_invoke(instance, id, values, count) && (load_u32(instance->copy_list) == 0 || copy_list_run(instance));
}
