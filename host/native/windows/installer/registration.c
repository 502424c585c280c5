// Registers the library under each of the driver's names, as both the driver and its set-up library.
#include <stdio.h>

#include "installer.h"

#include <odbcinst.h>

#include "product.h"

#define DRIVERS_KEY L"SOFTWARE\\ODBC\\ODBCINST.INI"

static const wchar_t *const NAMES[] = {DRIVER_NAMES};
static const wchar_t *const LIBRARY_VALUES[] = {L"Driver", L"Setup"};

typedef struct {
  bool exists;
  Path libraries[ARRAYSIZE(LIBRARY_VALUES)];
} Registration;

static Path key_of(const wchar_t *name) {
  return path_in(&(Path){DRIVERS_KEY}, name);
}

static bool refuse_with_installer_error(const wchar_t *action, const wchar_t *name) {
  wchar_t cause[SQL_MAX_MESSAGE_LENGTH] = {0};
  DWORD code = 0;
  WORD units;
  SQLInstallerErrorW(1, &code, cause, ARRAYSIZE(cause), &units);
  return refuse(L"Cannot %ls \"%ls\": %ls (ODBC installer error %lu)", action, name, cause, code);
}

// Opens the key for writing, so that one which is locked stops us before anything has changed.
static bool read_registration(const wchar_t *name, Registration *registration) {
  Path path = key_of(name);
  HKEY key;
  LSTATUS error = RegOpenKeyExW(HKEY_LOCAL_MACHINE, path.text, 0, KEY_READ | KEY_WRITE | DELETE, &key);
  *registration = (Registration){.exists = !error};
  if (error) return error == ERROR_FILE_NOT_FOUND || refuse_with_error((DWORD)error, L"change the registry key", path.text);
  for (size_t i = 0; i < ARRAYSIZE(LIBRARY_VALUES); i++) {
    wchar_t *library = registration->libraries[i].text;
    DWORD size = sizeof(Path);
    if (RegGetValueW(key, NULL, LIBRARY_VALUES[i], RRF_RT_REG_SZ, NULL, library, &size)) library[0] = 0;
  }
  RegCloseKey(key);
  return true;
}

static bool read_registrations(Registration *registrations) {
  for (size_t i = 0; i < ARRAYSIZE(NAMES); i++)
    if (!read_registration(NAMES[i], &registrations[i])) return false;
  return true;
}

// A program that has the driver loaded would lose it, or load a second one, with its next connection.
bool can_change_registration(void) {
  Registration current[ARRAYSIZE(NAMES)];
  if (!read_registrations(current)) return false;
  for (size_t i = 0; i < ARRAYSIZE(NAMES); i++)
    if (!is_unused(current[i].libraries[0])) return false;
  return true;
}

static bool write_libraries(const wchar_t *name, const Registration *registration) {
  Path key = key_of(name);
  for (size_t i = 0; i < ARRAYSIZE(LIBRARY_VALUES); i++) {
    const wchar_t *library = registration->libraries[i].text;
    DWORD size = (DWORD)((wcslen(library) + 1) * sizeof *library);
    LSTATUS error = *library ? RegSetKeyValueW(HKEY_LOCAL_MACHINE, key.text, LIBRARY_VALUES[i], REG_SZ, library, size)
                             : RegDeleteKeyValueW(HKEY_LOCAL_MACHINE, key.text, LIBRARY_VALUES[i]);
    if (error) return refuse_with_error((DWORD)error, L"change the registry key", key.text);
  }
  return true;
}

static bool add_name(const wchar_t *name, const Path *folder) {
  static const wchar_t values[] = L"Driver=" DRIVER_FILE L"\0Setup=" DRIVER_FILE L"\0" DRIVER_VALUES;
  wchar_t description[MAX_PATH + ARRAYSIZE(values)];
  wcscpy(description, name);
  wmemcpy(description + wcslen(name) + 1, values, ARRAYSIZE(values));
  Path chosen;
  WORD units;
  DWORD uses;
  return SQLInstallDriverExW(description, folder->text, chosen.text, MAX_PATH, &units, ODBC_INSTALL_COMPLETE, &uses) ||
         refuse_with_installer_error(L"register", name);
}

// Each installation counts as a use, and the name goes with the last one.
static bool remove_use(const wchar_t *name, DWORD *uses_left) {
  return SQLRemoveDriverW(name, FALSE, uses_left) || refuse_with_installer_error(L"unregister", name);
}

bool register_driver(const Path *folder) {
  Registration former[ARRAYSIZE(NAMES)];
  if (!read_registrations(former)) return false;
  Path library = path_in(folder, DRIVER_FILE);
  size_t added = 0;
  bool is_well = true;
  // SQLInstallDriverEx keeps the folder of an earlier installation, so the paths are written afterwards.
  while (is_well && added < ARRAYSIZE(NAMES))
    is_well = add_name(NAMES[added], folder) && write_libraries(NAMES[added++], &(Registration){true, {library, library}});
  for (size_t i = 0; i < added; i++) {
    DWORD uses_left;
    if (is_well)
      say(L"Registered \"%ls\" as %ls", NAMES[i], library.text);
    else if (remove_use(NAMES[i], &uses_left) && former[i].exists)
      write_libraries(NAMES[i], &former[i]);
  }
  return is_well;
}

bool unregister_driver(void) {
  Registration former[ARRAYSIZE(NAMES)];
  if (!read_registrations(former)) return false;
  for (size_t i = 0; i < ARRAYSIZE(NAMES); i++) {
    for (DWORD uses_left = former[i].exists; uses_left;)
      if (!remove_use(NAMES[i], &uses_left)) return false;
    say(former[i].exists ? L"Unregistered \"%ls\"" : L"\"%ls\" was not registered", NAMES[i]);
  }
  say(L"The driver's files and the data sources stay.");
  return true;
}
