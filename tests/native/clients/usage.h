// What the process holds.
#pragma once

#include "client.h"

#include <unistd.h>

typedef struct {
  long resident_kib, reserved_kib, files, threads;
} Usage;

#ifdef _WIN32
#include <psapi.h>
#include <tlhelp32.h>

static inline Usage usage_now(void) {
  Usage usage = {0};
  PROCESS_MEMORY_COUNTERS counters;
  if (!K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters)) abort();
  usage.resident_kib = (long)(counters.WorkingSetSize >> 10);
  MEMORY_BASIC_INFORMATION region;
  for (char *at = NULL; VirtualQuery(at, &region, sizeof region); at += region.RegionSize)
    if (region.State != MEM_FREE) usage.reserved_kib += (long)(region.RegionSize >> 10);
  // Wine's GetProcessHandleCount always gives 0.
  DWORD flags;
  for (uintptr_t handle = 4; handle < 16384; handle += 4) usage.files += GetHandleInformation((HANDLE)handle, &flags) != 0;
  HANDLE snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
  THREADENTRY32 thread = {.dwSize = sizeof thread};
  for (BOOL found = Thread32First(snapshot, &thread); found; found = Thread32Next(snapshot, &thread))
    usage.threads += thread.th32OwnerProcessID == GetCurrentProcessId();
  CloseHandle(snapshot);
  return usage;
}
#else
#include <dirent.h>
#include <malloc.h>
#include <sys/mman.h>

static inline long count_entries(const char *path) {
  long count = 0;
  DIR *folder = opendir(path);
  for (struct dirent *entry; (entry = readdir(folder));) count += entry->d_name[0] != '.';
  closedir(folder);
  return count;
}

#ifdef __aarch64__
// Under qemu, statm counts the emulator's memory too, which grows with each thread. The list of mappings is the program's alone.
static inline void count_pages(long *reserved, long *resident) {
  FILE *maps = fopen("/proc/self/maps", "r");
  *reserved = *resident = 0;
  unsigned char is_resident;
  for (unsigned long start, end; fscanf(maps, "%lx-%lx %*[^\n]", &start, &end) == 2;)
    for (; start < end; start += 4096, ++*reserved) *resident += !mincore((void *)start, 4096, &is_resident) && (is_resident & 1);
  fclose(maps);
}
#else
static inline void count_pages(long *reserved, long *resident) {
  FILE *sizes = fopen("/proc/self/statm", "r");
  if (fscanf(sizes, "%ld %ld", reserved, resident) != 2) abort();
  fclose(sizes);
}
#endif

static inline Usage usage_now(void) {
  // Or what the C library keeps of freed memory would count.
  malloc_trim(0);
  long reserved_pages, resident_pages;
  count_pages(&reserved_pages, &resident_pages);
  // Listing the descriptors takes one.
  return (Usage){resident_pages * 4, reserved_pages * 4, count_entries("/proc/self/fd") - 1, count_entries("/proc/self/task")};
}
#endif

// A thread that has done its work stays listed for a moment.
static inline Usage usage_once_settled(long threads) {
  Usage usage = usage_now();
  for (int tries = 0; tries < 100 && usage.threads > threads; tries++) {
    usleep(50000);
    usage = usage_now();
  }
  return usage;
}
