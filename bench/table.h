// The benchmark's tables. Every value follows from its row's number, so any program can tell what it should have read.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define MAX_COLUMNS 501
#define MAX_CELL_BYTES 3008

// IoTDB's codes.
typedef enum { BOOLEAN = 0, INT32 = 1, INT64 = 2, FLOAT = 3, DOUBLE = 4, TIMESTAMP = 8, STRING = 11 } Type;
typedef enum { TAG = 0, FIELD = 1, TIME } Category;

typedef struct {
  char name[16];
  Type type;
  Category category;
  // Bytes in a value; for text, room for the longest and its terminator in either encoding.
  size_t size;
} Column;

typedef struct {
  const char *database;
  // In the tree model, the device's path.
  const char *name;
  bool is_tree;
  // Row n belongs to device n % device_count, at step n / device_count of time.
  long device_count;
  // Rows in a tablet, in a trip of the bare reader, in a block cursor and in a parameter array.
  long block_rows;
  // Text is read as UTF-16.
  bool is_wide;
  int column_count;
  // The time comes first.
  Column columns[MAX_COLUMNS];
} Table;

// The one that BENCH_TABLE names, once choose_table has run.
extern Table table;
void choose_table(void);

// Writes a value as in a C variable of its type, with text as terminated UTF-8, and returns its size.
size_t make_cell(long row, int column, char *out);

// The number of the nth row that is written. Rows go device by device.
static inline long row_to_write(long n, long row_count) {
  const long step_count = row_count / table.device_count;
  return n % step_count * table.device_count + n / step_count;
}

// The query for the table's first rows, in any order; or, for one row, that which finds the first by its key.
// For a reader that decodes nothing, BENCH_COLUMNS may replace the select list.
void select_rows(long row_count, char sql[200]);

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
