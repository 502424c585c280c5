#include "wide_text.h"

#include <sddl.h>

static bool is_absolute(const char *path) {
  return path[0] == '\\' || path[0] == '/' || path[1] == ':';
}

static bool locate(const char *path, Buffer *full) {
  if (!is_absolute(path)) {
    wchar_t home[1024];
    DWORD units = GetEnvironmentVariableW(L"USERPROFILE", home, ARRAYSIZE(home));
    if (!units || units >= ARRAYSIZE(home)) return false;
    append_wide(full, home);
    append_wide(full, L"\\");
  }
  append_as_wide(full, path);
  return wide_text(full) != NULL;
}

// Names the user rather than the owner, which in an elevated process is the Administrators group. Freed with LocalFree.
static PSECURITY_DESCRIPTOR access_for_user_alone(void) {
  union {
    TOKEN_USER token;
    char room[sizeof(TOKEN_USER) + SECURITY_MAX_SID_SIZE];
  } user;
  HANDLE token;
  if (!OpenThreadToken(GetCurrentThread(), TOKEN_QUERY, TRUE, &token) &&
      !OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &token))
    return NULL;
  DWORD size;
  wchar_t *sid;
  bool is_known =
      GetTokenInformation(token, TokenUser, &user, sizeof user, &size) && ConvertSidToStringSidW(user.token.User.Sid, &sid);
  CloseHandle(token);
  if (!is_known) return NULL;

  Buffer rule = {0};
  append_wide(&rule, L"D:P(A;;FA;;;");
  append_wide(&rule, sid);
  append_wide(&rule, L")");
  PSECURITY_DESCRIPTOR access = NULL;
  if (wide_text(&rule)) ConvertStringSecurityDescriptorToSecurityDescriptorW(wide_text(&rule), SDDL_REVISION_1, &access, NULL);
  buffer_free(&rule);
  LocalFree(sid);
  return access;
}

static HANDLE open_log(const wchar_t *path, PSECURITY_DESCRIPTOR access) {
  SECURITY_ATTRIBUTES attributes = {sizeof attributes, access, FALSE};
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  return CreateFileW(path, FILE_APPEND_DATA | FILE_READ_ATTRIBUTES, sharing, &attributes, OPEN_ALWAYS, FILE_ATTRIBUTE_NORMAL,
                     NULL);
}

static bool is_full(HANDLE file, int64_t rotate_at_bytes) {
  LARGE_INTEGER size;
  return file != INVALID_HANDLE_VALUE && GetFileSizeEx(file, &size) && size.QuadPart >= rotate_at_bytes;
}

// Of several writers that find the file full, only one may rename it, or the next would rename its empty successor.
// A handle that refuses to share writing is that one's turn.
static void rotate(const wchar_t *path, int64_t rotate_at_bytes) {
  Buffer older = {0};
  append_wide(&older, path);
  append_wide(&older, L".1");
  HANDLE turn = CreateFileW(path, GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_DELETE, NULL, OPEN_EXISTING, 0, NULL);
  if (wide_text(&older) && is_full(turn, rotate_at_bytes)) MoveFileExW(path, wide_text(&older), MOVEFILE_REPLACE_EXISTING);
  if (turn != INVALID_HANDLE_VALUE) CloseHandle(turn);
  buffer_free(&older);
}

static void append(const wchar_t *path, PSECURITY_DESCRIPTOR access, const void *text, size_t size, int64_t rotate_at_bytes) {
  HANDLE file = open_log(path, access);
  if (is_full(file, rotate_at_bytes)) {
    CloseHandle(file);
    rotate(path, rotate_at_bytes);
    file = open_log(path, access);
  }
  if (file == INVALID_HANDLE_VALUE) return;
  DWORD written;
  WriteFile(file, text, (DWORD)size, &written, NULL);
  CloseHandle(file);
}

void log_file_append(const char *path, const void *text, size_t size, int64_t rotate_at_bytes) {
  Buffer full = {0};
  PSECURITY_DESCRIPTOR access = locate(path, &full) ? access_for_user_alone() : NULL;
  if (access) append(wide_text(&full), access, text, size, rotate_at_bytes);
  LocalFree(access);
  buffer_free(&full);
}
