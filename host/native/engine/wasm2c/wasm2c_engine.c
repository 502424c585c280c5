#include "wasm2c_engine.h"

#include <stdlib.h>

#include "instance.h"

#define PAGE_BYTES 65536
#define NO_GROWTH UINT32_MAX

typedef struct w2c_host {
  Instance *instance;
  void *escape[5]; // For __builtin_longjmp, which unlike the library's neither unwinds nor touches the signal mask.
  uint64_t stack_limit;
  w2c_core module;
} Core;

_Static_assert(offsetof(Core, module) == offsetof(Core, stack_limit) + 8, "FUNC_PROLOGUE looks just before the module");

// The output's traps do not say whose they are.
static ThreadSlot running_core;

// In wasmtime's words, so that a diagnostic does not depend on the engine.
static const char *const TRAP_TEXTS[] = {
    [WASM_RT_TRAP_OOB] = "out of bounds memory access",
    [WASM_RT_TRAP_INT_OVERFLOW] = "integer overflow",
    [WASM_RT_TRAP_DIV_BY_ZERO] = "integer divide by zero",
    [WASM_RT_TRAP_INVALID_CONVERSION] = "invalid conversion to integer",
    [WASM_RT_TRAP_UNREACHABLE] = "wasm `unreachable` instruction executed",
    [WASM_RT_TRAP_CALL_INDIRECT] = "indirect call type mismatch",
    [WASM_RT_TRAP_EXHAUSTION] = "call stack exhausted",
};

static __attribute__((noreturn, noinline)) void escape(Core *core) {
  __builtin_longjmp(core->escape, 1);
}

static __attribute__((noreturn)) void abandon(const char *kind, const char *cause) {
  Core *core = thread_slot_get(running_core);
  fail(&core->instance->fault, HOST_FAILED, "%s%s", kind, cause);
  escape(core);
}

void wasm_rt_trap(wasm_rt_trap_t trap) {
  abandon("wasm trap: ", TRAP_TEXTS[trap]);
}

void wasm2c_call_import(Core *core, const Import *import, Value *values) {
  if (!import->call(core->instance, values)) escape(core);
}

uint32_t wasm_rt_grow_memory(wasm_rt_memory_t *memory, uint32_t added_pages) {
  Instance *instance = ((Core *)thread_slot_get(running_core))->instance;
  uint32_t pages = memory->pages;
  if (added_pages > memory->max_pages - pages) return NO_GROWTH;
  size_t size = (size_t)(pages + added_pages) * PAGE_BYTES;
  uint8_t *data = pages_grow(memory->data, memory->size, size, (size_t)memory->max_pages * PAGE_BYTES);
  instance->is_short_of_memory = !data;
  if (!data) return NO_GROWTH;
  *memory = (wasm_rt_memory_t){data, size, pages + added_pages, memory->max_pages};
  instance_place_memory(instance, data, size);
  return pages;
}

void wasm_rt_allocate_memory(wasm_rt_memory_t *memory, uint32_t pages, uint32_t max_pages, bool is_64_bit, uint32_t page_bytes) {
  (void)is_64_bit, (void)page_bytes;
  *memory = (wasm_rt_memory_t){.max_pages = max_pages};
  if (wasm_rt_grow_memory(memory, pages) == NO_GROWTH) abandon("", "Out of memory");
}

void wasm_rt_free_memory(wasm_rt_memory_t *memory) {
  if (memory->data) pages_free(memory->data, memory->size);
}

void wasm_rt_allocate_funcref_table(wasm_rt_funcref_table_t *table, uint32_t size, uint32_t max_size) {
  (void)max_size;
  *table = (wasm_rt_funcref_table_t){calloc(size, sizeof *table->data), size};
  if (!table->data) abandon("", "Out of memory");
}

void wasm_rt_free_funcref_table(wasm_rt_funcref_table_t *table) {
  free(table->data);
}

// With no values, it instantiates the module.
static __attribute__((noinline)) bool run_until_trap(Core *core, ExportId id, Value *values) {
  core->stack_limit = (uintptr_t)__builtin_frame_address(0) - CORE_STACK_BYTES;
  if (__builtin_setjmp(core->escape)) return false;
  if (values)
    wasm2c_call_export(&core->module, id, values);
  else
    wasm2c_core_instantiate(&core->module, core);
  return true;
}

static bool call(Instance *instance, ExportId id, Value *values, size_t count) {
  (void)count;
  // A prompt runs other instances inside an import.
  void *outer = thread_slot_get(running_core);
  if (!thread_slot_set(running_core, instance->core)) return fail(&instance->fault, HOST_FAILED, "Out of memory");
  bool has_returned = run_until_trap(instance->core, id, values);
  thread_slot_set(running_core, outer);
  return has_returned;
}

static size_t memory_bytes(Instance *instance) {
  return ((Core *)instance->core)->module.w2c_memory.size;
}

static void stop(Instance *instance) {
  wasm2c_core_free(&((Core *)instance->core)->module);
  free(instance->core);
  instance->core = NULL;
}

static bool start(Instance *instance) {
  Core *core = calloc(1, sizeof *core);
  if (!core) return fail(&instance->fault, HOST_FAILED, "Out of memory");
  core->instance = instance;
  instance->core = core;
  if (call(instance, 0, NULL, 0)) return true;
  stop(instance);
  return false;
}

static bool prepare(Failure *failure) {
#ifdef __x86_64__
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("popcnt"))
    return fail(failure, HOST_FAILED, "The 64-bit driver needs a processor with SSE4.2 and POPCNT");
#endif
  return thread_slot_open(&running_core) || fail(failure, HOST_FAILED, "The process has no thread-local slot left");
}

const Engine WASM2C_ENGINE = {"wasm2c", prepare, start, call, memory_bytes, stop};
