// The one configuration, for precompiling and for running: wasmtime refuses a module that was made with another.
#pragma once

#include "wasmtime_api.h"

typedef enum { CPU_BASELINE, CPU_OF_THIS_MACHINE } CpuTarget;

wasm_engine_t *engine_new(CpuTarget cpu, Failure *failure);
