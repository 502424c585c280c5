#include "engine_config.h"

#include "engine.h"
#include "platform.h"

// The core's whole limit is reserved, so that its memory never moves and growing it copies nothing.
#define MEMORY_RESERVATION_BYTES (1ull << 30)

// With a named target, wasmtime would otherwise assume SSE2 alone, and SIMD would be several times slower.
static const char *const BASELINE_FLAGS[] = {"has_sse3", "has_ssse3", "has_sse41", "has_sse42", "has_popcnt"};

wasm_engine_t *engine_new(CpuTarget cpu, Failure *failure) {
  wasm_config_t *config = api.wasm_config_new();
  api.wasmtime_config_signals_based_traps_set(config, false);
  api.wasmtime_config_parallel_compilation_set(config, false);
  api.wasmtime_config_max_wasm_stack_set(config, CORE_STACK_BYTES);
  api.wasmtime_config_memory_reservation_set(config, MEMORY_RESERVATION_BYTES);
  api.wasmtime_config_memory_reservation_for_growth_set(config, 0);
  api.wasmtime_config_memory_may_move_set(config, false);
  api.wasmtime_config_memory_guard_size_set(config, 0);
  api.wasmtime_config_memory_init_cow_set(config, false);
  api.wasmtime_config_native_unwind_info_set(config, NEEDS_UNWIND_INFO);

  if (cpu == CPU_BASELINE) {
    if (!api_succeeded(api.wasmtime_config_target_set(config, BASELINE_TARGET), NULL, failure)) {
      api.wasm_config_delete(config);
      return NULL;
    }
    for (size_t i = 0; i < sizeof BASELINE_FLAGS / sizeof *BASELINE_FLAGS; i++)
      api.wasmtime_config_cranelift_flag_enable(config, BASELINE_FLAGS[i]);
  }
  return api.wasm_engine_new_with_config(config);
}
