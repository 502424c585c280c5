// Threads, events, libraries and error texts.
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "platform.h"

#define THREAD_STACK_BYTES (8 << 20)

bool fail_with_system_error(Failure *failure, int32_t code, int error) {
  // The application's locale may not be UTF-8.
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain) return fail(failure, code, "System error %d", error);
  fail(failure, code, "%s", strerror_l(error, plain));
  freelocale(plain);
  return false;
}

bool event_open(Event *event, Failure *failure) {
  *event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  return *event != NO_EVENT || fail_with_system_error(failure, HOST_FAILED, errno);
}

void event_close(Event event) {
  close(event);
}

void event_raise(Event event) {
  eventfd_write(event, 1);
}

void event_wait_either(Event first, Event second, int32_t timeout_ms) {
  struct pollfd watched[] = {{first, POLLIN, 0}, {second, POLLIN, 0}};
  eventfd_t count;
  if (poll(watched, 2, timeout_ms) <= 0) return;
  for (int i = 0; i < 2; i++)
    if (watched[i].revents) eventfd_read(watched[i].fd, &count);
}

typedef struct {
  void (*body)(void *);
  void *argument;
} Task;

static void *run_task(void *argument) {
  Task task = *(Task *)argument;
  free(argument);
  task.body(task.argument);
  return NULL;
}

bool thread_start(void (*body)(void *), void *argument, Failure *failure) {
  Task *task = malloc(sizeof *task);
  if (!task) return fail_with_system_error(failure, HOST_FAILED, ENOMEM);
  *task = (Task){body, argument};

  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pthread_t thread;
  int error = pthread_create(&thread, &attributes, run_task, task);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  pthread_attr_destroy(&attributes);
  if (!error) return true;
  free(task);
  return fail_with_system_error(failure, HOST_FAILED, error);
}

void thread_sleep(int32_t duration_ms) {
  poll(NULL, 0, duration_ms);
}

void call_around_fork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void)) {
  pthread_atfork(before, in_parent, in_child);
}

static char own_path[PATH_MAX];

// At load time, because the library may have been named relative to a working folder that changes afterwards.
__attribute__((constructor)) static void find_own_path(void) {
  Dl_info info;
  if (!dladdr(own_path, &info) || !realpath(info.dli_fname, own_path)) own_path[0] = 0;
}

void environment_read(const char *name, char *value, size_t capacity) {
  const char *found = getenv(name);
  snprintf(value, capacity, "%s", found ? found : "");
}

// The linker's -z nodelete sees to it.
void library_stay_loaded(void) {
}

void *library_open_wasmtime(Failure *failure) {
  const char *last_slash = strrchr(own_path, '/');
  Buffer path = {0};
  if (last_slash) buffer_append(&path, own_path, (size_t)(last_slash - own_path));
  buffer_append_text(&path, "/libwasmtime.so");
  void *library = NULL;
  if (!last_slash || path.incomplete)
    fail(failure, HOST_FAILED, "Cannot tell which folder holds the driver");
  else if (!(library = dlopen(path.data, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE)))
    fail(failure, HOST_FAILED, "%s", dlerror());
  buffer_free(&path);
  return library;
}

AnyFunction library_function(void *library, const char *name) {
  return (AnyFunction)dlsym(library, name);
}
