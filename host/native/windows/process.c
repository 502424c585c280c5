// Threads, events, libraries and error texts.
#include <stdlib.h>

#include "wide_text.h"

// wasmtime's compiler needs that much, and a 32-bit process is short of addresses.
#define THREAD_STACK_BYTES (sizeof(void *) == 8 ? 8 << 20 : 1 << 20)
#define LONGEST_PATH_UNITS 32768

bool fail_with_system_error(Failure *failure, int32_t code, int error) {
  wchar_t words[160];
  DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
  DWORD units = FormatMessageW(flags, NULL, (DWORD)error, 0, words, ARRAYSIZE(words), NULL);
  while (units && (words[units - 1] <= L' ' || words[units - 1] == L'.')) units--;
  words[units] = 0;
  Buffer text = {0};
  append_as_utf8(&text, words);
  if (text.size)
    fail(failure, code, "%s", text.data);
  else
    fail(failure, code, "Windows error %d", error);
  buffer_free(&text);
  return false;
}

static bool fail_with_last_error(Failure *failure) {
  return fail_with_system_error(failure, HOST_FAILED, (int)GetLastError());
}

bool event_open(Event *event, Failure *failure) {
  *event = CreateEventW(NULL, FALSE, FALSE, NULL);
  return *event || fail_with_last_error(failure);
}

void event_close(Event event) {
  CloseHandle(event);
}

void event_raise(Event event) {
  SetEvent(event);
}

void event_wait_either(Event first, Event second, int32_t timeout_ms) {
  HANDLE events[] = {first, second};
  WaitForMultipleObjects(second ? 2 : 1, events, FALSE, timeout_ms < 0 ? INFINITE : (DWORD)timeout_ms);
}

typedef struct {
  void (*body)(void *);
  void *argument;
} Task;

static DWORD WINAPI run_task(void *argument) {
  Task task = *(Task *)argument;
  free(argument);
  task.body(task.argument);
  return 0;
}

bool thread_start(void (*body)(void *), void *argument, Failure *failure) {
  Task *task = malloc(sizeof *task);
  if (!task) return fail_with_system_error(failure, HOST_FAILED, ERROR_OUTOFMEMORY);
  *task = (Task){body, argument};
  HANDLE thread = CreateThread(NULL, THREAD_STACK_BYTES, run_task, task, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
  if (!thread) {
    fail_with_last_error(failure);
    free(task);
    return false;
  }
  CloseHandle(thread);
  return true;
}

void thread_sleep(int32_t duration_ms) {
  Sleep((DWORD)duration_ms);
}

// Windows does not fork.
void call_around_fork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void)) {
  (void)before, (void)in_parent, (void)in_child;
}

void environment_read(const char *name, char *value, size_t capacity) {
  DWORD size = GetEnvironmentVariableA(name, value, (DWORD)capacity);
  if (size == 0 || size >= capacity) lstrcpynA(value, size ? "..." : "", (int)capacity);
}

static HMODULE pin_own_module(void) {
  static const wchar_t anchor;
  HMODULE self = NULL;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, &anchor, &self);
  return self;
}

void library_stay_loaded(void) {
  pin_own_module();
}

static bool append_own_folder(Buffer *path) {
  HMODULE self = pin_own_module();
  if (!self) return false;
  wchar_t *file = malloc(LONGEST_PATH_UNITS * sizeof *file);
  wchar_t *last_slash = file && GetModuleFileNameW(self, file, LONGEST_PATH_UNITS) ? wcsrchr(file, L'\\') : NULL;
  if (last_slash) {
    *last_slash = 0;
    append_wide(path, file);
  }
  free(file);
  return last_slash != NULL;
}

static HMODULE load_quietly(const wchar_t *path, Failure *failure) {
  // A damaged library must not open a message box in a service.
  DWORD mode;
  SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode);
  HMODULE library = LoadLibraryExW(path, NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
  if (!library) {
    Failure cause;
    fail_with_last_error(&cause);
    fail(failure, HOST_FAILED, "Cannot load wasmtime.dll from the driver's folder: %s", cause.text);
  }
  SetThreadErrorMode(mode, NULL);
  return library;
}

void *library_open_wasmtime(Failure *failure) {
  Buffer path = {0};
  HMODULE library = NULL;
  bool has_folder = append_own_folder(&path);
  append_wide(&path, L"\\wasmtime.dll");
  if (has_folder && wide_text(&path))
    library = load_quietly(wide_text(&path), failure);
  else
    fail(failure, HOST_FAILED, "Cannot tell which folder holds the driver");
  buffer_free(&path);
  return library;
}

AnyFunction library_function(void *library, const char *name) {
  return (AnyFunction)GetProcAddress(library, name);
}
