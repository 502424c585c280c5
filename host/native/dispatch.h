// Takes an ODBC call to the instance that owns its handle. The generated entry points call these.
#pragma once

#include "instance.h"
#include "odbc.h"

typedef struct {
  ExportId id;
  int32_t handle;
  Value *values;
  size_t count;
} Call;

// A handle is the core's own number, and is never dereferenced. One too large to be such a number becomes -1.
static inline int32_t handle_number(SQLHANDLE handle) {
  return (uintptr_t)handle <= INT32_MAX ? (int32_t)(uintptr_t)handle : -1;
}

SQLRETURN dispatch(ExportId id, int32_t handle, Value *values, size_t count);
SQLRETURN dispatch_with_peer(Call call, int32_t peer);
SQLRETURN dispatch_or_interrupt(Call call);
SQLRETURN dispatch_allocation(Call call, SQLSMALLINT handle_type, SQLHANDLE *result);
SQLRETURN dispatch_release(Call call);
