// Data sources are keys of the registry.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "registry.h"
#include "wide_text.h"

#define LONGEST_NAME_UNITS 16384

static void append_expanded(Buffer *values, const wchar_t *text) {
  DWORD units = ExpandEnvironmentStringsW(text, NULL, 0);
  wchar_t *expanded = units ? calloc(units, sizeof *expanded) : NULL;
  if (expanded && ExpandEnvironmentStringsW(text, expanded, units) == units)
    append_as_utf8(values, expanded);
  else
    values->incomplete = true;
  free(expanded);
}

// `data` is followed by zeros, since the registry does not promise a terminator.
static void add_value(Buffer *values, const wchar_t *name, DWORD type, const void *data) {
  bool is_number = type == REG_DWORD || type == REG_QWORD;
  if (!*name || !(is_number || type == REG_SZ || type == REG_EXPAND_SZ)) return;
  append_as_utf8(values, name);
  buffer_append(values, "", 1);
  char digits[24];
  if (is_number)
    buffer_append_text(values, _ui64toa(*(const uint64_t *)data, digits, 10));
  else if (type == REG_EXPAND_SZ)
    append_expanded(values, data);
  else
    append_as_utf8(values, data);
  buffer_append(values, "", 1);
}

static LSTATUS read_values(HKEY key, Buffer *values) {
  DWORD largest_bytes;
  LSTATUS status = RegQueryInfoKeyW(key, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, &largest_bytes, NULL, NULL);
  if (status != ERROR_SUCCESS) return status;
  wchar_t *name = malloc(LONGEST_NAME_UNITS * sizeof *name);
  BYTE *data = malloc(largest_bytes + sizeof(uint64_t));
  if (!name || !data) status = ERROR_OUTOFMEMORY;
  for (DWORD index = 0; status == ERROR_SUCCESS; index++) {
    DWORD name_units = LONGEST_NAME_UNITS, size = largest_bytes, type;
    status = RegEnumValueW(key, index, name, &name_units, NULL, &type, data, &size);
    if (status != ERROR_SUCCESS) break;
    memset(data + size, 0, sizeof(uint64_t));
    add_value(values, name, type, data);
  }
  free(name);
  free(data);
  return status == ERROR_NO_MORE_ITEMS ? ERROR_SUCCESS : status;
}

static LSTATUS read_key(HKEY root, const wchar_t *path, Buffer *values) {
  HKEY key;
  LSTATUS status = RegOpenKeyExW(root, path, 0, KEY_QUERY_VALUE, &key);
  if (status != ERROR_SUCCESS) return status;
  status = read_values(key, values);
  RegCloseKey(key);
  return status;
}

bool data_source_read_scope(bool is_system, const char *name, Buffer *values, Failure *failure) {
  if (strchr(name, '\\')) return fail(failure, HOST_NOT_FOUND, "A data source's name holds no backslash");
  Buffer path = {0};
  append_wide(&path, DATA_SOURCES_KEY L"\\");
  append_as_wide(&path, name);
  LSTATUS status = wide_text(&path) ? read_key(scope_root(is_system), wide_text(&path), values) : ERROR_OUTOFMEMORY;
  buffer_free(&path);
  if (status == ERROR_FILE_NOT_FOUND) return fail(failure, HOST_NOT_FOUND, "No such data source");
  return status == ERROR_SUCCESS || fail_with_system_error(failure, HOST_FAILED, status);
}

bool data_source_read(const char *name, Buffer *values, Failure *failure) {
  return data_source_read_scope(false, name, values, failure) ||
         (failure->code == HOST_NOT_FOUND && data_source_read_scope(true, name, values, failure));
}
