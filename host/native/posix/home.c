#include "home.h"

#include <pwd.h>
#include <unistd.h>

bool append_account_home(Buffer *path) {
  char storage[4096];
  struct passwd entry, *found;
  if (getpwuid_r(getuid(), &entry, storage, sizeof storage, &found) != 0 || !found) return false;
  buffer_append_text(path, found->pw_dir);
  return true;
}
