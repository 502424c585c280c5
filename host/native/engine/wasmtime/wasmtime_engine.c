#include <stdlib.h>

#include "instance.h"
#include "core_module.h"
#include "signal_stack.h"

_Static_assert(sizeof(Value) == sizeof(wasmtime_val_raw_t) && _Alignof(Value) >= _Alignof(wasmtime_val_raw_t),
               "Values go to wasmtime as they are");

#ifndef _WIN32
_Thread_local bool thread_is_known;
#endif

typedef struct {
  wasmtime_context_t *context;
  wasmtime_func_t exports[EXPORT_COUNT]; // Each is looked up on its first call.
  wasmtime_store_t *store;
  wasmtime_instance_t instance;
  wasmtime_memory_t memory;
  Link links[IMPORT_COUNT];
} Core;

static bool find(Instance *instance, const char *name, wasmtime_extern_kind_t kind, wasmtime_extern_t *item) {
  Core *core = instance->core;
  if (api.wasmtime_instance_export_get(core->context, &core->instance, name, strlen(name), item) && item->kind == kind)
    return true;
  return fail(&instance->fault, HOST_FAILED, "The core does not export %s", name);
}

static bool find_export(Instance *instance, ExportId id) {
  Core *core = instance->core;
  wasmtime_extern_t item;
  if (!find(instance, EXPORTS[id].name, WASMTIME_EXTERN_FUNC, &item)) return false;
  if (!function_has_signature(core->context, &item.of.func, &EXPORTS[id]))
    return fail(&instance->fault, HOST_FAILED, "The core's %s has another signature than the host expects", EXPORTS[id].name);
  core->exports[id] = item.of.func;
  return true;
}

static wasm_trap_t *call_import(void *own, wasmtime_caller_t *caller, wasmtime_val_raw_t *values, size_t count) {
  (void)caller, (void)count;
  const Link *link = own;
  const char *cause = link->instance->fault.text;
  return link->import->call(link->instance, (Value *)values) ? NULL : api.wasmtime_trap_new(cause, strlen(cause));
}

static inline bool call_export(Instance *instance, ExportId id, Value *values, size_t count) {
  Core *core = instance->core;
  const wasmtime_func_t *function = &core->exports[id];
  if (__builtin_expect(!function->store_id, 0) && !find_export(instance, id)) return false;
  wasm_trap_t *trap = NULL;
  wasmtime_error_t *error = api.wasmtime_func_call_unchecked(core->context, function, (wasmtime_val_raw_t *)values, count, &trap);
  return __builtin_expect(!error && !trap, 1) || api_succeeded(error, trap, &instance->fault);
}

// A call that does nothing and cannot wait, so that the thread is without its own signal stack only for a moment.
static __attribute__((noinline)) void admit_thread(Instance *instance) {
  SignalStack saved = signal_stack_save();
  Value unused;
  call_export(instance, EXPORT_core_is_idle, &unused, 1);
  signal_stack_restore(saved);
}

static bool call(Instance *instance, ExportId id, Value *values, size_t count) {
  if (__builtin_expect(signal_stack_is_at_risk(), 0)) admit_thread(instance);
  return call_export(instance, id, values, count);
}

static size_t memory_bytes(Instance *instance) {
  Core *core = instance->core;
  return api.wasmtime_memory_data_size(core->context, &core->memory);
}

static void stop(Instance *instance) {
  Core *core = instance->core;
  if (core->store) api.wasmtime_store_delete(core->store);
  free(core);
  instance->core = NULL;
}

static bool start(Instance *instance) {
  Core *core = calloc(1, sizeof *core);
  if (!core) return fail(&instance->fault, HOST_FAILED, "Out of memory");
  SignalStack saved = signal_stack_save();
  core->store = module_instantiate(instance, call_import, core->links, &core->instance, &instance->fault);
  signal_stack_restore(saved);
  instance->core = core;
  if (core->store) core->context = api.wasmtime_store_context(core->store);
  wasmtime_extern_t memory;
  if (!core->store || !find(instance, "memory", WASMTIME_EXTERN_MEMORY, &memory)) {
    stop(instance);
    return false;
  }
  core->memory = memory.of.memory;
  instance_place_memory(instance, api.wasmtime_memory_data(core->context, &core->memory), memory_bytes(instance));
  return true;
}

const Engine WASMTIME_ENGINE = {"wasmtime", module_prepare, start, call, memory_bytes, stop};
