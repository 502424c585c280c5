#pragma once

#include "platform.h"

#define DATA_SOURCES_KEY L"SOFTWARE\\ODBC\\ODBC.INI"

static inline HKEY scope_root(bool is_system) {
  return is_system ? HKEY_LOCAL_MACHINE : HKEY_CURRENT_USER;
}

// As data_source_read, among the machine's or the user's alone.
bool data_source_read_scope(bool is_system, const char *name, Buffer *values, Failure *failure);
