#include "dispatch.h"

#include <stdio.h>
#include <time.h>

#include "chores.h"
#include "instance_table.h"

#define DEFAULT_LOG_FILE "apache_iotdb_odbc.log"
#define LOG_ROTATION_BYTES (10 << 20)

// With the lock held. Gives it up if the instance is not running.
static inline bool begin_call(Instance *instance) {
  if (__builtin_expect(interrupt_is_pending(&instance->interrupt), 0)) instance_deliver_interrupt(instance);
  if (__builtin_expect(instance->core != NULL, 1)) return true;
  lock_release(&instance->lock);
  return false;
}

static inline Instance *enter(int32_t handle) {
  Instance *instance = instance_table_find(handle);
  if (!instance) return NULL;
  lock_acquire(&instance->lock);
  return begin_call(instance) ? instance : NULL;
}

static inline SQLRETURN leave(Instance *instance, int32_t result) {
  if (__builtin_expect(chores_are_pending(instance), 0)) chores_start(instance);
  lock_release(&instance->lock);
  return (SQLRETURN)result;
}

static inline int32_t run(Instance *instance, Call call) {
  return instance_call(instance, call.id, call.values, call.count) ? call.values[0].i32 : instance_recover(instance, call.handle);
}

SQLRETURN dispatch(ExportId id, int32_t handle, Value *values, size_t count) {
  Instance *instance = enter(handle);
  return instance ? leave(instance, run(instance, (Call){id, handle, values, count})) : SQL_INVALID_HANDLE;
}

// False if another call holds the lock.
static bool lock_unless_called(Instance *instance) {
  if (lock_try_acquire(&instance->lock)) return true;
  lock_acquire(&instance->chore_lock);
  bool is_locked = lock_try_acquire(&instance->lock);
  lock_release(&instance->chore_lock);
  return is_locked;
}

SQLRETURN dispatch_or_interrupt(Call call) {
  Instance *instance = instance_table_find(call.handle);
  if (!instance) return SQL_INVALID_HANDLE;
  if (lock_unless_called(instance)) return begin_call(instance) ? leave(instance, run(instance, call)) : SQL_INVALID_HANDLE;
  interrupt_raise(&instance->interrupt, call.handle);
  return SQL_SUCCESS;
}

// The snapshot is copied out, so that two instances are never locked at once.
static SQLRETURN take_snapshot(int32_t handle, Buffer *snapshot) {
  Instance *instance = enter(handle);
  if (!instance) return SQL_INVALID_HANDLE;
  Value value = {.i32 = handle};
  if (instance_call(instance, EXPORT_core_snapshot, &value, 1)) {
    uint32_t at = (uint32_t)value.i32;
    if (!at) return leave(instance, SQL_INVALID_HANDLE);
    if (instance_holds(instance, at, 4) && instance_holds(instance, at + 4, load_u32(instance->memory + at))) {
      buffer_append(snapshot, instance->memory + at + 4, load_u32(instance->memory + at));
      return leave(instance, snapshot->incomplete ? SQL_ERROR : SQL_SUCCESS);
    }
  }
  instance_recover(instance, handle);
  return leave(instance, SQL_ERROR);
}

static SQLRETURN run_with_snapshot(Call call, const Buffer *snapshot) {
  Instance *instance = enter(call.handle);
  if (!instance) return SQL_INVALID_HANDLE;
  bool delivered = instance_deliver(instance, snapshot->data, snapshot->size);
  return leave(instance, delivered ? run(instance, call) : instance_recover(instance, call.handle));
}

SQLRETURN dispatch_with_peer(Call call, int32_t peer) {
  Buffer snapshot = {0};
  SQLRETURN result = take_snapshot(peer, &snapshot);
  if (result == SQL_SUCCESS) result = run_with_snapshot(call, &snapshot);
  buffer_free(&snapshot);
  return result;
}

static void discard_if_idle(Instance *instance, int32_t handle) {
  if (!instance->core) return;
  Value idle;
  if (!instance_call(instance, EXPORT_core_is_idle, &idle, 1))
    instance_recover(instance, handle);
  else if (idle.i32 && chores_are_pending(instance))
    instance->is_kept_for_chores = true;
  else if (idle.i32)
    instance_discard(instance);
}

SQLRETURN dispatch_release(Call call) {
  Instance *instance = enter(call.handle);
  if (!instance) return SQL_INVALID_HANDLE;
  int32_t result = run(instance, call);
  discard_if_idle(instance, call.handle);
  return leave(instance, result);
}

// With no core there is no handle to hold a diagnostic, so the log is the only place for the cause.
static SQLRETURN report_failed_start(const Failure *failure, SQLHANDLE *result) {
  char stamp[32] = "", line[sizeof stamp + sizeof failure->text + 64];
  time_t now = time(NULL);
  struct tm utc;
  if (gmtime_r(&now, &utc)) strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", &utc);
  int size = snprintf(line, sizeof line, "%s ERROR The driver cannot start its core: %s\n", stamp, failure->text);
  log_file_append(DEFAULT_LOG_FILE, line, (size_t)size, LOG_ROTATION_BYTES);
  if (result) *result = SQL_NULL_HANDLE;
  return SQL_ERROR;
}

static SQLRETURN allocate_in_new_instance(Call call, const Buffer *parent, SQLHANDLE *result) {
  Failure failure;
  Instance *instance = instance_table_take(&failure);
  if (!instance) return report_failed_start(&failure, result);
  lock_acquire(&instance->lock);
  if (instance_start(instance) && (!parent || instance_deliver(instance, parent->data, parent->size)) &&
      instance_call(instance, call.id, call.values, call.count)) {
    discard_if_idle(instance, call.handle);
    return leave(instance, call.values[0].i32);
  }
  instance_discard(instance);
  return leave(instance, report_failed_start(&instance->fault, result));
}

SQLRETURN dispatch_allocation(Call call, SQLSMALLINT handle_type, SQLHANDLE *result) {
  if (handle_type == SQL_HANDLE_ENV) return allocate_in_new_instance(call, NULL, result);
  if (handle_type != SQL_HANDLE_DBC) return dispatch(call.id, call.handle, call.values, call.count);
  Buffer parent = {0};
  SQLRETURN outcome = take_snapshot(call.handle, &parent);
  if (outcome == SQL_SUCCESS) outcome = allocate_in_new_instance(call, &parent, result);
  buffer_free(&parent);
  return outcome;
}
