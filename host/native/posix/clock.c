#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "platform.h"

static int64_t read_clock_ms(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

int64_t clock_epoch_ms(void) {
  return read_clock_ms(CLOCK_REALTIME);
}

int64_t clock_monotonic_ms(void) {
  return read_clock_ms(CLOCK_MONOTONIC);
}

static bool name_of_zone_file(const char *path, Buffer *name) {
  static const char FOLDER[] = "zoneinfo/";
  char target[PATH_MAX];
  ssize_t size = strstr(path, FOLDER) ? -1 : readlink(path, target, sizeof target - 1);
  if (size >= 0) target[size] = 0;
  const char *found = strstr(size >= 0 ? target : path, FOLDER);
  if (!found) return false;
  found += strlen(FOLDER);
  buffer_append_text(name, strncmp(found, "posix/", 6) == 0 ? found + 6 : found);
  return true;
}

bool zone_name(Buffer *name) {
  const char *chosen = getenv("TZ");
  if (!chosen) return name_of_zone_file("/etc/localtime", name);
  if (*chosen == ':') chosen++;
  if (*chosen == '/') return name_of_zone_file(chosen, name);
  // A rule such as CST-8 or CET-1CEST,M3.5.0,M10.5.0/3 is not a name.
  if (strchr(chosen, ',') || (!strchr(chosen, '/') && strpbrk(chosen, "0123456789"))) return false;
  buffer_append_text(name, *chosen ? chosen : "UTC");
  return true;
}

int32_t zone_offset_seconds(void) {
  time_t now = time(NULL);
  struct tm local;
  tzset();
  return localtime_r(&now, &local) ? (int32_t)local.tm_gmtoff : 0;
}
