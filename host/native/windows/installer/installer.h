// install_driver.exe. A step that fails says why and returns false; its undo function then restores the former state.
#pragma once

#include <stdbool.h>
#include <wchar.h>
#include <windows.h>

#define DRIVER_FILE L"apache_iotdb_odbc.dll"
// Below the folder of the 64-bit files, on a 32-bit Windows too.
#define X86_FOLDER L"x86"
// The 64-bit installer serves both drivers, and the 32-bit one its own.
#define IS_64_BIT (sizeof(void *) == 8)

// A folder is limited to FOLDER_UNITS, so that the name of any file of the package fits behind it within ODBC's MAX_PATH.
#define FOLDER_UNITS (MAX_PATH - 40)

typedef struct {
  wchar_t text[MAX_PATH];
} Path;

// report.c
void say(const wchar_t *format, ...);
bool refuse(const wchar_t *format, ...);
bool refuse_with_error(DWORD error, const wchar_t *action, const wchar_t *subject);

// files.c
Path path_in(const Path *folder, const wchar_t *name);
bool is_package_file(const wchar_t *name);
bool exists(Path path);
Path library_in(const Path *folder, bool is_x86);
bool is_unused(Path path);
bool can_copy_files(const Path *bin, const Path *folder);
bool copy_files(const Path *bin, const Path *folder);
void undo_copying(const Path *folder);
void discard_former_files(const Path *folder);

// permissions.c
bool is_administrator(void);
// An installation also lets everyone read the folder.
bool prepare_folder(const Path *folder, bool is_installing);
void warn_if_unreadable(Path file);
void undo_preparing(void);

// registration.c
bool can_change_registration(void);
bool register_driver(const Path *folder);
bool unregister_driver(void);
