#include "table.h"
#include "work.h"

#include <stdio.h>

// 2026-01-01. The table lies within one of the server's partitions of time.
static const int64_t START_MS = 1767225600000;
static const int64_t STEP_MS = 1000;

const Column COLUMNS[COLUMN_COUNT] = {
    {"time", TIMESTAMP, TIME, 8},      {"site", STRING, TAG, TEXT_CAPACITY}, {"device", STRING, TAG, TEXT_CAPACITY},
    {"temperature", DOUBLE, FIELD, 8}, {"humidity", FLOAT, FIELD, 4},        {"counter", INT64, FIELD, 8},
    {"code", INT32, FIELD, 4},         {"running", BOOLEAN, FIELD, 1},       {"state", STRING, FIELD, TEXT_CAPACITY},
};

static Cell cell(const void *bytes, size_t size) {
  Cell result = {.size = size};
  memcpy(result.bytes, bytes, size);
  return result;
}

static Cell text_cell(const char *prefix, long number) {
  Cell result;
  result.size = snprintf(result.bytes, sizeof result.bytes, "%s%ld", prefix, number);
  return result;
}

void make_row(long number, Cell cells[COLUMN_COUNT]) {
  const long device = number % DEVICE_COUNT, step = number / DEVICE_COUNT;
  cells[0] = cell(&(int64_t){START_MS + step * STEP_MS}, 8);
  cells[1] = text_cell("site_", device / 10);
  cells[2] = text_cell("device_", device);
  cells[3] = cell(&(double){20 + number % 9973 / 100.0}, 8);
  cells[4] = cell(&(float){number % 997 / 10.0f}, 4);
  cells[5] = cell(&(int64_t){number * 1000003}, 8);
  cells[6] = cell(&(int32_t){number % 65521}, 4);
  cells[7] = cell(&(uint8_t){number % 3 == 0}, 1);
  cells[8] = text_cell("state_", number % 17);
}

const char *select_rows(long row_count) {
  static char sql[100];
  snprintf(sql, sizeof sql, "SELECT * FROM " TABLE " WHERE time < %ld", START_MS + row_count / DEVICE_COUNT * STEP_MS);
  return sql;
}

Outcome compute_checksum(long row_count) {
  Outcome outcome = {.rows = row_count, .has_checksum = true};
  for (long number = 0; number < row_count; number++) {
    Cell cells[COLUMN_COUNT];
    make_row(number, cells);
    uint64_t hash = 0;
    for (int i = 0; i < COLUMN_COUNT; i++) hash = hash_cell(hash, cells[i].bytes, cells[i].size);
    outcome.checksum += hash;
  }
  return outcome;
}
