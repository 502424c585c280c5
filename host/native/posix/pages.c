#include <sys/mman.h>

#include "platform.h"

uint8_t *pages_grow(uint8_t *start, size_t size, size_t new_size, size_t limit) {
  (void)limit;
  void *grown = start ? mremap(start, size, new_size, MREMAP_MAYMOVE)
                      : mmap(NULL, new_size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return grown == MAP_FAILED ? NULL : grown;
}

void pages_free(uint8_t *start, size_t size) {
  munmap(start, size);
}
