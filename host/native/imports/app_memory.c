// Moves bytes between the core's memory and the application's.
#include "imports.h"

typedef struct {
  uint64_t address;
  uint32_t source, size, count, stride;
} CopyEntry;

_Static_assert(sizeof(CopyEntry) == COPY_ENTRY_BYTES, "An entry must match the boundary's layout");

#define ALWAYS_INLINE static inline __attribute__((always_inline))

ALWAYS_INLINE void copy_each(uint8_t *to, size_t to_stride, const uint8_t *from, size_t from_stride, size_t size, size_t count) {
  for (; count; count--, to += to_stride, from += from_stride) memcpy(to, from, size);
}

// A constant size turns memcpy into one move.
ALWAYS_INLINE void copy_pieces(uint8_t *to, size_t to_stride, const uint8_t *from, size_t from_stride, size_t size,
                               size_t count) {
  if (count > 1 && to_stride == from_stride)
    memcpy(to, from, size * count);
  else if (size == 8)
    copy_each(to, to_stride, from, from_stride, 8, count);
  else if (size == 16)
    copy_each(to, to_stride, from, from_stride, 16, count);
  else if (size == 32)
    copy_each(to, to_stride, from, from_stride, 32, count);
  else if (size == 4)
    copy_each(to, to_stride, from, from_stride, 4, count);
  else if (size == 2)
    copy_each(to, to_stride, from, from_stride, 2, count);
  else if (size == 1)
    copy_each(to, to_stride, from, from_stride, 1, count);
  else
    copy_each(to, to_stride, from, from_stride, size, count);
}

static bool refuse_null(Instance *instance) {
  return fail(&instance->fault, HOST_FAILED, "The core named a null address in the application");
}

bool copy_list_run(Instance *instance) {
  uint8_t *list = instance->copy_list;
  uint64_t list_bytes = COPY_LIST_HEADER_BYTES + (uint64_t)load_u32(list) * COPY_ENTRY_BYTES;
  if (!instance_holds(instance, (uint32_t)(list - instance->memory), list_bytes)) return false;
  for (const uint8_t *next = list + COPY_LIST_HEADER_BYTES; next < list + list_bytes; next += COPY_ENTRY_BYTES) {
    CopyEntry entry;
    memcpy(&entry, next, sizeof entry);
    uint64_t total_bytes = (uint64_t)entry.size * entry.count;
    if (!total_bytes) continue;
    if (!instance_holds(instance, entry.source, total_bytes)) return false;
    if (!entry.address) return refuse_null(instance);
    copy_pieces((uint8_t *)(uintptr_t)entry.address, entry.stride, instance->memory + entry.source, entry.size, entry.size,
                entry.count);
  }
  memset(list, 0, sizeof(uint32_t));
  return true;
}

bool import_app_flush(Instance *instance) {
  return !instance->copy_list || copy_list_run(instance);
}

bool import_app_read(Instance *instance, const uint8_t *from, uint8_t *out, int32_t size, int32_t count, int32_t stride) {
  if (!size || !count) return true;
  if (!from) return refuse_null(instance);
  copy_pieces(out, (size_t)size, from, (uint32_t)stride, (size_t)size, (size_t)count);
  return true;
}

int32_t import_app_measure(Instance *instance, const uint8_t *text, int32_t unit_bytes, int32_t max_units) {
  (void)instance;
  if (!text || max_units <= 0) return 0;
  if (unit_bytes == 1) return (int32_t)strnlen((const char *)text, (size_t)max_units);
  int32_t units = 0;
  for (; units < max_units && (text[0] | text[1]); text += 2) units++;
  return units;
}
