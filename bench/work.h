#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Rows in a tablet, in a trip of the bare reader, and in a block cursor.
#define BLOCK_ROWS 10000

typedef struct {
  long rows;
  bool has_checksum;
  uint64_t checksum;
} Outcome;

// Each works on the table's first rows. One that is timed calls start_measuring once it is set up, and then stop_measuring.
Outcome compute_checksum(long row_count);
Outcome send_tablets(long row_count);
Outcome discard_replies(long row_count);
Outcome read_blocks(long row_count);
Outcome drop_database(long row_count);

void start_measuring(void);
void stop_measuring(void);

_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
void *reallocate(void *memory, size_t size);
