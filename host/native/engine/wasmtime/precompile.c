// A build tool: compiles core.wasm to the machine code that the library embeds.
#include <stdio.h>

#include "engine_config.h"
#include "platform.h"

static bool read_file(const char *path, Buffer *content, Failure *failure) {
  FILE *file = fopen(path, "rb");
  if (!file) return fail(failure, HOST_FAILED, "Cannot open %s", path);
  char block[1 << 16];
  for (size_t size; (size = fread(block, 1, sizeof block, file));) buffer_append(content, block, size);
  bool whole = !ferror(file) && !content->incomplete;
  fclose(file);
  return whole || fail(failure, HOST_FAILED, "Cannot read %s", path);
}

static bool write_file(const char *path, const wasm_byte_vec_t *content, Failure *failure) {
  FILE *file = fopen(path, "wb");
  if (!file) return fail(failure, HOST_FAILED, "Cannot create %s", path);
  bool whole = fwrite(content->data, 1, content->size, file) == content->size;
  return (fclose(file) == 0 && whole) || fail(failure, HOST_FAILED, "Cannot write %s", path);
}

static bool precompile(const char *input, const char *output, Failure *failure) {
  Buffer wasm = {0};
  if (!read_file(input, &wasm, failure) || !api_load(failure)) return false;
  wasm_engine_t *engine = engine_new(CPU_BASELINE, failure);
  wasmtime_module_t *module;
  wasm_byte_vec_t code;
  return engine && api_succeeded(api.wasmtime_module_new(engine, (uint8_t *)wasm.data, wasm.size, &module), NULL, failure) &&
         api_succeeded(api.wasmtime_module_serialize(module, &code), NULL, failure) && write_file(output, &code, failure);
}

int main(int count, char **arguments) {
  Failure failure = {.text = "Usage: precompile core.wasm core.cwasm"};
  if (count == 3 && precompile(arguments[1], arguments[2], &failure)) return 0;
  fprintf(stderr, "%s\n", failure.text);
  return 1;
}
