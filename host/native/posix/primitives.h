#pragma once

#include <netdb.h>
#include <pthread.h>
#include <stdbool.h>

#define BASELINE_TARGET "x86_64-unknown-linux-gnu"
// Registering it would slow down every C++ exception in the application, and traps do not use it.
#define NEEDS_UNWIND_INFO false

#define DRIVER_FILE "libapache_iotdb_odbc.so"

typedef int Event;
#define NO_EVENT (-1)

typedef struct addrinfo Address;
typedef struct {
  int descriptor;
} Tcp;

typedef pthread_mutex_t Lock;
#define LOCK_INITIALIZER PTHREAD_MUTEX_INITIALIZER

static inline void lock_acquire(Lock *lock) {
  pthread_mutex_lock(lock);
}

static inline bool lock_try_acquire(Lock *lock) {
  return pthread_mutex_trylock(lock) == 0;
}

static inline void lock_release(Lock *lock) {
  pthread_mutex_unlock(lock);
}

// A pointer that each thread has for itself.
typedef pthread_key_t ThreadSlot;

static inline bool thread_slot_open(ThreadSlot *slot) {
  return pthread_key_create(slot, NULL) == 0;
}

static inline void *thread_slot_get(ThreadSlot slot) {
  return pthread_getspecific(slot);
}

static inline bool thread_slot_set(ThreadSlot slot, void *value) {
  return pthread_setspecific(slot, value) == 0;
}
