#include "core_module.h"

#include <stdatomic.h>

#include "engine_config.h"
#include "float_mode.h"
#include "platform.h"

extern const uint8_t core_wasm[], core_wasm_end[], core_precompiled[], core_precompiled_end[];

static wasm_engine_t *runtime;
static wasmtime_module_t *module;
// The imports that the module uses, in its order.
static struct {
  const Import *import;
  wasm_functype_t *type;
} wanted_imports[IMPORT_COUNT];
static size_t link_count;

static bool load_precompiled(Failure *failure) {
  if (!(runtime = engine_new(CPU_BASELINE, failure))) return false;
  size_t size = (size_t)(core_precompiled_end - core_precompiled);
  if (api_succeeded(api.wasmtime_module_deserialize(runtime, core_precompiled, size, &module), NULL, failure)) return true;
  api.wasm_engine_delete(runtime);
  return false;
}

// Static, since the thread may still be raising the event when the waiter has gone on.
static struct {
  Event finished;
  atomic_bool is_finished;
  wasmtime_error_t *error;
} compilation = {.finished = NO_EVENT};

static void run_compilation(void *unused) {
  (void)unused;
  // A new thread may inherit the application's mode, and the compiler folds constants.
  float_mode_enter();
  compilation.error = api.wasmtime_module_new(runtime, core_wasm, (size_t)(core_wasm_end - core_wasm), &module);
  compilation.is_finished = true;
  event_raise(compilation.finished);
}

// On a thread of its own, because the compiler may need more stack than the caller has.
static bool compile(Failure *failure) {
  if (compilation.finished == NO_EVENT && !event_open(&compilation.finished, failure)) return false;
  if (!(runtime = engine_new(CPU_OF_THIS_MACHINE, failure))) return false;
  compilation.is_finished = false;
  if (thread_start(run_compilation, NULL, failure)) {
    while (!compilation.is_finished) event_wait_either(compilation.finished, NO_EVENT, WAIT_FOREVER);
    if (api_succeeded(compilation.error, NULL, failure)) return true;
  }
  api.wasm_engine_delete(runtime);
  return false;
}

static wasm_valkind_t kind_of(char letter) {
  return letter == 'I' ? WASM_I64 : WASM_I32;
}

static wasm_valtype_vec_t new_types(const char *letters) {
  wasm_valtype_vec_t types;
  api.wasm_valtype_vec_new_uninitialized(&types, strlen(letters));
  for (size_t i = 0; letters[i]; i++) types.data[i] = api.wasm_valtype_new(kind_of(letters[i]));
  return types;
}

static bool types_match(const wasm_valtype_vec_t *types, const char *letters) {
  if (types->size != strlen(letters)) return false;
  for (size_t i = 0; i < types->size; i++)
    if (api.wasm_valtype_kind(types->data[i]) != kind_of(letters[i])) return false;
  return true;
}

bool function_has_signature(wasmtime_context_t *context, const wasmtime_func_t *function, const Signature *signature) {
  wasm_functype_t *type = api.wasmtime_func_type(context, function);
  bool matches = types_match(api.wasm_functype_params(type), signature->parameters) &&
                 types_match(api.wasm_functype_results(type), signature->results);
  api.wasm_functype_delete(type);
  return matches;
}

static bool link_import(const wasm_name_t *name, Failure *failure) {
  for (const Import *import = IMPORTS; import < IMPORTS + IMPORT_COUNT && link_count < IMPORT_COUNT; import++) {
    const Signature *signature = &import->signature;
    if (strlen(signature->name) != name->size || memcmp(signature->name, name->data, name->size) != 0) continue;
    wasm_valtype_vec_t parameters = new_types(signature->parameters), results = new_types(signature->results);
    wanted_imports[link_count].import = import;
    wanted_imports[link_count++].type = api.wasm_functype_new(&parameters, &results);
    return true;
  }
  return fail(failure, HOST_FAILED, "The core imports %.*s, which the host does not provide", (int)name->size, name->data);
}

static bool link_imports(Failure *failure) {
  while (link_count) api.wasm_functype_delete(wanted_imports[--link_count].type);
  wasm_importtype_vec_t wanted;
  api.wasmtime_module_imports(module, &wanted);
  bool found = true;
  for (size_t i = 0; found && i < wanted.size; i++) found = link_import(api.wasm_importtype_name(wanted.data[i]), failure);
  api.wasm_importtype_vec_delete(&wanted);
  return found;
}

bool module_prepare(Failure *failure) {
  return (module || (api_load(failure) && (load_precompiled(failure) || compile(failure)))) && link_imports(failure);
}

wasmtime_store_t *module_instantiate(Instance *owner, wasmtime_func_unchecked_callback_t callback, Link links[IMPORT_COUNT],
                                     wasmtime_instance_t *instance, Failure *failure) {
  wasmtime_store_t *store = api.wasmtime_store_new(runtime, NULL, NULL);
  wasmtime_context_t *context = api.wasmtime_store_context(store);
  // Functions made per store carry their owner, which spares each import a look-up. Instantiation checks their types.
  wasmtime_extern_t imports[IMPORT_COUNT];
  for (size_t i = 0; i < link_count; i++) {
    links[i] = (Link){owner, wanted_imports[i].import};
    imports[i].kind = WASMTIME_EXTERN_FUNC;
    api.wasmtime_func_new_unchecked(context, wanted_imports[i].type, callback, &links[i], NULL, &imports[i].of.func);
  }
  wasm_trap_t *trap = NULL;
  wasmtime_error_t *error = api.wasmtime_instance_new(context, module, imports, link_count, instance, &trap);
  if (api_succeeded(error, trap, failure)) return store;
  api.wasmtime_store_delete(store);
  return NULL;
}
