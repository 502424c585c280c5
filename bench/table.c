#include "table.h"
#include "work.h"

#include <inttypes.h>
#include <locale.h>
#include <stdio.h>
#include <uchar.h>

// 2026-01-01. A table lies within one of the server's partitions of time.
static const int64_t START_MS = 1767225600000;
static const int64_t STEP_MS = 100;
enum { NOTE_CHARACTERS = 1000 };

static const Column READINGS[] = {
    {"time", TIMESTAMP, TIME, 8},      {"site", STRING, TAG, 24},      {"device", STRING, TAG, 24},
    {"temperature", DOUBLE, FIELD, 8}, {"humidity", FLOAT, FIELD, 4},  {"counter", INT64, FIELD, 8},
    {"code", INT32, FIELD, 4},         {"running", BOOLEAN, FIELD, 1}, {"state", STRING, FIELD, 24},
};

Table table = {.database = "odbc_bench", .name = "readings", .device_count = 100, .block_rows = 10000};

static void add_column(Column column) {
  table.columns[table.column_count++] = column;
}

static void use_one_device(const char *database, const char *name, long block_rows) {
  table.database = database;
  table.name = name;
  table.device_count = 1;
  table.block_rows = block_rows;
}

void choose_table(void) {
  const char *name = setting("BENCH_TABLE", "readings");
  table.is_wide = *setting("BENCH_WIDE", "");
  table.is_tree = strncmp(name, "tree", 4) == 0;
  add_column(READINGS[0]);
  if (strcmp(name, "columns") == 0) {
    use_one_device("odbc_bench_columns", "sensors", 1000);
    while (table.column_count < MAX_COLUMNS) {
      Column column = READINGS[3];
      snprintf(column.name, sizeof column.name, "sensor_%d", table.column_count % 1000);
      add_column(column);
    }
  } else if (strcmp(name, "notes") == 0) {
    use_one_device("odbc_bench_notes", "notes", 1000);
    add_column((Column){"note", STRING, FIELD, MAX_CELL_BYTES});
  } else {
    for (size_t i = table.is_tree ? 3 : 1; i < sizeof READINGS / sizeof *READINGS; i++) add_column(READINGS[i]);
    if (strcmp(name, "written") == 0) table.database = "odbc_bench_written";
    if (table.is_tree) use_one_device("root.odbc_bench_tree", "root.odbc_bench_tree.pump", table.block_rows);
    if (strcmp(name, "tree_written") == 0) use_one_device("root.odbc_bench_log", "root.odbc_bench_log.pump", table.block_rows);
  }
}

static size_t copy(char *out, const void *value, size_t size) {
  memcpy(out, value, size);
  return size;
}

static size_t make_note(long row, char *out) {
  for (long i = 0; i < NOTE_CHARACTERS; i++) {
    const int code = 0x4E00 + (row * 31 + i * 7) % 20000;
    memcpy(out + 3 * i, (char[]){0xE0 | code >> 12, 0x80 | (code >> 6 & 63), 0x80 | (code & 63), 0}, 4);
  }
  return 3 * NOTE_CHARACTERS;
}

size_t make_cell(long row, int column, char *out) {
  const Column *kind = &table.columns[column];
  const long device = row % table.device_count;
  switch (kind->type) {
  case TIMESTAMP:
    return copy(out, &(int64_t){START_MS + row / table.device_count * STEP_MS}, 8);
  case DOUBLE:
    return copy(out, &(double){20 + (row + column) % 9973 / 100.0}, 8);
  case FLOAT:
    return copy(out, &(float){row % 997 / 10.0f}, 4);
  case INT64:
    return copy(out, &(int64_t){row * 1000003}, 8);
  case INT32:
    return copy(out, &(int32_t){row % 65521}, 4);
  case BOOLEAN:
    return copy(out, &(uint8_t){row % 3 == 0}, 1);
  default:
    if (kind->size == MAX_CELL_BYTES) return make_note(row, out);
    return sprintf(out, "%s_%ld", kind->name, kind->category == FIELD ? row % 17 : column == 1 ? device / 10 : device);
  }
}

void select_rows(long row_count, char sql[200]) {
  const char *columns = setting("BENCH_COLUMNS", table.is_tree ? "temperature, humidity, counter, code, running, state" : "*");
  if (row_count == 1)
    sprintf(sql, "SELECT * FROM %s WHERE site = 'site_0' AND device = 'device_0' AND time = %ld", table.name, START_MS);
  else
    sprintf(sql, "SELECT %s FROM %s WHERE time < %ld", columns, table.name, START_MS + row_count / table.device_count * STEP_MS);
}

static uint64_t hash_as_utf16(uint64_t hash, const char *text) {
  char16_t units[MAX_CELL_BYTES];
  size_t count = 0;
  for (mbstate_t state = {0}; *text; count++) text += mbrtoc16(&units[count], text, 4, &state);
  return hash_cell(hash, (const char *)units, 2 * count);
}

Outcome compute_checksum(long row_count) {
  if (!setlocale(LC_CTYPE, "C.UTF-8")) fail("The locale C.UTF-8 is missing");
  Outcome outcome = {.rows = row_count, .has_checksum = true};
  for (long row = 0; row < row_count; row++) {
    uint64_t hash = 0;
    for (int i = 0; i < table.column_count; i++) {
      char cell[MAX_CELL_BYTES];
      const size_t size = make_cell(row, i, cell);
      hash = table.is_wide && table.columns[i].type == STRING ? hash_as_utf16(hash, cell) : hash_cell(hash, cell, size);
    }
    outcome.checksum += hash;
  }
  return outcome;
}

// As PostgreSQL's COPY takes them, to the file BENCH_FILE.
Outcome print_rows(long row_count) {
  FILE *file = fopen(setting("BENCH_FILE", ""), "w");
  if (!file) fail("Cannot write BENCH_FILE: %m");
  for (long n = 0; n < row_count; n++) {
    for (int i = 0; i < table.column_count; i++) {
      union {
        char text[MAX_CELL_BYTES];
        int64_t whole;
        float single;
        double real;
      } cell;
      cell.whole = 0;
      make_cell(row_to_write(n, row_count), i, cell.text);
      const Type type = table.columns[i].type;
      if (type == STRING)
        fputs(cell.text, file);
      else if (type == FLOAT || type == DOUBLE)
        fprintf(file, "%.17g", type == FLOAT ? cell.single : cell.real);
      else
        fprintf(file, "%" PRId64, cell.whole);
      fputc(i + 1 < table.column_count ? '\t' : '\n', file);
    }
  }
  if (fclose(file) != 0) fail("Cannot write BENCH_FILE: %m");
  return (Outcome){.rows = row_count};
}
