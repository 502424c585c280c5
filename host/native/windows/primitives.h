#pragma once

#include <stdbool.h>
#include <winsock2.h>
#include <ws2tcpip.h>
#include <windows.h>

#define BASELINE_TARGET "x86_64-pc-windows-msvc"
// Windows demands it of all code.
#define NEEDS_UNWIND_INFO true

#define DRIVER_FILE "apache_iotdb_odbc.dll"

typedef HANDLE Event;
#define NO_EVENT NULL

typedef ADDRINFOW Address;
typedef struct {
  SOCKET socket;
  WSAEVENT activity;
  bool has_connect_result;
  int connect_error;
} Tcp;

typedef SRWLOCK Lock;
#define LOCK_INITIALIZER SRWLOCK_INIT

static inline void lock_acquire(Lock *lock) {
  AcquireSRWLockExclusive(lock);
}

static inline bool lock_try_acquire(Lock *lock) {
  return TryAcquireSRWLockExclusive(lock);
}

static inline void lock_release(Lock *lock) {
  ReleaseSRWLockExclusive(lock);
}

// A pointer that each thread has for itself. MinGW's _Thread_local would end the process if memory ran out.
typedef DWORD ThreadSlot;

static inline bool thread_slot_open(ThreadSlot *slot) {
  return (*slot = TlsAlloc()) != TLS_OUT_OF_INDEXES;
}

static inline void *thread_slot_get(ThreadSlot slot) {
  return TlsGetValue(slot);
}

static inline bool thread_slot_set(ThreadSlot slot, void *value) {
  return TlsSetValue(slot, value);
}
