#include "engine.h"

#include <stdio.h>
#include <string.h>

#include "platform.h"

#define VARIABLE "IOTDB_ODBC_ENGINE"

Engine engine;
char engine_note[640];

static bool take(const Engine *chosen, const char *reason, Failure *failure) {
  if (!chosen->prepare(failure)) return false;
  snprintf(engine_note, sizeof engine_note, "engine %s%s%s", chosen->name, *reason ? ", since " : "", reason);
  engine = *chosen;
  return true;
}

bool engine_choose(Failure *failure) {
  if (engine.name) return true;
  char wanted[32];
  environment_read(VARIABLE, wanted, sizeof wanted);
  if (*wanted && strcmp(wanted, "wasmtime") && strcmp(wanted, "wasm2c"))
    return fail(failure, HOST_FAILED, VARIABLE " takes wasmtime or wasm2c, not '%s'", wanted);
  library_stay_loaded();
#ifdef HAS_WASMTIME
  if (*wanted) return take(strcmp(wanted, "wasm2c") ? &WASMTIME_ENGINE : &WASM2C_ENGINE, VARIABLE " says so", failure);
  Failure cause;
  if (take(&WASMTIME_ENGINE, "", &cause)) return true;
  char reason[sizeof cause.text + 32];
  snprintf(reason, sizeof reason, "wasmtime cannot run: %s", cause.text);
  return take(&WASM2C_ENGINE, reason, failure);
#else
  // One setting serves a whole machine, whose 32-bit programs must not fail for it.
  return take(&WASM2C_ENGINE, strcmp(wanted, "wasmtime") ? "" : "this library has no other", failure);
#endif
}
