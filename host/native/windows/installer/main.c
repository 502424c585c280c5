// The command line of install_driver.exe, which the batch files call; see docs/reference/packages.md.
#include "installer.h"

#define DEFAULT_FOLDER L"%ProgramFiles%\\Apache IoTDB ODBC Driver"

enum { DONE, FAILED, BAD_USAGE };

static bool resolve_folder(const wchar_t *given, Path *folder) {
  Path typed = {0};
  wcsncpy(typed.text, given, MAX_PATH - 1);
  // In "C:\folder\" the last backslash escapes the quotation mark.
  size_t units = wcslen(typed.text);
  if (units && typed.text[units - 1] == L'"') typed.text[units - 1] = L'\\';
  units = GetFullPathNameW(typed.text, MAX_PATH, folder->text, NULL);
  if (!units) return refuse(L"\"%ls\" is not a folder's name.", given);
  if (units > FOLDER_UNITS || wcslen(given) >= MAX_PATH)
    return refuse(L"The folder's path is longer than %d characters.", FOLDER_UNITS);
  if (folder->text[units - 1] == L'\\') folder->text[--units] = 0;
  wchar_t root[] = {folder->text[0], L':', L'\\', 0};
  UINT drive = GetDriveTypeW(root);
  if (folder->text[1] != L':' || drive == DRIVE_REMOTE || drive == DRIVE_NO_ROOT_DIR)
    return refuse(L"%ls is not a folder on a local drive, so its permissions cannot be made safe.", given);
  return units >= ARRAYSIZE(root) || refuse(L"A whole drive cannot be closed to other users. Name a folder on %ls", root);
}

// The ZIP's bin, or an installed folder.
static bool find_own_folder(Path *folder) {
  DWORD units = GetModuleFileNameW(NULL, folder->text, MAX_PATH);
  wchar_t *slash = units && units < MAX_PATH ? wcsrchr(folder->text, L'\\') : NULL;
  if (slash && !IS_64_BIT) {
    *slash = 0;
    slash = wcsrchr(folder->text, L'\\');
    if (!slash || _wcsicmp(slash + 1, X86_FOLDER)) return refuse(L"The 32-bit installer must be in the folder " X86_FOLDER L".");
  }
  if (!slash || slash - folder->text > FOLDER_UNITS) return refuse(L"Unpack the ZIP into a folder with a shorter path.");
  *slash = 0;
  return true;
}

static bool install(const wchar_t *given) {
  Path bin, folder, standard = {0};
  ExpandEnvironmentStringsW(DEFAULT_FOLDER, standard.text, MAX_PATH);
  if (!find_own_folder(&bin) || !resolve_folder(given ? given : standard.text, &folder)) return false;
  if (!_wcsicmp(bin.text, folder.text)) return refuse(L"The driver is already in %ls. Run registry.bat instead.", bin.text);
  if (can_copy_files(&bin, &folder) && prepare_folder(&folder, true) && copy_files(&bin, &folder) && register_driver(&folder)) {
    discard_former_files(&folder);
    return true;
  }
  undo_copying(&folder);
  undo_preparing();
  return false;
}

static bool register_in_place(const wchar_t *given) {
  Path own, folder;
  if (!find_own_folder(&own) || !resolve_folder(given ? given : own.text, &folder)) return false;
  if (!exists(library_in(&folder, !IS_64_BIT)))
    return refuse(L"There is no %ls in %ls.", IS_64_BIT ? DRIVER_FILE : X86_FOLDER L"\\" DRIVER_FILE, folder.text);
  if (!prepare_folder(&folder, false) || !register_driver(&folder)) {
    undo_preparing();
    return false;
  }
  if (IS_64_BIT) warn_if_unreadable(library_in(&folder, false));
  warn_if_unreadable(library_in(&folder, true));
  return true;
}

static bool uninstall(const wchar_t *given) {
  (void)given;
  return unregister_driver();
}

static const struct {
  const wchar_t *name;
  bool (*run)(const wchar_t *folder);
} COMMANDS[] = {{L"install", install}, {L"register", register_in_place}, {L"uninstall", uninstall}};

int wmain(int count, wchar_t **arguments) {
  SetDefaultDllDirectories(LOAD_LIBRARY_SEARCH_SYSTEM32);
  for (size_t i = 0; i < ARRAYSIZE(COMMANDS) && (count == 2 || count == 3); i++) {
    if (_wcsicmp(arguments[1], COMMANDS[i].name)) continue;
    if (is_administrator()) return can_change_registration() && COMMANDS[i].run(arguments[2]) ? DONE : FAILED;
    refuse(L"This needs administrator rights. Open the Command Prompt with \"Run as administrator\", and try again.");
    return FAILED;
  }
  refuse(L"Usage: install_driver install [FOLDER]    copies the driver and registers it (install.bat)\r\n"
         L"       install_driver register [FOLDER]   registers a driver that is in place (registry.bat)\r\n"
         L"       install_driver uninstall           unregisters it (uninstall.bat)\r\n"
         L"Put quotation marks around a folder with blanks.");
  return BAD_USAGE;
}
