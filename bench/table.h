// The benchmark table. Every value follows from its row's number, so any program can tell what it should have read.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define DATABASE "odbc_bench"
#define TABLE "readings"
#define DEVICE_COUNT 100
#define TEXT_CAPACITY 16

// IoTDB's codes.
typedef enum { BOOLEAN = 0, INT32 = 1, INT64 = 2, FLOAT = 3, DOUBLE = 4, TIMESTAMP = 8, STRING = 11 } Type;
typedef enum { TAG = 0, FIELD = 1, TIME } Category;

typedef struct {
  const char *name;
  Type type;
  Category category;
  // Bytes in a value; for text, room for the longest and its terminator.
  size_t size;
} Column;

#define COLUMN_COUNT 9
// The time comes first.
extern const Column COLUMNS[COLUMN_COUNT];

// The bytes of a value, as in a C variable of its type.
typedef struct {
  char bytes[TEXT_CAPACITY];
  size_t size;
} Cell;

// Row n belongs to device n % DEVICE_COUNT, at step n / DEVICE_COUNT of time.
void make_row(long number, Cell cells[COLUMN_COUNT]);

// The query for the table's first rows, in any order. The next call overwrites it.
const char *select_rows(long row_count);

// A row's hash takes in its cells from left to right, starting from 0. The checksum is the sum of the rows' hashes.
// This reads whole words, so `bytes` must be readable up to the next multiple of 8.
static inline uint64_t hash_cell(uint64_t hash, const char *bytes, size_t size) {
  for (size_t at = 0; at < size; at += 8) {
    uint64_t word;
    memcpy(&word, bytes + at, 8);
    if (size - at < 8) word &= (UINT64_C(1) << 8 * (size - at)) - 1;
    hash = (hash ^ word) * 0x9E3779B97F4A7C15u;
    hash ^= hash >> 32;
  }
  return hash + size;
}
