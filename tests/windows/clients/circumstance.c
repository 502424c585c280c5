// Runs a program, and ends with its status, in a circumstance that an installer meets:
//   circumstance standard-user - PROGRAM...     without administrator rights
//   circumstance loaded LIBRARY PROGRAM...      while an application has a library loaded
//   circumstance open FILE PROGRAM...           while a file is open, so that it can be written but not renamed
#include <stdio.h>
#include <windows.h>

#define CANNOT_ARRANGE 99

static BOOL drop_administrator_rights(HANDLE *token) {
  BYTE administrators[SECURITY_MAX_SID_SIZE];
  DWORD size = sizeof administrators;
  return CreateWellKnownSid(WinBuiltinAdministratorsSid, NULL, administrators, &size) &&
         CreateRestrictedToken(*token, DISABLE_MAX_PRIVILEGE, 1, &(SID_AND_ATTRIBUTES){administrators, 0}, 0, NULL, 0, NULL,
                               token);
}

static BOOL arrange(const char *circumstance, const char *path, HANDLE *token) {
  if (!strcmp(circumstance, "standard-user")) return drop_administrator_rights(token);
  if (!strcmp(circumstance, "loaded")) return LoadLibraryA(path) != NULL;
  return CreateFileA(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_EXISTING, 0, NULL) !=
         INVALID_HANDLE_VALUE;
}

int main(int count, char **arguments) {
  char line[1024] = "";
  for (int i = 3; i < count; i++) snprintf(line + strlen(line), sizeof line - strlen(line), "%s ", arguments[i]);
  HANDLE token;
  PROCESS_INFORMATION child;
  if (count < 4 || !OpenProcessToken(GetCurrentProcess(), TOKEN_ALL_ACCESS, &token) ||
      !arrange(arguments[1], arguments[2], &token) ||
      !CreateProcessAsUserA(token, NULL, line, NULL, NULL, TRUE, 0, NULL, NULL, &(STARTUPINFOA){.cb = sizeof(STARTUPINFOA)},
                            &child))
    return CANNOT_ARRANGE;
  DWORD status = CANNOT_ARRANGE;
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &status);
  return (int)status;
}
