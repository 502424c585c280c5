// sequences CONNECTION_STRING SEED ROUNDS: reads results row by row in a random habit, with random calls in between. It prints
// all that each call gave, so two runs with one seed must print the same.
#include "client.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <unistd.h>

enum { COLUMNS = 11, ROOM = 80, MOST_ROWSET = 3, STALLS_AFTER_ROWS = 300, UNTOUCHED = 0xAA };
#define PICK(choices) choices[below(sizeof choices / sizeof *choices)]

typedef struct {
  SQLUSMALLINT column;
  SQLSMALLINT type;
  SQLLEN capacity;
} Read;

static const SQLSMALLINT TYPES[] = {SQL_C_CHAR,    SQL_C_WCHAR,     SQL_C_BINARY,         SQL_C_DEFAULT, SQL_C_SBIGINT,
                                    SQL_C_SLONG,   SQL_C_SSHORT,    SQL_C_DOUBLE,         SQL_C_FLOAT,   SQL_C_BIT,
                                    SQL_C_NUMERIC, SQL_C_TYPE_DATE, SQL_C_TYPE_TIMESTAMP, SQL_ARD_TYPE};
static const SQLSMALLINT USUAL_TYPES[] = {SQL_C_DEFAULT, SQL_C_DEFAULT, SQL_C_CHAR, SQL_C_WCHAR};
static const SQLLEN CAPACITIES[] = {0, 1, 2, 7, 8, 9, 16, 33, ROOM};

static uint32_t state;
static Client client;
static SQLHSTMT neighbour;
static Read habit[COLUMNS];
static int habit_length;
static atomic_bool keeps_cancelling;

// With room for the bind offset.
static struct {
  uint8_t values[COLUMNS][(MOST_ROWSET + 1) * ROOM];
  SQLLEN lengths[COLUMNS][MOST_ROWSET + 1];
  SQLUSMALLINT statuses[MOST_ROWSET];
  SQLULEN fetched;
} bound;

static uint32_t below(uint32_t limit) {
  state ^= state << 13, state ^= state >> 17, state ^= state << 5;
  return state % limit;
}

static uint32_t hash_of(const void *data, size_t size) {
  uint32_t hash = 2166136261u;
  for (size_t i = 0; i < size; i++) hash = (hash ^ ((const uint8_t *)data)[i]) * 16777619u;
  return hash;
}

// Asking for diagnostics enters the core, so after plain success it is done only now and then.
static SQLRETURN show(const char *call, SQLRETURN result, const void *output, size_t size) {
  printf("%s %d %x\n", call, result, hash_of(output, size));
  if (result != SQL_SUCCESS || !below(100)) print_diagnostics(SQL_HANDLE_STMT, client.statement);
  return result;
}
#define SHOW(function, ...) show(#function, function(client.statement, ##__VA_ARGS__), &bound, sizeof bound)

static SQLRETURN get(SQLHSTMT statement, Read read, bool has_length) {
  struct {
    SQLLEN length;
    uint8_t value[ROOM];
  } cell;
  memset(&cell, UNTOUCHED, sizeof cell);
  printf("%d %d %d ", read.column, read.type, (int)read.capacity);
  SQLRETURN result = SQLGetData(statement, read.column, read.type, cell.value, read.capacity, has_length ? &cell.length : NULL);
  return show("SQLGetData", result, &cell, sizeof cell);
}

static Read any_read(void) {
  Read read = {.column = (SQLUSMALLINT)(1 + below(COLUMNS))};
  read.type = PICK(TYPES);
  read.capacity = PICK(CAPACITIES);
  return read;
}

static Read usual_read(int column) {
  Read read = below(12) ? (Read){.type = PICK(USUAL_TYPES), .capacity = ROOM} : any_read();
  read.column = (SQLUSMALLINT)column;
  return read;
}

static void bind_column(Read read) {
  SQLLEN *lengths = below(12) ? bound.lengths[read.column - 1] : NULL;
  SHOW(SQLBindCol, read.column, read.type, bound.values[read.column - 1], read.capacity, lengths);
}

static void set(SQLINTEGER attribute, const void *value) {
  SHOW(SQLSetStmtAttr, attribute, (SQLPOINTER)value, 0);
}

static SQLRETURN fetch(void) {
  memset(&bound, UNTOUCHED, sizeof bound);
  return SHOW(SQLFetch);
}

static void *cancel(void *unused) {
  SQLCancel(client.statement);
  return unused;
}

static void *cancel_until_told(void *unused) {
  for (usleep(200000); keeps_cancelling; usleep(1000000)) SQLCancel(client.statement);
  return unused;
}

static void scroll(void) {
  static const SQLSMALLINT WAYS[] = {SQL_FETCH_NEXT, SQL_FETCH_PRIOR, SQL_FETCH_RELATIVE, SQL_FETCH_RELATIVE, SQL_FETCH_ABSOLUTE};
  SQLSMALLINT way = PICK(WAYS);
  SHOW(SQLFetchScroll, way, way == SQL_FETCH_ABSOLUTE ? 200 + (SQLLEN)below(300) : (SQLLEN)below(12) - 4);
}

static void fetch_with(SQLINTEGER attribute, const void *value, const void *usual) {
  set(attribute, value);
  fetch();
  set(attribute, usual);
}

static void stray(Read last) {
  static const SQLLEN OFFSET = sizeof(SQLLEN);
  Read read = any_read();
  SQLULEN number = 0;
  // clang-format off
  switch (below(16)) {
  case 0: get(client.statement, last, true); break;
  case 1: get(client.statement, (Read){last.column, read.type, ROOM}, true); break;
  case 2: for (int piece = 0; piece < 6 && get(client.statement, read, true) == SQL_SUCCESS_WITH_INFO;) piece++; break;
  case 3: get(client.statement, habit[below(COLUMNS)], below(2)); break;
  case 4: read.column = (SQLUSMALLINT)(1 + below(COLUMNS)), habit[below(COLUMNS)] = usual_read(read.column); break;
  case 5: bind_column(usual_read(read.column)); break;
  case 6: SHOW(SQLBindCol, read.column, SQL_C_CHAR, NULL, 0, NULL); break;
  case 7: scroll(); break;
  case 8: SHOW(SQLSetPos, 1, SQL_POSITION, SQL_LOCK_NO_CHANGE); break;
  case 9: fetch_with(SQL_ATTR_ROW_ARRAY_SIZE, (void *)MOST_ROWSET, (void *)1); break;
  case 10: fetch_with(SQL_ATTR_ROW_BIND_OFFSET_PTR, &OFFSET, NULL); break;
  case 11: fetch_with(SQL_ATTR_RETRIEVE_DATA, (void *)SQL_RD_OFF, (void *)SQL_RD_ON); break;
  case 12: set(SQL_ATTR_ROW_STATUS_PTR, below(2) ? bound.statuses : NULL), set(SQL_ATTR_ROWS_FETCHED_PTR, below(2) ? &bound.fetched : NULL); break;
  case 13: show("row", SQLGetStmtAttr(client.statement, SQL_ATTR_ROW_NUMBER, &number, 0, NULL), &number, sizeof number); break;
  case 14: for (int row = 0; row < 12 && SQLFetch(neighbour) == SQL_SUCCESS; row++) get(neighbour, (Read){1, SQL_C_CHAR, ROOM}, true); break;
  default: if (!below(8)) pthread_join(start_on_small_stack(cancel, NULL), NULL);
  }
  // clang-format on
}

static void take_up_habit(void) {
  static const int BOUND_COUNTS[] = {0, 0, 4, COLUMNS};
  const int bound_count = PICK(BOUND_COUNTS);
  SHOW(SQLFreeStmt, SQL_UNBIND);
  for (int column = 1; column <= bound_count; column++) bind_column(usual_read(column));
  for (int i = 0; i < COLUMNS; i++) habit[i] = usual_read((bound_count + i) % COLUMNS + 1);
  habit_length = COLUMNS - bound_count;
}

// Until the rows end, or three fetches have failed one after another.
static void read_rows(int most_rows, uint32_t calls_per_stray) {
  for (int row = 0, failures = 0; row < most_rows && failures < 3; row++) {
    SQLRETURN result = fetch();
    if (result == SQL_NO_DATA) return;
    failures = result == SQL_ERROR ? failures + 1 : 0;
    for (int i = 0; i <= habit_length; i++) {
      if (calls_per_stray && !below(calls_per_stray)) stray(habit[i ? i - 1 : 0]);
      if (i < habit_length) get(client.statement, habit[i], true);
    }
  }
}

static void play_round(const char *sql) {
  static const uint32_t CALLS_PER_STRAY[] = {20, 100, 600};
  set(SQL_ATTR_CURSOR_TYPE, (void *)(uintptr_t)(below(2) ? SQL_CURSOR_STATIC : SQL_CURSOR_FORWARD_ONLY));
  take_up_habit();
  SQLExecDirect(neighbour, (SQLCHAR *)"SELECT whole", SQL_NTS);
  SHOW(SQLExecDirect, (SQLCHAR *)sql, SQL_NTS);
  read_rows(700, PICK(CALLS_PER_STRAY));
  SHOW(SQLFreeStmt, SQL_CLOSE);
  SQLFreeStmt(neighbour, SQL_CLOSE);
}

static void cancel_stalled_fetch(void) {
  set(SQL_ATTR_CURSOR_TYPE, (void *)SQL_CURSOR_FORWARD_ONLY);
  SHOW(SQLFreeStmt, SQL_UNBIND);
  client_execute(client, "SELECT stalling");
  habit[0] = (Read){1, SQL_C_CHAR, ROOM}, habit_length = 1;
  read_rows(STALLS_AFTER_ROWS, 0);
  keeps_cancelling = true;
  pthread_t thread = start_on_small_stack(cancel_until_told, NULL);
  SQLRETURN result = SQLFetch(client.statement);
  show("stalled", result, &bound, sizeof bound);
  keeps_cancelling = false;
  pthread_join(thread, NULL);
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  client = client_open(arguments[1]);
  REQUIRE(SQL_HANDLE_DBC, client.connection, SQLAllocHandle(SQL_HANDLE_STMT, client.connection, &neighbour));
  state = (uint32_t)atoi(arguments[2]) + 1;
  for (int round = 0; round < atoi(arguments[3]); round++) play_round(round % 4 == 3 ? "SELECT failing" : "SELECT whole");
  cancel_stalled_fetch();
  client_close(client);
  return 0;
}
