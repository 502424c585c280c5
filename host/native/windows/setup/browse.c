#include "browse.h"

#include <commdlg.h>

#include "wide_text.h"

#define PATH_UNITS 4096

static void add_filter(Buffer *filters, const Words title, const wchar_t *patterns) {
  const wchar_t *parts[] = {in_user_language(title), patterns};
  for (size_t i = 0; i < ARRAYSIZE(parts); i++) buffer_append(filters, parts[i], (wcslen(parts[i]) + 1) * sizeof(wchar_t));
}

void browse(HWND dialog, const Control *button) {
  bool is_saving = button->kind == CONTROL_SAVE;
  // Linking it would load the shell into every program that connects.
  HMODULE library = LoadLibraryExW(L"comdlg32.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
  __typeof__(GetOpenFileNameW) *ask =
      (__typeof__(ask))library_function(library, is_saving ? "GetSaveFileNameW" : "GetOpenFileNameW");
  __typeof__(CommDlgExtendedError) *error = (__typeof__(error))library_function(library, "CommDlgExtendedError");
  Buffer filters = {0};
  if (!is_saving) add_filter(&filters, PHRASES.pem_files, L"*.pem;*.crt;*.cer;*.key");
  add_filter(&filters, PHRASES.all_files, L"*.*");
  buffer_append(&filters, L"", sizeof(wchar_t));

  HWND field = GetDlgItem(dialog, button[-1].id);
  wchar_t path[PATH_UNITS] = L"", folder[PATH_UNITS];
  GetWindowTextW(field, path, PATH_UNITS);
  OPENFILENAMEW request = {.lStructSize = sizeof request,
                           .hwndOwner = dialog,
                           .lpstrFilter = wide_text(&filters),
                           .lpstrFile = path,
                           .nMaxFile = PATH_UNITS,
                           .Flags = OFN_HIDEREADONLY | OFN_DONTADDTORECENT | (is_saving ? OFN_PATHMUSTEXIST : OFN_FILEMUSTEXIST)};
  // The working folder is the program's, and opening a file changes it whatever the flags say.
  DWORD folder_units = GetCurrentDirectoryW(PATH_UNITS, folder);
  bool is_chosen = library && ask && error && ask(&request);
  if (!is_chosen && library && ask && error && error() == FNERR_INVALIDFILENAME) {
    path[0] = 0;
    is_chosen = ask(&request);
  }
  if (folder_units && folder_units < PATH_UNITS) SetCurrentDirectoryW(folder);
  if (is_chosen) SetWindowTextW(field, path);
  buffer_free(&filters);
}
