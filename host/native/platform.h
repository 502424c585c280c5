// What posix/ and windows/ each provide, apart from the network. All text is UTF-8.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "boundary.h"
#include "buffer.h"
#include "failure.h"
#include "primitives.h"

// An Event stays raised until a wait sees it.
bool event_open(Event *event, Failure *failure);
void event_close(Event event);
void event_raise(Event event);
// Returns when either is raised or the time is up, and sometimes sooner.
void event_wait_either(Event first, Event second, int32_t timeout_ms);

// Starts a detached thread with a roomy stack, to which none of the application's signals go.
bool thread_start(void (*body)(void *), void *argument, Failure *failure);
void thread_sleep(int32_t duration_ms);
void call_around_fork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void));

// Zeroed memory that may move as it grows, up to `limit`. `start` is null at first. Null if there is none, and the old then
// stays.
uint8_t *pages_grow(uint8_t *start, size_t size, size_t new_size, size_t limit);
void pages_free(uint8_t *start, size_t size);

// Empty if it is not set, and cut if it does not fit.
void environment_read(const char *name, char *value, size_t capacity);

// A driver manager unloads a driver with its last connection, which would strand the engine and the driver's threads.
void library_stay_loaded(void);
// Loads wasmtime from the folder that holds this code, for good.
void *library_open_wasmtime(Failure *failure);
typedef void (*AnyFunction)(void);
AnyFunction library_function(void *library, const char *name);

int64_t clock_epoch_ms(void);
int64_t clock_monotonic_ms(void);
bool zone_name(Buffer *name);
int32_t zone_offset_seconds(void);

// Appends key, zero byte, value, zero byte for each value. False if there is no such data source, or it cannot be read.
bool data_source_read(const char *name, Buffer *values, Failure *failure);
// As the import file_read.
int32_t file_read(const char *path, uint8_t *out, int32_t capacity, Failure *failure);
void log_file_append(const char *path, const void *text, size_t size, int64_t rotate_at_bytes);
