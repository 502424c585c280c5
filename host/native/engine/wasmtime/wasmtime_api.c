#include "wasmtime_api.h"

#include "platform.h"

WasmtimeApi api;

bool api_load(Failure *failure) {
  void *library = library_open_wasmtime(failure);
  if (!library) return false;
#define LOAD(name)                                                                                                               \
  api.name = (__typeof__(api.name))library_function(library, #name);                                                             \
  if (!api.name) return fail(failure, HOST_FAILED, "The wasmtime library has no %s", #name);
  WASMTIME_FUNCTIONS(LOAD)
#undef LOAD
  return true;
}

// wasmtime puts the cause after the backtrace, where a diagnostic of bounded length would lose it.
static void describe(const wasm_byte_vec_t *message, Failure *failure) {
  static const char MARK[] = "Caused by:";
  Buffer text = {0};
  for (size_t at = 0; at < message->size && message->data[at];) {
    size_t end = at;
    while (end < message->size && (unsigned char)message->data[end] > ' ') end++;
    if (end > at && text.size) buffer_append_text(&text, " ");
    buffer_append(&text, message->data + at, end - at);
    at = end + 1;
  }
  const char *whole = text.data ? text.data : "wasmtime gave no reason";
  const char *cause = strstr(whole, MARK);
  if (cause)
    fail(failure, HOST_FAILED, "%s (%.*s)", cause + strlen(MARK) + strspn(cause + strlen(MARK), " "),
         cause > whole ? (int)(cause - whole - 1) : 0, whole);
  else
    fail(failure, HOST_FAILED, "%s", whole);
  buffer_free(&text);
}

bool api_succeeded(wasmtime_error_t *error, wasm_trap_t *trap, Failure *failure) {
  if (!error && !trap) return true;
  wasm_byte_vec_t message;
  if (error) {
    api.wasmtime_error_message(error, &message);
    api.wasmtime_error_delete(error);
  } else {
    api.wasm_trap_message(trap, &message);
    api.wasm_trap_delete(trap);
  }
  describe(&message, failure);
  api.wasm_byte_vec_delete(&message);
  return false;
}
