#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  long rows;
  bool has_checksum;
  uint64_t checksum;
} Outcome;

// Each works on the table's first rows, or repeats its work that many times.
Outcome compute_checksum(long row_count);
Outcome print_rows(long row_count);

Outcome send_tablets(long row_count);
Outcome send_rows(long row_count);
Outcome discard_replies(long row_count);
Outcome log_in_bare(long count);
Outcome request_one_row(long count);
Outcome drop_database(long row_count);

Outcome read_blocks(long row_count);
Outcome read_cells(long row_count);
Outcome read_idle_cells(long row_count);
Outcome read_bound_rows(long row_count);
Outcome insert_arrays(long row_count);
Outcome insert_rows(long row_count);
Outcome connect_and_read(long count);
Outcome connect_again(long count);
Outcome query_one_row(long count);

// For the tree table. Their rows are those that the answer stands for.
Outcome group_by_state(long row_count);
Outcome find_coldest(long row_count);
Outcome count_device(long row_count);
Outcome find_time_span(long row_count);

// Leaves the table with only its first row, so that the server has made its regions before anything is timed.
void renew_table(void);

// What lies between these two is measured. Several such spans add up.
void start_measuring(void);
void stop_measuring(void);

// The value of an environment variable, or the fallback.
const char *setting(const char *name, const char *fallback);
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
void *reallocate(void *memory, size_t size);
