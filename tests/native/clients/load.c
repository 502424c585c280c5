// load CONNECTION_STRING WORK COUNT [LIBRARY]: warms up, does COUNT of WORK, and prints the process's usage before and after.
#include <stdatomic.h>

#include "numbers.h"
#include "usage.h"

#ifdef _WIN32
#define library_open(path) LoadLibraryA(path)
#define library_find(library, name) (void *)GetProcAddress(library, name)
#define library_close(library) FreeLibrary(library)
// MinGW's pthreads keep an event from the first time that two threads meet in them, which would pass for a leak.
typedef HANDLE Thread;
#define thread_start(body, argument)                                                                                             \
  CreateThread(NULL, SMALL_STACK_BYTES, (void *)body, argument, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL)
#define thread_join(thread) (WaitForSingleObject(thread, INFINITE), CloseHandle(thread))
#else
#include <dlfcn.h>
#define library_open(path) dlopen(path, RTLD_NOW)
#define library_find dlsym
#define library_close dlclose
typedef pthread_t Thread;
#define thread_start start_on_small_stack
#define thread_join(thread) pthread_join(thread, NULL)
#endif

enum { THREADS = 32, WARM_UP = THREADS };

static const char *request, *library_path;
static atomic_int offsets, answers;
static Client common;
static int rounds;

static void check(Client client, int rows) {
  numbers_check(client, offsets += 7, rows);
  answers++;
}

static void print_usage(const char *label, Usage usage) {
  printf("%s %ld %ld %ld %ld\n", label, usage.resident_kib, usage.reserved_kib, usage.files, usage.threads);
}

static void cycles(int count) {
  for (int i = 0; i < count; i++) {
    Client client = client_open(request);
    check(client, 3);
    client_close(client);
  }
}

static void *use_common_connection(void *rows) {
  for (int round = 0; round < rounds; round++) {
    Client client = common;
    client_add_statement(&client);
    check(client, (int)(intptr_t)rows);
    REQUIRE(SQL_HANDLE_STMT, client.statement, SQLFreeHandle(SQL_HANDLE_STMT, client.statement));
  }
  return NULL;
}

static void *use_own_connections(void *rows) {
  for (int round = 0; round < rounds; round++) {
    Client client = client_open(request);
    check(client, (int)(intptr_t)rows);
    client_close(client);
  }
  return NULL;
}

static void run_threads(void *(*body)(void *), int count, intptr_t rows) {
  Thread threads[THREADS];
  common = client_open(request);
  for (int left = count; left > 0; left -= THREADS) {
    int wave = left < THREADS ? left : THREADS;
    for (int i = 0; i < wave; i++) threads[i] = thread_start(body, (void *)rows);
    for (int i = 0; i < wave; i++) thread_join(threads[i]);
  }
  client_close(common);
}

static void shared(int count) {
  rounds = (count + THREADS - 1) / THREADS;
  run_threads(use_common_connection, THREADS, ALL_NUMBERS);
}

static void separate(int count) {
  rounds = (count + THREADS - 1) / THREADS;
  run_threads(use_own_connections, THREADS, ALL_NUMBERS);
}

static void brief(int count) {
  rounds = 1;
  run_threads(use_common_connection, count, 1);
}

static void crowd(int count) {
  Client *clients = calloc((size_t)count, sizeof *clients);
  for (int i = 0; i < count; i++) numbers_ask(clients[i] = client_open(request), i, 3);
  print_usage("peak", usage_now());
  for (int i = 0; i < count; i++, answers++) numbers_finish(clients[i], i, i + 3);
  for (int i = 0; i < count; i++) client_close(clients[i]);
  free(clients);
}

#define DIRECTLY(function, ...)                                                                                                  \
  if (((__typeof__(function) *)library_find(library, #function))(__VA_ARGS__) != SQL_SUCCESS) exit(5)

// A driver manager may never unload a driver, so this does without one.
static void loads(int count) {
  for (int i = 0; i < count; i++) {
    void *library = library_open(library_path);
    if (!library) exit(5);
    Client client;
    char sql[128];
    SQLINTEGER value;
    snprintf(sql, sizeof sql, NUMBERS_SQL, i, 1);
    DIRECTLY(SQLAllocHandle, SQL_HANDLE_ENV, NULL, &client.environment);
    DIRECTLY(SQLSetEnvAttr, client.environment, SQL_ATTR_ODBC_VERSION, (SQLPOINTER)SQL_OV_ODBC3, 0);
    DIRECTLY(SQLAllocHandle, SQL_HANDLE_DBC, client.environment, &client.connection);
    DIRECTLY(SQLDriverConnect, client.connection, NULL, (SQLCHAR *)request, SQL_NTS, NULL, 0, NULL, SQL_DRIVER_NOPROMPT);
    DIRECTLY(SQLAllocHandle, SQL_HANDLE_STMT, client.connection, &client.statement);
    DIRECTLY(SQLExecDirect, client.statement, (SQLCHAR *)sql, SQL_NTS);
    DIRECTLY(SQLFetch, client.statement);
    DIRECTLY(SQLGetData, client.statement, 1, SQL_C_SLONG, &value, sizeof value, NULL);
    DIRECTLY(SQLDisconnect, client.connection);
    DIRECTLY(SQLFreeHandle, SQL_HANDLE_DBC, client.connection);
    DIRECTLY(SQLFreeHandle, SQL_HANDLE_ENV, client.environment);
    library_close(library);
    answers += value == i;
  }
}

static const struct {
  const char *name;
  void (*run)(int count);
} WORKS[] = {{"cycles", cycles}, {"shared", shared}, {"separate", separate},
             {"brief", brief},   {"crowd", crowd},   {"loads", loads}};

int main(int count, char **arguments) {
  if (count < 4) return 2;
  request = arguments[1];
  library_path = arguments[4];
#ifndef _WIN32
  // Each arena reserves 64 MiB, and their number would depend on the machine's cores and on chance.
  mallopt(M_ARENA_MAX, 4);
#endif
  long threads = usage_now().threads;
  for (size_t i = 0; i < sizeof WORKS / sizeof *WORKS; i++) {
    if (strcmp(WORKS[i].name, arguments[2]) != 0) continue;
    // The host keeps a small record for each instance that it has had at once, so only a second crowd can show a leak.
    WORKS[i].run(WORKS[i].run == crowd ? atoi(arguments[3]) : WARM_UP);
    answers = 0;
    print_usage("before", usage_once_settled(threads));
    WORKS[i].run(atoi(arguments[3]));
    print_usage("after", usage_once_settled(threads));
    printf("answers %d\n", answers);
    return 0;
  }
  return 2;
}
