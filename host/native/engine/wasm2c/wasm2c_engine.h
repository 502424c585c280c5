// Between the engine and its glue, which is generated from idl/.
#pragma once

#include "core.h"
#include "engine.h"

void wasm2c_call_export(w2c_core *module, ExportId id, Value *values);
// Does not return if the import makes the call trap.
void wasm2c_call_import(struct w2c_host *host, const Import *import, Value *values);
