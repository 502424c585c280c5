// What runs the core: wasmtime, or the C that wasm2c made of it. All else in the host is the same for both.
#pragma once

#include "boundary.h"
#include "failure.h"

// Leaves half of a 256 KiB thread stack to the application, the driver manager and the imports.
#define CORE_STACK_BYTES (128 * 1024)

typedef struct Instance Instance;

// An argument or a result. It has the size that wasmtime gives one.
typedef union {
  int32_t i32;
  int64_t i64;
  uint8_t widest[16];
} Value;

typedef struct {
  const char *name;
  // A letter for each value: i is an i32, and I an i64.
  const char *parameters;
  const char *results;
} Signature;

typedef struct {
  Signature signature;
  // Checks the core's pointers, and leaves the result in the first value. False makes the running call trap.
  bool (*call)(Instance *instance, Value *values);
} Import;

// Generated from idl/.
extern const Import IMPORTS[IMPORT_COUNT];
extern const Signature EXPORTS[EXPORT_COUNT];

// A function that fails leaves the reason in the instance's `fault`. All but `call` and `memory_bytes` need the process lock.
typedef struct {
  const char *name;
  // Once in a process, unless it fails.
  bool (*prepare)(Failure *failure);
  // Sets the instance's `core` and its memory.
  bool (*start)(Instance *instance);
  // `values` holds the arguments, and afterwards the result. `count` is at least 1.
  bool (*call)(Instance *instance, ExportId id, Value *values, size_t count);
  size_t (*memory_bytes)(Instance *instance);
  void (*stop)(Instance *instance);
} Engine;

extern const Engine WASMTIME_ENGINE, WASM2C_ENGINE;

// The process's engine, once engine_choose has succeeded, and the words that tell the log of it.
extern Engine engine;
extern char engine_note[640];

// Needs the process lock.
bool engine_choose(Failure *failure);
