#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "home.h"
#include "platform.h"

static bool locate(const char *path, Buffer *full) {
  if (*path != '/') {
    const char *home = secure_getenv("HOME");
    if (home && *home)
      buffer_append_text(full, home);
    else if (!append_account_home(full))
      return false;
    buffer_append_text(full, "/");
  }
  buffer_append_text(full, path);
  return !full->incomplete;
}

// A pipe is refused: writing to one can raise SIGPIPE in the application.
static int open_log(const char *path, struct stat *status) {
  int file = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, S_IRUSR | S_IWUSR);
  if (file < 0) return -1;
  if (fstat(file, status) == 0 && !S_ISFIFO(status->st_mode)) {
    bool is_exposed = S_ISREG(status->st_mode) && (status->st_mode & (S_IRWXG | S_IRWXO));
    if (!is_exposed || fchmod(file, status->st_mode & S_IRWXU) == 0) return file;
  }
  close(file);
  return -1;
}

// Of several writers that find the file full, only one may rename it, or the next would rename its empty successor.
static void rotate(const char *path, int file, const struct stat *opened) {
  Buffer older = {0};
  buffer_append_text(&older, path);
  buffer_append_text(&older, ".1");
  struct stat named;
  if (!older.incomplete && flock(file, LOCK_EX | LOCK_NB) == 0 && lstat(path, &named) == 0 && named.st_ino == opened->st_ino)
    rename(path, older.data);
  buffer_free(&older);
}

// Writing past the limit would raise SIGXFSZ, which ends the application.
static bool is_within_size_limit(const struct stat *status, size_t size) {
  struct rlimit limit;
  return getrlimit(RLIMIT_FSIZE, &limit) != 0 || (rlim_t)status->st_size + size <= limit.rlim_cur;
}

static void append(const char *path, const char *text, size_t size, int64_t rotate_at_bytes) {
  struct stat status;
  int file = open_log(path, &status);
  if (file >= 0 && S_ISREG(status.st_mode) && status.st_size >= rotate_at_bytes) {
    rotate(path, file, &status);
    close(file);
    file = open_log(path, &status);
  }
  if (file < 0) return;
  if (is_within_size_limit(&status, size))
    while (write(file, text, size) < 0 && errno == EINTR) continue;
  close(file);
}

void log_file_append(const char *path, const void *text, size_t size, int64_t rotate_at_bytes) {
  Buffer full = {0};
  if (locate(path, &full)) append(full.data, text, size, rotate_at_bytes);
  buffer_free(&full);
}
