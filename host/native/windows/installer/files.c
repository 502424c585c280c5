// Copies the package's files, all or none: those that it replaces stay as NAME.former until the driver is registered.
#include <stdio.h>

#include "installer.h"

typedef enum { IN_BIN, ABOVE_BIN } Kind;

static const struct {
  const wchar_t *name;
  Kind kind;
} FILES[] = {
#ifdef _WIN64
    {DRIVER_FILE, IN_BIN},
    {L"wasmtime.dll", IN_BIN},
    {L"install_driver.exe", IN_BIN},
#endif
    {X86_FOLDER L"\\" DRIVER_FILE, IN_BIN},
    {X86_FOLDER L"\\install_driver.exe", IN_BIN},
    {L"registry.bat", ABOVE_BIN},
    {L"uninstall.bat", ABOVE_BIN},
    {L"LICENSE.txt", ABOVE_BIN},
    {L"THIRD-PARTY-LICENSES.txt", ABOVE_BIN},
};

static bool was_set_aside[ARRAYSIZE(FILES)], was_copied[ARRAYSIZE(FILES)];

static Path joined(const Path *folder, const wchar_t *prefix, const wchar_t *name, const wchar_t *suffix) {
  Path path = {0};
  _snwprintf(path.text, MAX_PATH - 1, L"%ls\\%ls%ls%ls", folder->text, prefix, name, suffix);
  return path;
}

Path path_in(const Path *folder, const wchar_t *name) {
  return joined(folder, L"", name, L"");
}

static Path source_of(const Path *bin, size_t file) {
  return joined(bin, FILES[file].kind == ABOVE_BIN ? L"..\\" : L"", FILES[file].name, L"");
}

static Path former_of(const Path *folder, size_t file) {
  return joined(folder, L"", FILES[file].name, L".former");
}

bool exists(Path path) {
  return GetFileAttributesW(path.text) != INVALID_FILE_ATTRIBUTES;
}

bool is_package_file(const wchar_t *name) {
  for (size_t i = 0; i < ARRAYSIZE(FILES); i++) {
    const wchar_t *slash = wcsrchr(FILES[i].name, L'\\');
    if (!_wcsicmp(name, slash ? slash + 1 : FILES[i].name)) return true;
  }
  return false;
}

Path library_in(const Path *folder, bool is_x86) {
  return joined(folder, is_x86 ? X86_FOLDER L"\\" : L"", DRIVER_FILE, L"");
}

// Windows lets a loaded library be renamed, but not opened for writing.
bool is_unused(Path path) {
  HANDLE file = CreateFileW(path.text, GENERIC_WRITE, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
  if (file != INVALID_HANDLE_VALUE)
    CloseHandle(file);
  else if (GetLastError() == ERROR_SHARING_VIOLATION)
    return refuse(L"%ls is in use. Close the programs that use the driver, such as Excel, Power BI and the ODBC Data Source "
                  L"Administrator, and try again.",
                  path.text);
  return true;
}

bool can_copy_files(const Path *bin, const Path *folder) {
  for (size_t i = 0; i < ARRAYSIZE(FILES); i++) {
    if (!exists(source_of(bin, i))) return refuse(L"The package lacks %ls. Unpack the whole ZIP first.", FILES[i].name);
    if (!is_unused(path_in(folder, FILES[i].name))) return false;
  }
  return true;
}

bool copy_files(const Path *bin, const Path *folder) {
  for (size_t i = 0; i < ARRAYSIZE(FILES); i++) {
    Path source = source_of(bin, i), target = path_in(folder, FILES[i].name), former = former_of(folder, i);
    if (exists(target)) {
      was_set_aside[i] = MoveFileExW(target.text, former.text, MOVEFILE_REPLACE_EXISTING);
      if (!was_set_aside[i]) return refuse_with_error(GetLastError(), L"replace", target.text);
      // The package was unpacked into this very folder, so the source has just been renamed.
      if (!exists(source)) source = former;
    }
    was_copied[i] = CopyFileW(source.text, target.text, TRUE);
    if (!was_copied[i]) return refuse_with_error(GetLastError(), L"write", target.text);
    SetFileAttributesW(target.text, FILE_ATTRIBUTE_NORMAL);
  }
  return true;
}

void undo_copying(const Path *folder) {
  for (size_t i = 0; i < ARRAYSIZE(FILES); i++) {
    Path target = path_in(folder, FILES[i].name), former = former_of(folder, i);
    if (was_copied[i]) DeleteFileW(target.text);
    if (was_set_aside[i] && !MoveFileExW(former.text, target.text, MOVEFILE_REPLACE_EXISTING))
      refuse_with_error(GetLastError(), L"restore", target.text);
  }
}

void discard_former_files(const Path *folder) {
  for (size_t i = 0; i < ARRAYSIZE(FILES); i++) {
    if (!was_set_aside[i]) continue;
    Path former = former_of(folder, i);
    SetFileAttributesW(former.text, FILE_ATTRIBUTE_NORMAL);
    DeleteFileW(former.text);
  }
}
