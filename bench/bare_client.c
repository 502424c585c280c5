// The least that any client must do: the floor against which the driver is measured.
#include "table.h"
#include "thrift.h"
#include "work.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum { SUCCESS = 200, SUCCESS_WITH_REDIRECT = 400, PROTOCOL_VERSION = 2 };

typedef struct {
  int socket;
  uint64_t id;
  uint64_t statement_id;
} Session;

static void check_status(Reader status) {
  Reader code_field = find_field(status, 1), message_field = find_field(status, 2);
  const int code = get_integer(&code_field, 4);
  if (code == SUCCESS || code == SUCCESS_WITH_REDIRECT) return;
  const Reader message = message_field.at ? get_string(&message_field) : (Reader){status.at, status.at};
  fail("IoTDB answered %d: %.*s", code, (int)(message.end - message.at), message.at);
}

static Buffer begin_request(const char *method) {
  Buffer call = begin_call(method);
  put_field(&call, T_STRUCT, 1);
  return call;
}

static void end_request(Buffer *call) {
  put_integer(call, T_STOP, 1);
  end_call(call);
}

// For the methods whose result begins with a status.
static Reader request(const Session *session, Buffer *call) {
  end_request(call);
  const Reader result = exchange(session->socket, call);
  free(call->bytes);
  check_status(find_field(result, 1));
  return result;
}

static uint64_t integer_field(Reader result, int id, int size) {
  Reader field = find_field(result, id);
  return get_integer(&field, size);
}

static int open_socket(void) {
  struct addrinfo *address;
  const int problem =
      getaddrinfo(getenv("BENCH_HOST"), getenv("BENCH_PORT"), &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &address);
  if (problem) fail("BENCH_HOST and BENCH_PORT name no server: %s", gai_strerror(problem));
  const int descriptor = socket(address->ai_family, SOCK_STREAM, 0);
  if (connect(descriptor, address->ai_addr, address->ai_addrlen) != 0) fail("Cannot connect to the server: %m");
  freeaddrinfo(address);
  setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
  return descriptor;
}

static Session log_in(void) {
  const char *const configuration[] = {"version", "V_1_0", "sql_dialect", table.is_tree ? "tree" : "table", "db", table.database};
  const size_t count = table.is_tree ? 4 : 6;
  Session session = {.socket = open_socket()};
  Buffer call = begin_request("openSession");
  put_integer_field(&call, T_I32, 1, PROTOCOL_VERSION);
  put_string_field(&call, 2, "UTC");
  put_string_field(&call, 3, "root");
  put_string_field(&call, 4, "root");
  put_field(&call, T_MAP, 5);
  put_bytes(&call, (uint8_t[]){T_STRING, T_STRING}, 2);
  put_integer(&call, count / 2, 4);
  for (size_t i = 0; i < count; i++) put_string(&call, configuration[i]);
  session.id = integer_field(request(&session, &call), 3, 8);

  call = begin_call("requestStatementId");
  put_integer_field(&call, T_I64, 1, session.id);
  end_call(&call);
  Reader result = exchange(session.socket, &call);
  free(call.bytes);
  session.statement_id = get_integer(&result, 8);
  return session;
}

static long trip_rows(void) {
  const long rows = atol(setting("BENCH_TRIP_ROWS", "0"));
  return rows ? rows : table.block_rows;
}

static Reader execute(const Session *session, const char *sql) {
  Buffer call = begin_request("executeStatementV2");
  put_integer_field(&call, T_I64, 1, session->id);
  put_string_field(&call, 2, sql);
  put_integer_field(&call, T_I64, 3, session->statement_id);
  put_integer_field(&call, T_I32, 4, trip_rows());
  put_integer_field(&call, T_I64, 5, INT32_MAX);
  return request(session, &call);
}

static Reader fetch(const Session *session, uint64_t query_id) {
  Buffer call = begin_request("fetchResultsV2");
  put_integer_field(&call, T_I64, 1, session->id);
  put_string_field(&call, 2, "");
  put_integer_field(&call, T_I32, 3, trip_rows());
  put_integer_field(&call, T_I64, 4, query_id);
  put_integer_field(&call, T_BOOL, 5, true);
  put_integer_field(&call, T_I64, 7, session->statement_id);
  return request(session, &call);
}

// Reads only the head of each block.
static long count_rows(Reader blocks) {
  long rows = 0;
  take(&blocks, 1);
  for (uint64_t count = get_integer(&blocks, 4); count > 0; count--) {
    Reader block = get_string(&blocks);
    take(&block, get_integer(&block, 4));
    rows += get_integer(&block, 4);
  }
  return rows;
}

static long discard_result(const Session *session, long row_count) {
  char sql[200];
  select_rows(row_count, sql);
  Reader reply = execute(session, sql);
  const uint64_t query_id = integer_field(reply, 2, 8);
  long rows = count_rows(find_field(reply, 13));
  for (bool has_more = integer_field(reply, 14, 1); has_more; has_more = integer_field(reply, 7, 1)) {
    reply = fetch(session, query_id);
    rows += count_rows(find_field(reply, 6));
  }
  return rows;
}

Outcome discard_replies(long row_count) {
  const Session session = log_in();
  start_measuring();
  const long rows = discard_result(&session, row_count);
  stop_measuring();
  return (Outcome){.rows = rows};
}

Outcome request_one_row(long count) {
  const Session session = log_in();
  long rows = 0;
  start_measuring();
  for (long i = 0; i < count; i++) rows += discard_result(&session, 1);
  stop_measuring();
  return (Outcome){.rows = rows};
}

Outcome log_in_bare(long count) {
  for (long i = 0; i < count; i++) {
    start_measuring();
    const Session session = log_in();
    stop_measuring();
    Buffer call = begin_request("closeSession");
    put_integer_field(&call, T_I64, 1, session.id);
    end_request(&call);
    check_status(exchange(session.socket, &call));
    free(call.bytes);
    close(session.socket);
  }
  return (Outcome){.rows = count};
}

// Of all the rows that are written, those from `first` on. With a total of 0 they go in the order of their numbers.
typedef struct {
  long first, count, total;
} Span;

static void put_columns(Buffer *call, int id, Span rows, int first, int end) {
  put_field(call, T_STRING, id);
  const size_t place = begin_sized(call);
  for (int column = first; column < end; column++) {
    for (long n = rows.first; n < rows.first + rows.count; n++) {
      char cell[MAX_CELL_BYTES];
      uint64_t value = 0;
      const size_t size = make_cell(rows.total ? row_to_write(n, rows.total) : n, column, cell);
      if (table.columns[column].type == STRING) {
        put_string(call, cell);
      } else {
        memcpy(&value, cell, size);
        put_integer(call, value, size);
      }
    }
  }
  end_sized(call, place);
}

static Buffer encode_tablet(const Session *session, Span rows) {
  const int count = table.column_count;
  Buffer call = begin_request("insertTablet");
  put_integer_field(&call, T_I64, 1, session->id);
  put_string_field(&call, 2, table.name);
  put_list_field(&call, 3, T_STRING, count - 1);
  for (int i = 1; i < count; i++) put_string(&call, table.columns[i].name);
  put_columns(&call, 4, rows, 1, count);
  put_columns(&call, 5, rows, 0, 1);
  put_list_field(&call, 6, T_I32, count - 1);
  for (int i = 1; i < count; i++) put_integer(&call, table.columns[i].type, 4);
  put_integer_field(&call, T_I32, 7, rows.count);
  put_integer_field(&call, T_BOOL, 8, table.is_tree);
  if (!table.is_tree) {
    put_integer_field(&call, T_BOOL, 9, true);
    put_list_field(&call, 10, T_BYTE, count - 1);
    for (int i = 1; i < count; i++) put_integer(&call, table.columns[i].category, 1);
  }
  end_request(&call);
  return call;
}

static void run_on_database(const Session *session, const char *command) {
  char sql[100];
  snprintf(sql, sizeof sql, "%s %s", command, table.database);
  execute(session, sql);
}

Outcome drop_database(long row_count) {
  const Session session = log_in();
  run_on_database(&session, table.is_tree ? "DROP DATABASE" : "DROP DATABASE IF EXISTS");
  return (Outcome){.rows = row_count};
}

// The tablet creates the table.
void renew_table(void) {
  const Session session = log_in();
  // The tree model has no IF EXISTS, and an error would end this program.
  if (table.is_tree) {
    Buffer first = encode_tablet(&session, (Span){0, 1, 0});
    check_status(exchange(session.socket, &first));
  }
  drop_database(0);
  run_on_database(&session, "CREATE DATABASE");
  Buffer tablet = encode_tablet(&session, (Span){0, 1, table.device_count});
  check_status(exchange(session.socket, &tablet));
}

Outcome send_tablets(long row_count) {
  if (row_count % table.block_rows != 0) fail("The number of rows must be a multiple of %ld", table.block_rows);
  const Session session = log_in();
  const long tablet_count = row_count / table.block_rows;
  Buffer *tablets = reallocate(NULL, tablet_count * sizeof *tablets);
  for (long i = 0; i < tablet_count; i++)
    tablets[i] = encode_tablet(&session, (Span){i * table.block_rows, table.block_rows, row_count});
  renew_table();

  start_measuring();
  for (long i = 0; i < tablet_count; i++) check_status(exchange(session.socket, &tablets[i]));
  stop_measuring();
  if (*setting("BENCH_FLUSH", "")) execute(&session, "FLUSH");
  return (Outcome){.rows = row_count};
}

Outcome send_rows(long row_count) {
  const Session session = log_in();
  Buffer *tablets = reallocate(NULL, row_count * sizeof *tablets);
  for (long n = 0; n < row_count; n++) tablets[n] = encode_tablet(&session, (Span){n, 1, 0});
  renew_table();
  start_measuring();
  for (long n = 0; n < row_count; n++) check_status(exchange(session.socket, &tablets[n]));
  stop_measuring();
  return (Outcome){.rows = row_count};
}
