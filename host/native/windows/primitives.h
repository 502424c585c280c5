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
