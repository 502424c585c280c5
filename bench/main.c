// Does one piece of work in a process of its own, and prints a Measurement (see measure.ts) as JSON.
#include "table.h"
#include "work.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const struct {
  const char *name;
  Outcome (*run)(long row_count);
} WORKS[] = {
    {"compute-checksum", compute_checksum},
    {"print-rows", print_rows},
    {"send-tablets", send_tablets},
    {"discard-replies", discard_replies},
    {"log-in-bare", log_in_bare},
    {"request-one-row", request_one_row},
    {"drop-database", drop_database},
    {"read-blocks", read_blocks},
    {"read-cells", read_cells},
    {"read-idle-cells", read_idle_cells},
    {"read-bound-rows", read_bound_rows},
    {"insert-rows", insert_rows},
    {"send-rows", send_rows},
    {"insert-arrays", insert_arrays},
    {"connect-and-read", connect_and_read},
    {"connect-again", connect_again},
    {"query-one-row", query_one_row},
    {"group-by-state", group_by_state},
    {"find-coldest", find_coldest},
    {"count-device", count_device},
    {"find-time-span", find_time_span},
};

static double wall_seconds, cpu_seconds;
static long idle_kib, peak_kib;
// With BENCH_THREADS=2 a second thread does the same work, and a span lasts until both have finished.
static pthread_barrier_t together;

const char *setting(const char *name, const char *fallback) {
  const char *value = getenv(name);
  return value ? value : fallback;
}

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
  if (pthread_barrier_wait(&together) != PTHREAD_BARRIER_SERIAL_THREAD) return;
  if (!idle_kib) idle_kib = status_kib("VmRSS:");
  cpu_seconds -= seconds(CLOCK_PROCESS_CPUTIME_ID);
  wall_seconds -= seconds(CLOCK_MONOTONIC);
}

void stop_measuring(void) {
  if (pthread_barrier_wait(&together) != PTHREAD_BARRIER_SERIAL_THREAD) return;
  wall_seconds += seconds(CLOCK_MONOTONIC);
  cpu_seconds += seconds(CLOCK_PROCESS_CPUTIME_ID);
  peak_kib = status_kib("VmHWM:");
}

typedef struct {
  Outcome (*run)(long row_count);
  long row_count;
  Outcome outcome;
} Job;

static void *do_job(void *argument) {
  Job *job = argument;
  job->outcome = job->run(job->row_count);
  return NULL;
}

static Outcome run_on_threads(Job job) {
  const bool has_twin = atoi(setting("BENCH_THREADS", "1")) == 2;
  Job twin = job;
  pthread_t thread;
  pthread_barrier_init(&together, NULL, 1 + has_twin);
  if (has_twin && pthread_create(&thread, NULL, do_job, &twin) != 0) fail("Cannot start a thread");
  do_job(&job);
  if (!has_twin) return job.outcome;
  pthread_join(thread, NULL);
  if (twin.outcome.rows != job.outcome.rows || twin.outcome.checksum != job.outcome.checksum)
    fail("The threads read different rows");
  return job.outcome;
}

int main(int argc, char **argv) {
  if (argc != 3) fail("Usage: bench WORK ROWS");
  choose_table();
  for (size_t i = 0; i < sizeof WORKS / sizeof *WORKS; i++) {
    if (strcmp(argv[1], WORKS[i].name) != 0) continue;
    const Outcome outcome = run_on_threads((Job){.run = WORKS[i].run, .row_count = atol(argv[2])});
    printf("{\"rows\": %ld, \"wallSeconds\": %f, \"cpuSeconds\": %f, \"peakAboveIdleKiB\": %ld", outcome.rows, wall_seconds,
           cpu_seconds, peak_kib - idle_kib);
    if (outcome.has_checksum) printf(", \"checksum\": \"%016" PRIx64 "\"", outcome.checksum);
    puts("}");
    return 0;
  }
  fail("There is no work named %s", argv[1]);
}
