#include "instance.h"

#include "imports.h"
#include "instance_table.h"
#include "odbc.h"

// The core's own limit, 1 GiB.
#define MEMORY_LIMIT_PAGES 16384
#define PAGE_BYTES 65536

void instance_place_memory(Instance *instance, uint8_t *memory, size_t size) {
  if (instance->copy_list) instance->copy_list = memory + ((uintptr_t)instance->copy_list - (uintptr_t)instance->memory);
  instance->memory = memory;
  instance->known_memory_bytes = size;
}

bool instance_holds_after_growth(Instance *instance, uint64_t end) {
  if (instance->core) instance->known_memory_bytes = engine.memory_bytes(instance);
  return end <= instance->known_memory_bytes || fail(&instance->fault, HOST_FAILED, "The core named bytes outside its memory");
}

static bool ask_for_rows_ahead(Instance *instance) {
  char setting[2];
  environment_read("IOTDB_ODBC_READ_AHEAD", setting, sizeof setting);
  if (*setting == '0') return true;
  Value table;
  if (!instance_call(instance, EXPORT_core_read_ahead, &table, 1) ||
      !instance_holds(instance, (uint32_t)table.i32, AHEAD_TABLE_BYTES))
    return false;
  instance->ahead_table = (uint32_t)table.i32;
  return true;
}

static bool start_core(Instance *instance) {
  Value values[] = {{.i32 = instance->id}, {.i32 = sizeof(void *)}, {.i32 = sizeof(SQLLEN)}};
  if (!instance_invoke(instance, EXPORT_core_start, values, 3)) return false;
  uint32_t copy_list = (uint32_t)values[0].i32;
  if (!instance_holds(instance, copy_list, COPY_LIST_HEADER_BYTES)) return false;
  instance->copy_list = instance->memory + copy_list;
  return ask_for_rows_ahead(instance) && instance_deliver(instance, engine_note, strlen(engine_note)) &&
         instance_call(instance, EXPORT_core_note_host, values, 1);
}

bool instance_start(Instance *instance) {
  instance->copy_list = NULL;
  instance->ahead_table = 0;
  instance->known_memory_bytes = 0;
  instance->is_short_of_memory = false;
  instance->import_failure = (Failure){0};
  lock_acquire(&process_lock);
  // The module computes constants as it starts.
  FloatMode float_mode = float_mode_enter();
  bool has_started = engine_choose(&instance->fault) && engine.start(instance);
  float_mode_leave(float_mode);
  lock_release(&process_lock);
  if (has_started && start_core(instance)) return true;
  instance_stop(instance);
  return false;
}

void instance_stop(Instance *instance) {
  if (!instance->core) return;
  sockets_close_all(instance->sockets);
  interrupt_close(&instance->interrupt);
  buffer_free(&instance->recovery_note);
  lock_acquire(&process_lock);
  engine.stop(instance);
  lock_release(&process_lock);
}

void instance_discard(Instance *instance) {
  instance_stop(instance);
  instance->is_kept_for_chores = false;
  instance_table_give_back(instance);
}

void instance_deliver_interrupt(Instance *instance) {
  const int32_t handle = atomic_exchange(&instance->interrupt.handle, 0);
  Value value = {.i32 = handle};
  if (handle && instance->core && !instance_call(instance, EXPORT_core_interrupt, &value, 1)) instance_recover(instance, handle);
}

bool instance_deliver(Instance *instance, const void *data, size_t size) {
  Value value = {.i32 = (int32_t)size};
  if (!instance_call(instance, EXPORT_core_inbox, &value, 1) || !instance_holds(instance, (uint32_t)value.i32, size))
    return false;
  if (size) memcpy(instance->memory + (uint32_t)value.i32, data, size);
  return true;
}

bool import_recovery_note(Instance *instance, uint8_t *note, int32_t size) {
  buffer_free(&instance->recovery_note);
  buffer_append(&instance->recovery_note, note, (size_t)size);
  return true;
}

int32_t instance_recover(Instance *instance, int32_t handle) {
  Buffer account = {0};
  buffer_append_with_zero(&account, instance->fault.text);
  if (account.size && instance->recovery_note.size)
    buffer_append(&account, instance->recovery_note.data, instance->recovery_note.size);
  int32_t limit_pages = instance->is_short_of_memory ? (int32_t)(engine.memory_bytes(instance) / PAGE_BYTES) : MEMORY_LIMIT_PAGES;
  Value values[] = {{.i32 = handle}, {.i32 = 0}, {.i32 = limit_pages}};
  instance_invoke(instance, EXPORT_core_pages_wanted, &values[1], 1);
  instance_stop(instance);
  bool recovered = instance_start(instance) && instance_deliver(instance, account.data, account.size) &&
                   instance_call(instance, EXPORT_core_recover, values, 3);
  buffer_free(&account);
  if (recovered) return values[0].i32;
  // The id stays taken, or the application's old handles would come to name another connection.
  instance_stop(instance);
  return SQL_ERROR;
}
