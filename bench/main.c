// Does one piece of work in a process of its own, and prints a Measurement (see measure.ts) as JSON.
#include "work.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const struct {
  const char *name;
  Outcome (*run)(long row_count);
} WORKS[] = {
    {"compute-checksum", compute_checksum}, {"send-tablets", send_tablets},   {"discard-replies", discard_replies},
    {"read-blocks", read_blocks},           {"drop-database", drop_database},
};

typedef struct {
  double wall_seconds;
  double cpu_seconds;
  long memory_kib;
} Usage;

static Usage start, stop;

void fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fputc('\n', stderr);
  exit(1);
}

void *reallocate(void *memory, size_t size) {
  memory = realloc(memory, size);
  if (!memory) fail("Cannot allocate %zu bytes", size);
  return memory;
}

static double seconds(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return now.tv_sec + now.tv_nsec / 1e9;
}

static long status_kib(const char *key) {
  FILE *status = fopen("/proc/self/status", "r");
  char line[256];
  while (status && fgets(line, sizeof line, status)) {
    if (strncmp(line, key, strlen(key)) != 0) continue;
    fclose(status);
    return atol(line + strlen(key));
  }
  fail("/proc/self/status has no %s", key);
}

void start_measuring(void) {
  start.memory_kib = status_kib("VmRSS:");
  start.cpu_seconds = seconds(CLOCK_PROCESS_CPUTIME_ID);
  start.wall_seconds = seconds(CLOCK_MONOTONIC);
}

void stop_measuring(void) {
  stop.wall_seconds = seconds(CLOCK_MONOTONIC);
  stop.cpu_seconds = seconds(CLOCK_PROCESS_CPUTIME_ID);
  stop.memory_kib = status_kib("VmHWM:");
}

int main(int argc, char **argv) {
  if (argc != 3) fail("Usage: bench WORK ROWS");
  for (size_t i = 0; i < sizeof WORKS / sizeof *WORKS; i++) {
    if (strcmp(argv[1], WORKS[i].name) != 0) continue;
    const Outcome outcome = WORKS[i].run(atol(argv[2]));
    printf("{\"rows\": %ld, \"wallSeconds\": %f, \"cpuSeconds\": %f, \"peakAboveIdleKiB\": %ld", outcome.rows,
           stop.wall_seconds - start.wall_seconds, stop.cpu_seconds - start.cpu_seconds, stop.memory_kib - start.memory_kib);
    if (outcome.has_checksum) printf(", \"checksum\": \"%016" PRIx64 "\"", outcome.checksum);
    puts("}");
    return 0;
  }
  fail("There is no work named %s", argv[1]);
}
