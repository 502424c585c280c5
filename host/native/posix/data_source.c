// Reads odbc.ini directly: libodbcinst's reader serves stale values from a cache and cuts long ones short without a word.
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "home.h"
#include "platform.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define BLANKS " \t\r\n"

static char *trim(char *text) {
  text += strspn(text, BLANKS);
  char *end = text + strlen(text);
  while (end > text && strchr(BLANKS, end[-1])) end--;
  *end = 0;
  return text;
}

static bool has_key(const Buffer *values, const char *key) {
  for (size_t at = 0; at < values->size && !values->incomplete;) {
    if (strcasecmp(values->data + at, key) == 0) return true;
    at += strlen(values->data + at) + 1;
    at += strlen(values->data + at) + 1;
  }
  return false;
}

// As in unixODBC, the first of two equal keys counts, and a comment takes a whole line.
static void add_value(char *line, Buffer *values) {
  char *equals = strchr(line, '=');
  if (!equals || *line == ';' || *line == '#') return;
  *equals = 0;
  const char *key = trim(line);
  if (!*key || has_key(values, key)) return;
  buffer_append_with_zero(values, key);
  buffer_append_with_zero(values, trim(equals + 1));
}

// Returns 0, HOST_NOT_FOUND or HOST_FAILED.
static int32_t read_section(const Buffer *path, const char *name, Buffer *values, Failure *failure) {
  FILE *file = path->data && !path->incomplete ? fopen(path->data, "re") : NULL;
  if (!file) return HOST_NOT_FOUND;
  char *storage = NULL;
  size_t capacity = 0;
  bool found = false;
  while (getline(&storage, &capacity, file) >= 0) {
    char *line = trim(strncmp(storage, BYTE_ORDER_MARK, 3) == 0 ? storage + 3 : storage);
    if (*line == '[') {
      if (found) break;
      line[strcspn(line, "]")] = 0;
      found = strcasecmp(trim(line + 1), name) == 0;
    } else if (found) {
      add_value(line, values);
    }
  }
  bool is_cut_short = found && ferror(file);
  if (is_cut_short) fail_with_system_error(failure, HOST_FAILED, errno);
  free(storage);
  fclose(file);
  return is_cut_short ? HOST_FAILED : found ? 0 : HOST_NOT_FOUND;
}

static void find_user_file(Buffer *path) {
  const char *chosen = secure_getenv("ODBCINI");
  if (chosen && *chosen)
    buffer_append_text(path, chosen);
  else if (append_account_home(path))
    buffer_append_text(path, "/.odbc.ini");
}

// Only unixODBC knows the folder that it was built with.
static void append_built_in_folder(Buffer *path) {
  void *installer = dlopen("libodbcinst.so.2", RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
  char *(*system_folder)(char *) = installer ? (char *(*)(char *))dlsym(installer, "odbcinst_system_file_path") : NULL;
  char storage[PATH_MAX + 1];
  buffer_append_text(path, system_folder ? system_folder(storage) : "/etc");
  if (installer) dlclose(installer);
}

static void find_system_file(Buffer *path) {
  const char *chosen = secure_getenv("ODBCSYSINI");
  if (chosen)
    buffer_append_text(path, chosen);
  else
    append_built_in_folder(path);
  buffer_append_text(path, "/odbc.ini");
}

bool data_source_read(const char *name, Buffer *values, Failure *failure) {
  Buffer user = {0}, system = {0};
  find_user_file(&user);
  int32_t result = read_section(&user, name, values, failure);
  if (result == HOST_NOT_FOUND) {
    find_system_file(&system);
    result = read_section(&system, name, values, failure);
  }
  if (result == HOST_NOT_FOUND)
    fail(failure, result, "Not in %s or %s", user.data ? user.data : "~/.odbc.ini", system.data ? system.data : "odbc.ini");
  buffer_free(&user);
  buffer_free(&system);
  return result == 0;
}
