#include <string.h>

#include "platform.h"

uint8_t *pages_grow(uint8_t *start, size_t size, size_t new_size, size_t limit) {
#ifdef _WIN64
  (void)size;
  uint8_t *reserved = start ? start : VirtualAlloc(NULL, limit, MEM_RESERVE, PAGE_NOACCESS);
  uint8_t *grown = reserved ? VirtualAlloc(reserved, new_size, MEM_COMMIT, PAGE_READWRITE) : NULL;
  if (reserved && !start && !grown) pages_free(reserved, limit);
#else
  // A 32-bit process has no addresses to spare.
  (void)limit;
  uint8_t *grown = VirtualAlloc(NULL, new_size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  if (grown && start) {
    memcpy(grown, start, size);
    pages_free(start, size);
  }
#endif
  return grown;
}

void pages_free(uint8_t *start, size_t size) {
  (void)size;
  VirtualFree(start, 0, MEM_RELEASE);
}
