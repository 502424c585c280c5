// The process's one engine and module.
#pragma once

#include "boundary.h"
#include "wasmtime_api.h"

typedef struct {
  const char *name;
  // A letter for each value: i is an i32, and I an i64.
  const char *parameters;
  const char *results;
} Signature;

typedef struct {
  Signature signature;
  wasmtime_func_unchecked_callback_t callback;
} Import;

// Generated from idl/.
extern const Import IMPORTS[IMPORT_COUNT];
extern const Signature EXPORTS[EXPORT_COUNT];

// Makes a store with an instance of the core, whose imports receive `owner`. The first call loads wasmtime and the module.
// The caller holds the process lock.
wasmtime_store_t *engine_instantiate(void *owner, wasmtime_instance_t *instance, Failure *failure);
bool function_has_signature(wasmtime_context_t *context, const wasmtime_func_t *function, const Signature *signature);
