#include "store.h"

#include "registry.h"
#include "wide_text.h"

#define LISTING L"ODBC Data Sources"

typedef struct {
  HKEY sources;
  Buffer name, former;
} Place;

static LSTATUS open_place(const Buffer *plan, Place *place) {
  append_as_wide(&place->name, form_value(plan, "=name"));
  append_as_wide(&place->former, form_value(plan, "=former"));
  if (!wide_text(&place->name) || !wide_text(&place->former)) return ERROR_OUTOFMEMORY;
  HKEY root = scope_root(*form_value(plan, "=system") == '1');
  return RegCreateKeyExW(root, DATA_SOURCES_KEY, 0, NULL, 0, KEY_READ | KEY_WRITE | DELETE, NULL, &place->sources, NULL);
}

static bool close_place(Place *place, LSTATUS status, Failure *failure) {
  if (place->sources) RegCloseKey(place->sources);
  buffer_free(&place->name);
  buffer_free(&place->former);
  if (status == ERROR_SUCCESS) return true;
  Failure cause;
  fail_with_system_error(&cause, HOST_FAILED, status);
  const char *advice = status == ERROR_ACCESS_DENIED ? ". Only an administrator can change a system data source" : "";
  return fail(failure, HOST_FAILED, "The registry cannot be changed: %s%s", cause.text, advice);
}

static LSTATUS unless_absent(LSTATUS status) {
  return status == ERROR_FILE_NOT_FOUND ? ERROR_SUCCESS : status;
}

static LSTATUS set_text(HKEY parent, const wchar_t *key, const wchar_t *name, const wchar_t *text) {
  if (!name || !text) return ERROR_OUTOFMEMORY;
  if (!*text) return unless_absent(RegDeleteKeyValueW(parent, key, name));
  return RegSetKeyValueW(parent, key, name, REG_SZ, text, (DWORD)((wcslen(text) + 1) * sizeof *text));
}

static LSTATUS erase(HKEY sources, const wchar_t *name) {
  // With no name, this would erase every data source.
  if (!*name) return ERROR_INVALID_NAME;
  LSTATUS status = unless_absent(RegDeleteTreeW(sources, name));
  return status ? status : set_text(sources, LISTING, name, L"");
}

static LSTATUS find_library(const wchar_t *driver, wchar_t *library, DWORD size_bytes) {
  Buffer key = {0};
  append_wide(&key, L"SOFTWARE\\ODBC\\ODBCINST.INI\\");
  append_wide(&key, driver);
  LSTATUS status = wide_text(&key)
                       ? RegGetValueW(HKEY_LOCAL_MACHINE, wide_text(&key), L"Driver", RRF_RT_REG_SZ, NULL, library, &size_bytes)
                       : ERROR_OUTOFMEMORY;
  buffer_free(&key);
  return status;
}

static LSTATUS move(HKEY sources, const wchar_t *former, const wchar_t *name) {
  // Keys ignore case, so only the listing can show a change of case.
  if (CompareStringOrdinal(former, -1, name, -1, TRUE) == CSTR_EQUAL) return set_text(sources, LISTING, former, L"");
  HKEY copy;
  LSTATUS status = RegCreateKeyExW(sources, name, 0, NULL, 0, KEY_ALL_ACCESS, NULL, &copy, NULL);
  if (status) return status;
  status = RegCopyTreeW(sources, former, copy);
  RegCloseKey(copy);
  return status ? status : erase(sources, former);
}

static LSTATUS write_values(HKEY sources, const wchar_t *source, const Buffer *plan) {
  LSTATUS status = ERROR_SUCCESS;
  for (Pair pair = {0}; !status && form_next(plan, &pair);) {
    if (*pair.name == '=') continue;
    Buffer name = {0}, value = {0};
    append_as_wide(&name, pair.name);
    append_as_wide(&value, pair.value);
    status = set_text(sources, source, wide_text(&name), wide_text(&value));
    buffer_free(&name);
    buffer_free(&value);
  }
  return status;
}

bool store_data_source(const Buffer *plan, const wchar_t *driver, Failure *failure) {
  wchar_t library[1024];
  if (find_library(driver, library, sizeof library))
    return fail(failure, HOST_FAILED, "The driver is not registered; install it again");
  Place place = {0};
  LSTATUS status = open_place(plan, &place);
  const wchar_t *name = wide_text(&place.name), *former = wide_text(&place.former);
  if (!status) status = *former ? move(place.sources, former, name) : erase(place.sources, name);
  // Also for an old data source, which may name the library of an earlier installation.
  if (!status) status = set_text(place.sources, name, L"Driver", library);
  if (!status) status = set_text(place.sources, LISTING, name, driver);
  if (!status) status = write_values(place.sources, name, plan);
  return close_place(&place, status, failure);
}

bool remove_data_source(const Buffer *plan, Failure *failure) {
  Place place = {0};
  LSTATUS status = open_place(plan, &place);
  if (!status) status = erase(place.sources, wide_text(&place.former));
  return close_place(&place, status, failure);
}
