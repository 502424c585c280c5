#include "instance.h"

#include "imports.h"
#include "instance_table.h"
#include "odbc.h"

// The core's own limit, 1 GiB.
#define MEMORY_LIMIT_PAGES 16384

static bool find(Instance *instance, const char *name, wasmtime_extern_kind_t kind, wasmtime_extern_t *item) {
  if (api.wasmtime_instance_export_get(instance->context, &instance->core, name, strlen(name), item) && item->kind == kind)
    return true;
  return fail(&instance->fault, HOST_FAILED, "The core does not export %s", name);
}

bool instance_find_export(Instance *instance, ExportId id) {
  wasmtime_extern_t item;
  if (!find(instance, EXPORTS[id].name, WASMTIME_EXTERN_FUNC, &item)) return false;
  if (!function_has_signature(instance->context, &item.of.func, &EXPORTS[id]))
    return fail(&instance->fault, HOST_FAILED, "The core's %s has another signature than the host expects", EXPORTS[id].name);
  instance->exports[id] = item.of.func;
  return true;
}

static size_t memory_bytes(Instance *instance) {
  return api.wasmtime_memory_data_size(instance->context, &instance->core_memory);
}

bool instance_holds_after_growth(Instance *instance, uint64_t end) {
  instance->known_memory_bytes = memory_bytes(instance);
  return end <= instance->known_memory_bytes || fail(&instance->fault, HOST_FAILED, "The core named bytes outside its memory");
}

wasm_trap_t *instance_trap(Instance *instance) {
  return api.wasmtime_trap_new(instance->fault.text, strlen(instance->fault.text));
}

// A call that does nothing and cannot wait, so that the thread is without its own signal stack only for a moment.
void instance_admit_thread(Instance *instance) {
  SignalStack saved = signal_stack_save();
  Value unused;
  instance_invoke(instance, EXPORT_core_is_idle, &unused, 1);
  signal_stack_restore(saved);
}

static bool start_core(Instance *instance) {
  wasmtime_extern_t memory;
  if (!find(instance, "memory", WASMTIME_EXTERN_MEMORY, &memory)) return false;
  instance->core_memory = memory.of.memory;
  instance->memory = api.wasmtime_memory_data(instance->context, &instance->core_memory);
  instance->known_memory_bytes = 0;

  Value values[] = {{.i32 = instance->id}, {.i32 = sizeof(void *)}, {.i32 = sizeof(SQLLEN)}};
  if (!instance_invoke(instance, EXPORT_core_start, values, 3)) return false;
  uint32_t copy_list = (uint32_t)values[0].i32;
  if (!instance_holds(instance, copy_list, COPY_LIST_HEADER_BYTES)) return false;
  instance->copy_list = instance->memory + copy_list;
  return true;
}

bool instance_start(Instance *instance) {
  lock_acquire(&process_lock);
  SignalStack saved = signal_stack_save();
  instance->store = engine_instantiate(instance, &instance->core, &instance->fault);
  signal_stack_restore(saved);
  lock_release(&process_lock);
  if (!instance->store) return false;

  instance->context = api.wasmtime_store_context(instance->store);
  instance->copy_list = NULL;
  instance->import_failure = (Failure){0};
  memset(instance->exports, 0, sizeof instance->exports);
  if (start_core(instance)) return true;
  instance_stop(instance);
  return false;
}

void instance_stop(Instance *instance) {
  if (!instance->context) return;
  sockets_close_all(instance->sockets);
  interrupt_close(&instance->interrupt);
  instance->context = NULL;
  buffer_free(&instance->recovery_note);
  lock_acquire(&process_lock);
  api.wasmtime_store_delete(instance->store);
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
  if (handle && instance->context && !instance_call(instance, EXPORT_core_interrupt, &value, 1))
    instance_recover(instance, handle);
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
  Value values[] = {{.i32 = handle}, {.i32 = 0}, {.i32 = MEMORY_LIMIT_PAGES}};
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
