// Every user's programs, and services, load the driver. So only administrators may change its folder.
#include "installer.h"

#include <aclapi.h>
#include <sddl.h>

// Not inherited from the parent: a folder made in a drive's root would let every signed-in user write.
#define ADMINISTRATORS_ONLY L"O:BAD:P(A;OICI;FA;;;BA)(A;OICI;FA;;;SY)(A;OICI;0x1200a9;;;WD)(A;OICI;0x1200a9;;;S-1-15-2-1)"
#define TRUSTED_INSTALLER L"S-1-5-80-956008885-3418522649-1831038044-1853292631-2271478464"
#define OWNER_AND_ACCESS (OWNER_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION)
#define TO_REPLACE_CHILDREN (FILE_DELETE_CHILD | WRITE_DAC | WRITE_OWNER | GENERIC_ALL)
#define TO_MOVE (TO_REPLACE_CHILDREN | DELETE)
#define TO_WRITE (TO_MOVE | FILE_WRITE_DATA | FILE_APPEND_DATA | GENERIC_WRITE)
#define TO_READ (FILE_READ_DATA | GENERIC_READ | GENERIC_ALL)
#define DRIVE_ROOT_UNITS 3
#define ADVICE L"Run install.bat with a new folder, best one in Program Files."

// What to undo: a path's former permissions, or none for a folder that we made.
static struct {
  Path path;
  PSECURITY_DESCRIPTOR former;
} changes[MAX_PATH];
static size_t change_count;

bool is_administrator(void) {
  BYTE administrators[SECURITY_MAX_SID_SIZE];
  DWORD size = sizeof administrators;
  BOOL is_member;
  return CreateWellKnownSid(WinBuiltinAdministratorsSid, NULL, administrators, &size) &&
         CheckTokenMembership(NULL, administrators, &is_member) && is_member;
}

static bool is_this_user(PSID sid) {
  struct {
    TOKEN_USER token;
    BYTE sid[SECURITY_MAX_SID_SIZE];
  } user;
  HANDLE token;
  DWORD size;
  if (!OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &token)) return false;
  bool is_same = GetTokenInformation(token, TokenUser, &user, sizeof user, &size) && EqualSid(sid, user.token.User.Sid);
  CloseHandle(token);
  return is_same;
}

static bool is_trusted(PSID sid) {
  if (!sid) return false;
  PSID installer = NULL;
  bool is_installer = ConvertStringSidToSidW(TRUSTED_INSTALLER, &installer) && EqualSid(sid, installer);
  LocalFree(installer);
  return is_installer || IsWellKnownSid(sid, WinBuiltinAdministratorsSid) || IsWellKnownSid(sid, WinLocalSystemSid) ||
         IsWellKnownSid(sid, WinCreatorOwnerSid) || is_this_user(sid);
}

// Entries that only children inherit matter for the driver's own folder, where its files are the children.
static bool grants_others(ACL *list, ACCESS_MASK rights) {
  for (DWORD i = 0; i < list->AceCount; i++) {
    ACCESS_ALLOWED_ACE *entry;
    if (!GetAce(list, i, (void **)&entry)) return true;
    bool allows = entry->Header.AceType == ACCESS_ALLOWED_ACE_TYPE || entry->Header.AceType == ACCESS_ALLOWED_CALLBACK_ACE_TYPE;
    bool applies = rights == TO_WRITE || !(entry->Header.AceFlags & INHERIT_ONLY_ACE);
    if (allows && applies && (entry->Mask & rights) && !is_trusted(&entry->SidStart)) return true;
  }
  return false;
}

static bool others_have(ACCESS_MASK rights, Path *path) {
  PSID owner;
  ACL *list;
  PSECURITY_DESCRIPTOR descriptor;
  if (GetNamedSecurityInfoW(path->text, SE_FILE_OBJECT, OWNER_AND_ACCESS, &owner, NULL, &list, NULL, &descriptor)) return true;
  bool have = !is_trusted(owner) || !list || grants_others(list, rights);
  LocalFree(descriptor);
  return have;
}

// Services run as accounts of their own, which these groups hold.
static bool all_can_read(Path *path) {
  ACL *list;
  PSECURITY_DESCRIPTOR descriptor;
  if (GetNamedSecurityInfoW(path->text, SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, NULL, NULL, &list, NULL, &descriptor))
    return false;
  bool can_read = !list;
  for (DWORD i = 0; list && i < list->AceCount; i++) {
    ACCESS_ALLOWED_ACE *entry;
    if (!GetAce(list, i, (void **)&entry) || entry->Header.AceType != ACCESS_ALLOWED_ACE_TYPE) continue;
    PSID sid = &entry->SidStart;
    bool is_everyone = IsWellKnownSid(sid, WinWorldSid) || IsWellKnownSid(sid, WinAuthenticatedUserSid) ||
                       IsWellKnownSid(sid, WinBuiltinUsersSid);
    can_read |= is_everyone && !(entry->Header.AceFlags & INHERIT_ONLY_ACE) && (entry->Mask & TO_READ);
  }
  LocalFree(descriptor);
  return can_read;
}

void warn_if_unreadable(Path file) {
  if (exists(file) && !all_can_read(&file))
    say(L"Warning: services and other users cannot read %ls, so they cannot use the driver. " ADVICE, file.text);
}

static void remember(const Path *path, PSECURITY_DESCRIPTOR former) {
  changes[change_count].path = *path;
  changes[change_count++].former = former;
}

static bool restrict_to_administrators(Path *path, PSECURITY_DESCRIPTOR restricted) {
  PSECURITY_DESCRIPTOR former;
  DWORD error = GetNamedSecurityInfoW(path->text, SE_FILE_OBJECT, OWNER_AND_ACCESS, NULL, NULL, NULL, NULL, &former);
  if (error) return refuse_with_error(error, L"read the permissions of", path->text);
  remember(path, former);
  if (!SetFileSecurityW(path->text, OWNER_AND_ACCESS, restricted))
    return refuse_with_error(GetLastError(), L"set the permissions of", path->text);
  return !others_have(TO_WRITE, path) || refuse(L"The drive keeps no permissions for %ls. " ADVICE, path->text);
}

static bool make_folder(const Path *folder, PSECURITY_DESCRIPTOR restricted) {
  DWORD attributes = GetFileAttributesW(folder->text);
  if (attributes == INVALID_FILE_ATTRIBUTES) {
    SECURITY_ATTRIBUTES security = {sizeof security, restricted, FALSE};
    if (!CreateDirectoryW(folder->text, &security)) return refuse_with_error(GetLastError(), L"create", folder->text);
    remember(folder, NULL);
    return true;
  }
  return (attributes & FILE_ATTRIBUTE_DIRECTORY) || refuse(L"%ls is a file, not a folder.", folder->text);
}

// A folder above the driver's is not ours to close. `open_parent` gets one that others could move.
static bool prepare_parents(const Path *folder, PSECURITY_DESCRIPTOR restricted, Path *open_parent) {
  for (const wchar_t *slash = wcschr(folder->text, L'\\'); slash; slash = wcschr(slash + 1, L'\\')) {
    Path parent = *folder;
    bool is_root = slash - folder->text < DRIVE_ROOT_UNITS;
    parent.text[is_root ? DRIVE_ROOT_UNITS : slash - folder->text] = 0;
    if (!is_root && !make_folder(&parent, restricted)) return false;
    if (others_have(is_root ? TO_REPLACE_CHILDREN : TO_MOVE, &parent)) *open_parent = parent;
  }
  return true;
}

// Windows may load such a file in place of its own. The driver needs no C++ runtime, which the existing driver's folder can hold.
static bool hides_system_library(const wchar_t *name) {
  const wchar_t *extension = wcsrchr(name, L'.');
  if (!extension || _wcsicmp(extension, L".dll") || !_wcsnicmp(name, L"msvcp", 5) || !_wcsnicmp(name, L"vcruntime", 9))
    return false;
  Path system = {0};
  GetSystemDirectoryW(system.text, MAX_PATH);
  return exists(path_in(&system, name));
}

static bool restrict_files(const Path *folder, bool was_open, bool is_installing, PSECURITY_DESCRIPTOR restricted) {
  Path pattern = path_in(folder, L"*");
  WIN32_FIND_DATAW found;
  HANDLE search = FindFirstFileW(pattern.text, &found);
  if (search == INVALID_HANDLE_VALUE) return refuse_with_error(GetLastError(), L"list", folder->text);
  bool is_safe = true;
  do {
    const wchar_t *name = found.cFileName;
    Path file = path_in(folder, name);
    if (is_package_file(name) && (found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT))
      is_safe = refuse(L"%ls is a link. " ADVICE, file.text);
    else if (is_package_file(name) && (others_have(TO_WRITE, &file) || (is_installing && !all_can_read(&file))))
      is_safe = restrict_to_administrators(&file, restricted);
    else if (was_open && !is_package_file(name) && hides_system_library(name))
      is_safe = refuse(L"Other users can write to %ls, and its %ls would be loaded in place of Windows' own. " ADVICE,
                       folder->text, name);
  } while (is_safe && FindNextFileW(search, &found));
  FindClose(search);
  return is_safe;
}

static bool prepare_own_folder(Path folder, bool is_installing, PSECURITY_DESCRIPTOR restricted) {
  if (!make_folder(&folder, restricted)) return false;
  if (GetFileAttributesW(folder.text) & FILE_ATTRIBUTE_REPARSE_POINT)
    return refuse(L"%ls is a link. Name the folder that it leads to.", folder.text);
  bool was_open = others_have(TO_WRITE, &folder);
  if ((was_open || (is_installing && !all_can_read(&folder))) && !restrict_to_administrators(&folder, restricted)) return false;
  if (!restrict_files(&folder, was_open, is_installing, restricted)) return false;
  if (was_open) say(L"Only administrators can now write to %ls.", folder.text);
  return true;
}

bool prepare_folder(const Path *folder, bool is_installing) {
  PSECURITY_DESCRIPTOR restricted;
  if (!ConvertStringSecurityDescriptorToSecurityDescriptorW(ADMINISTRATORS_ONLY, SDDL_REVISION_1, &restricted, NULL))
    return refuse_with_error(GetLastError(), L"make the permissions for", folder->text);
  Path open_parent = {0}, x86 = path_in(folder, X86_FOLDER);
  bool is_ready = prepare_parents(folder, restricted, &open_parent) && prepare_own_folder(*folder, is_installing, restricted);
  if (is_ready && (is_installing || exists(x86))) is_ready = prepare_own_folder(x86, is_installing, restricted);
  LocalFree(restricted);
  if (is_ready && *open_parent.text)
    say(L"Warning: other users can rename %ls or what it holds, and so could put another driver at this path. A folder in "
        L"Program "
        L"Files is safe from that.",
        open_parent.text);
  return is_ready;
}

void undo_preparing(void) {
  while (change_count) {
    const wchar_t *path = changes[--change_count].path.text;
    PSECURITY_DESCRIPTOR former = changes[change_count].former;
    // Giving a file back to another owner takes a privilege that may be off, and must not hold up the rest.
    if (former) SetFileSecurityW(path, OWNER_SECURITY_INFORMATION, former);
    if (!(former ? SetFileSecurityW(path, DACL_SECURITY_INFORMATION, former) : RemoveDirectoryW(path)))
      refuse_with_error(GetLastError(), L"restore", path);
    LocalFree(former);
  }
}
