// Registers the libraries under each of the driver's names, as both the driver and its set-up library.
#include <stdio.h>

#include "installer.h"

#include <odbcinst.h>

#include "product.h"

#define DRIVERS_KEY L"SOFTWARE\\ODBC\\ODBCINST.INI"
#define LISTING L"ODBC Drivers"

static const wchar_t *const NAMES[] = {DRIVER_NAMES};
// The first three depend on the installation.
enum { DRIVER, SETUP, USAGE_COUNT };
static const struct {
  const wchar_t *name, *text;
} VALUES[] = {{L"Driver", NULL}, {L"Setup", NULL}, {L"UsageCount", NULL}, DRIVER_VALUES};

typedef struct {
  DWORD type, size; // REG_NONE if there is no such value.
  Path data;
} Value;

// One name, for the programs of one bitness, as it was before this run.
typedef struct {
  const wchar_t *name;
  // ODBC's installer library reaches only the registry of its own bitness.
  bool is_foreign;
  bool is_x86, existed;
  HKEY drivers;
  Value listing, values[ARRAYSIZE(VALUES)];
} Registration;

static Registration registrations[(IS_64_BIT ? 2 : 1) * ARRAYSIZE(NAMES)];

static const wchar_t *bits_of(const Registration *registration) {
  return registration->is_x86 ? L"32-bit" : L"64-bit";
}

static bool refuse_with_installer_error(const wchar_t *action, const wchar_t *name) {
  wchar_t cause[SQL_MAX_MESSAGE_LENGTH] = {0};
  DWORD code = 0;
  WORD units;
  SQLInstallerErrorW(1, &code, cause, ARRAYSIZE(cause), &units);
  return refuse(L"Cannot %ls \"%ls\": %ls (ODBC installer error %lu)", action, name, cause, code);
}

static bool changed(LSTATUS error, const wchar_t *name) {
  return !error || error == ERROR_FILE_NOT_FOUND ||
         refuse_with_error((DWORD)error, L"change the registry key", path_in(&(Path){DRIVERS_KEY}, name).text);
}

static Value read_value(HKEY drivers, const wchar_t *key, const wchar_t *name) {
  Value value = {.size = sizeof value.data};
  if (RegGetValueW(drivers, key, name, RRF_RT_ANY | RRF_NOEXPAND, &value.type, &value.data, &value.size)) return (Value){0};
  return value;
}

static bool write_value(HKEY drivers, const wchar_t *key, const wchar_t *name, Value value) {
  return changed(value.type == REG_NONE ? RegDeleteKeyValueW(drivers, key, name)
                                        : RegSetKeyValueW(drivers, key, name, value.type, &value.data, value.size),
                 key);
}

static Value text_value(const wchar_t *text) {
  Value value = {.type = REG_SZ, .size = (DWORD)((wcslen(text) + 1) * sizeof *text)};
  wcscpy(value.data.text, text);
  return value;
}

// Opens the keys for writing, so that one which is locked stops us before anything has changed.
static bool read_registration(Registration *registration) {
  const wchar_t *name = registration->name;
  REGSAM access = KEY_READ | KEY_WRITE | DELETE | (registration->is_foreign ? KEY_WOW64_32KEY : 0);
  HKEY key;
  if (!changed(RegCreateKeyExW(HKEY_LOCAL_MACHINE, DRIVERS_KEY, 0, NULL, 0, access, NULL, &registration->drivers, NULL), L""))
    return false;
  LSTATUS error = RegOpenKeyExW(registration->drivers, name, 0, access, &key);
  registration->existed = !error;
  if (!error) RegCloseKey(key);
  registration->listing = read_value(registration->drivers, LISTING, name);
  for (size_t i = 0; i < ARRAYSIZE(VALUES); i++)
    registration->values[i] = read_value(registration->drivers, name, VALUES[i].name);
  return changed(error, name);
}

// A program that has the driver loaded would lose it, or load a second one, with its next connection.
bool can_change_registration(void) {
  for (size_t i = 0; i < ARRAYSIZE(registrations); i++) {
    Registration *registration = &registrations[i];
    registration->name = NAMES[i % ARRAYSIZE(NAMES)];
    registration->is_foreign = i >= ARRAYSIZE(NAMES);
    registration->is_x86 = registration->is_foreign || !IS_64_BIT;
    if (!read_registration(registration) || !is_unused(registration->values[DRIVER].data)) return false;
  }
  return true;
}

// Each installation counts as a use.
static bool add_use(const Registration *registration, Path library) {
  const wchar_t *name = registration->name;
  if (registration->is_foreign) {
    Value count = registration->values[USAGE_COUNT];
    DWORD uses = 0;
    if (count.type == REG_DWORD) memcpy(&uses, &count.data, sizeof uses);
    uses++;
    return changed(RegSetKeyValueW(registration->drivers, name, VALUES[USAGE_COUNT].name, REG_DWORD, &uses, sizeof uses), name) &&
           write_value(registration->drivers, LISTING, name, text_value(L"Installed"));
  }
  static const wchar_t values[] = L"Driver=" DRIVER_FILE L"\0Setup=" DRIVER_FILE L"\0";
  wchar_t description[MAX_PATH + ARRAYSIZE(values)];
  wcscpy(description, name);
  wmemcpy(description + wcslen(name) + 1, values, ARRAYSIZE(values));
  *wcsrchr(library.text, L'\\') = 0;
  Path chosen;
  WORD units;
  DWORD uses;
  return SQLInstallDriverExW(description, library.text, chosen.text, MAX_PATH, &units, ODBC_INSTALL_COMPLETE, &uses) ||
         refuse_with_installer_error(L"register", name);
}

// SQLInstallDriverEx keeps the folder of an earlier installation, so the values are written afterwards.
static bool add(const Registration *registration, Path library) {
  bool is_well = add_use(registration, library);
  for (size_t i = 0; is_well && i < ARRAYSIZE(VALUES); i++)
    if (i != USAGE_COUNT)
      is_well = write_value(registration->drivers, registration->name, VALUES[i].name,
                            text_value(i <= SETUP ? library.text : VALUES[i].text));
  return is_well;
}

static bool erase(const Registration *registration) {
  return changed(RegDeleteTreeW(registration->drivers, registration->name), registration->name) &&
         write_value(registration->drivers, LISTING, registration->name, (Value){0});
}

static void restore(const Registration *registration) {
  if (!registration->existed) erase(registration);
  for (size_t i = 0; registration->existed && i < ARRAYSIZE(VALUES); i++)
    write_value(registration->drivers, registration->name, VALUES[i].name, registration->values[i]);
  write_value(registration->drivers, LISTING, registration->name, registration->listing);
}

bool register_driver(const Path *folder) {
  // A folder that was filled by hand may have the 64-bit driver alone.
  size_t count = exists(library_in(folder, true)) ? ARRAYSIZE(registrations) : ARRAYSIZE(NAMES), tried = 0;
  bool is_well = true;
  for (; is_well && tried < count; tried++) is_well = add(&registrations[tried], library_in(folder, registrations[tried].is_x86));
  for (const Registration *each = registrations; each < registrations + tried; each++) {
    if (is_well)
      say(L"Registered \"%ls\" for %ls programs as %ls", each->name, bits_of(each), library_in(folder, each->is_x86).text);
    else
      restore(each);
  }
  return is_well;
}

bool unregister_driver(void) {
  for (const Registration *each = registrations; each < registrations + ARRAYSIZE(registrations); each++) {
    if (each->is_foreign && !erase(each)) return false;
    // The name goes with its last use.
    for (DWORD uses_left = each->existed && !each->is_foreign; uses_left;)
      if (!SQLRemoveDriverW(each->name, FALSE, &uses_left)) return refuse_with_installer_error(L"unregister", each->name);
    say(each->existed ? L"Unregistered \"%ls\" for %ls programs" : L"\"%ls\" was not registered for %ls programs", each->name,
        bits_of(each));
  }
  say(L"The driver's files and the data sources stay.");
  return true;
}
