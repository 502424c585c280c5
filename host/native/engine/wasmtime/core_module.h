// The process's one wasmtime engine and module.
#pragma once

#include "engine.h"
#include "wasmtime_api.h"

// What an import's function receives as its own.
typedef struct {
  Instance *instance;
  const Import *import;
} Link;

bool module_prepare(Failure *failure);
// Makes a store with an instance of the core. Its imports go to `callback`, each with one of `links`, which must outlast it.
wasmtime_store_t *module_instantiate(Instance *owner, wasmtime_func_unchecked_callback_t callback, Link links[IMPORT_COUNT],
                                     wasmtime_instance_t *instance, Failure *failure);
bool function_has_signature(wasmtime_context_t *context, const wasmtime_func_t *function, const Signature *signature);
