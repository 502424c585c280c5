// Queries on the tree table in table form whose answers are a few rows, each checked against the table's definition.
#include "odbc_client.h"
#include "table.h"
#include "work.h"

#include <math.h>
#include <stdio.h>

enum { TIME_COLUMN = 0, TEMPERATURE_COLUMN = 1, STATE_COLUMN = 6, COLDEST_COUNT = 10, MAX_GROUPS = 32, SQL_BYTES = 300 };

typedef struct {
  char state[24];
  long count;
  double sum;
} Group;

static int64_t time_of(long row) {
  int64_t time;
  make_cell(row, TIME_COLUMN, (char *)&time);
  return time;
}

static double temperature_of(long row) {
  double temperature;
  make_cell(row, TEMPERATURE_COLUMN, (char *)&temperature);
  return temperature;
}

// Measures until the first row has come, which takes all the work, and leaves the cursor on it.
static SQLHSTMT summarize(long row_count, const char *columns, const char *clauses) {
  const SQLHSTMT statement = open_statement();
  const char *device = table.name + strlen(table.database) + 1;
  char sql[SQL_BYTES];
  snprintf(sql, sizeof sql, "SELECT %s FROM `%s`.`%s` WHERE Time < %ld %s", columns, table.database, device, time_of(row_count),
           clauses);
  start_measuring();
  check(SQLExecDirect(statement, (SQLCHAR *)sql, SQL_NTS), statement);
  check(SQLFetch(statement), statement);
  stop_measuring();
  return statement;
}

static bool fetch_next(SQLHSTMT statement) {
  const SQLRETURN result = SQLFetch(statement);
  if (result != SQL_NO_DATA) check(result, statement);
  return result != SQL_NO_DATA;
}

// With no indicator, a NULL is an error.
static int64_t get_whole(SQLHSTMT statement, int column) {
  int64_t value;
  check(SQLGetData(statement, column, SQL_C_SBIGINT, &value, 0, NULL), statement);
  return value;
}

static double get_real(SQLHSTMT statement, int column) {
  double value;
  check(SQLGetData(statement, column, SQL_C_DOUBLE, &value, 0, NULL), statement);
  return value;
}

// An unused one if none has this state.
static Group *find_group(Group groups[MAX_GROUPS], const char *state) {
  for (int i = 0; i < MAX_GROUPS; i++)
    if (!*groups[i].state || strcmp(groups[i].state, state) == 0) return &groups[i];
  fail("There are more than %d states", MAX_GROUPS);
}

Outcome group_by_state(long row_count) {
  Group groups[MAX_GROUPS] = {0};
  char state[sizeof groups->state];
  for (long row = 0; row < row_count; row++) {
    make_cell(row, STATE_COLUMN, state);
    Group *group = find_group(groups, state);
    strcpy(group->state, state);
    group->count++;
    group->sum += temperature_of(row);
  }

  const SQLHSTMT statement = summarize(row_count, "state, count(*), avg(temperature)", "GROUP BY state");
  Outcome outcome = {0};
  do {
    check(SQLGetData(statement, 1, SQL_C_CHAR, state, sizeof state, NULL), statement);
    Group *group = find_group(groups, state);
    if (group->count == 0 || get_whole(statement, 2) != group->count) fail("The group %s has a wrong count", state);
    // The order of the additions is the driver's.
    if (!(fabs(get_real(statement, 3) - group->sum / group->count) < 1e-6)) fail("The group %s has a wrong average", state);
    outcome.rows += group->count;
    group->count = 0;
  } while (fetch_next(statement));
  return outcome;
}

Outcome find_coldest(long row_count) {
  double coldest[COLDEST_COUNT];
  for (int i = 0; i < COLDEST_COUNT; i++) coldest[i] = INFINITY;
  for (long row = 0; row < row_count; row++) {
    double carried = temperature_of(row);
    for (int i = 0; i < COLDEST_COUNT; i++) {
      if (carried >= coldest[i]) continue;
      const double displaced = coldest[i];
      coldest[i] = carried;
      carried = displaced;
    }
  }

  const SQLHSTMT statement = summarize(row_count, "Time, temperature", "ORDER BY temperature LIMIT 10");
  // Many rows tie, so any distinct times with these temperatures are right.
  int64_t times[COLDEST_COUNT];
  for (int i = 0; i < COLDEST_COUNT; i++) {
    times[i] = get_whole(statement, 1);
    const long row = (times[i] - time_of(0)) / (time_of(1) - time_of(0));
    if (get_real(statement, 2) != coldest[i] || temperature_of(row) != coldest[i]) fail("Row %d is not the right one", i + 1);
    for (int j = 0; j < i; j++)
      if (times[j] == times[i]) fail("Row %d came before", i + 1);
    if (fetch_next(statement) != (i + 1 < COLDEST_COUNT)) fail("The query did not give %d rows", COLDEST_COUNT);
  }
  return (Outcome){.rows = row_count};
}

Outcome count_device(long row_count) {
  return (Outcome){.rows = get_whole(summarize(row_count, "count(*)", ""), 1)};
}

Outcome find_time_span(long row_count) {
  const SQLHSTMT statement = summarize(row_count, "min(Time), max(Time)", "");
  if (get_whole(statement, 1) != time_of(0) || get_whole(statement, 2) != time_of(row_count - 1))
    fail("The span of time is wrong");
  return (Outcome){.rows = row_count};
}
