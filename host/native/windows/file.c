#include "wide_text.h"

static int32_t report(Failure *failure, DWORD error) {
  bool is_absent = error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND;
  fail_with_system_error(failure, is_absent ? HOST_NOT_FOUND : HOST_FAILED, (int)error);
  return failure->code;
}

static int32_t read_open_file(HANDLE file, uint8_t *out, int32_t capacity, Failure *failure) {
  BY_HANDLE_FILE_INFORMATION facts;
  if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &facts) ||
      (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)) {
    fail(failure, HOST_FAILED, "Not a regular file");
    return HOST_FAILED;
  }
  DWORD size = facts.nFileSizeLow;
  if (facts.nFileSizeHigh || size > INT32_MAX) return INT32_MAX;
  if ((int32_t)size <= capacity && !ReadFile(file, out, size, &size, NULL)) return report(failure, GetLastError());
  return (int32_t)size;
}

int32_t file_read(const char *path, uint8_t *out, int32_t capacity, Failure *failure) {
  Buffer name = {0};
  append_as_wide(&name, path);
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  // A folder opens too, to be named as one. If the path is a pipe's, its server may not act as our user.
  DWORD flags = FILE_FLAG_BACKUP_SEMANTICS | SECURITY_SQOS_PRESENT | SECURITY_IDENTIFICATION;
  HANDLE file = wide_text(&name) ? CreateFileW(wide_text(&name), GENERIC_READ, sharing, NULL, OPEN_EXISTING, flags, NULL)
                                 : INVALID_HANDLE_VALUE;
  DWORD error = wide_text(&name) ? GetLastError() : ERROR_OUTOFMEMORY;
  buffer_free(&name);
  if (file == INVALID_HANDLE_VALUE) return report(failure, error);
  int32_t result = read_open_file(file, out, capacity, failure);
  CloseHandle(file);
  return result;
}
