// wasmtime is loaded by its full path on first use rather than linked, so that no search path has a say in which one runs.
#pragma once

#include <wasmtime.h>

#include "failure.h"

#define WASMTIME_FUNCTIONS(X)                                                                                                    \
  X(wasm_byte_vec_delete)                                                                                                        \
  X(wasm_config_delete)                                                                                                          \
  X(wasm_config_new)                                                                                                             \
  X(wasm_engine_delete)                                                                                                          \
  X(wasm_engine_new_with_config)                                                                                                 \
  X(wasm_functype_delete)                                                                                                        \
  X(wasm_functype_new)                                                                                                           \
  X(wasm_functype_params)                                                                                                        \
  X(wasm_functype_results)                                                                                                       \
  X(wasm_importtype_name)                                                                                                        \
  X(wasm_importtype_vec_delete)                                                                                                  \
  X(wasm_trap_delete)                                                                                                            \
  X(wasm_trap_message)                                                                                                           \
  X(wasm_valtype_kind)                                                                                                           \
  X(wasm_valtype_new)                                                                                                            \
  X(wasm_valtype_vec_new_uninitialized)                                                                                          \
  X(wasmtime_config_cranelift_flag_enable)                                                                                       \
  X(wasmtime_config_max_wasm_stack_set)                                                                                          \
  X(wasmtime_config_memory_guard_size_set)                                                                                       \
  X(wasmtime_config_memory_init_cow_set)                                                                                         \
  X(wasmtime_config_memory_may_move_set)                                                                                         \
  X(wasmtime_config_memory_reservation_for_growth_set)                                                                           \
  X(wasmtime_config_memory_reservation_set)                                                                                      \
  X(wasmtime_config_native_unwind_info_set)                                                                                      \
  X(wasmtime_config_parallel_compilation_set)                                                                                    \
  X(wasmtime_config_signals_based_traps_set)                                                                                     \
  X(wasmtime_config_target_set)                                                                                                  \
  X(wasmtime_error_delete)                                                                                                       \
  X(wasmtime_error_message)                                                                                                      \
  X(wasmtime_func_call_unchecked)                                                                                                \
  X(wasmtime_func_new_unchecked)                                                                                                 \
  X(wasmtime_func_type)                                                                                                          \
  X(wasmtime_instance_export_get)                                                                                                \
  X(wasmtime_instance_new)                                                                                                       \
  X(wasmtime_memory_data)                                                                                                        \
  X(wasmtime_memory_data_size)                                                                                                   \
  X(wasmtime_module_deserialize)                                                                                                 \
  X(wasmtime_module_imports)                                                                                                     \
  X(wasmtime_module_new)                                                                                                         \
  X(wasmtime_module_serialize)                                                                                                   \
  X(wasmtime_store_context)                                                                                                      \
  X(wasmtime_store_delete)                                                                                                       \
  X(wasmtime_store_new)                                                                                                          \
  X(wasmtime_trap_new)

typedef struct {
#define DECLARE(name) __typeof__(name) *name;
  WASMTIME_FUNCTIONS(DECLARE)
#undef DECLARE
} WasmtimeApi;

extern WasmtimeApi api;

bool api_load(Failure *failure);
// True if there is neither an error nor a trap. Otherwise takes its text, and frees it.
bool api_succeeded(wasmtime_error_t *error, wasm_trap_t *trap, Failure *failure);
