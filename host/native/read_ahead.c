// docs/reference/embedding.md describes the table. Its offsets are checked like any others that the core gives.
#include "read_ahead.h"

#include "instance_table.h"

typedef struct {
  int32_t handle;
  uint32_t row, row_count, last_column, was_used, barred_rows, slots, column_count, bound_count;
} Table;

typedef struct {
  uint64_t bound_value, bound_length;
  int32_t type;
  uint32_t values, stride, lengths, terminator_bytes, needs_room, was_used, unused;
} Slot;

_Static_assert(sizeof(Table) == AHEAD_TABLE_BYTES && sizeof(Slot) == AHEAD_SLOT_BYTES, "They must match the boundary's layout");

#define NO_BYTES (-1)
#define ALWAYS_INLINE static inline __attribute__((always_inline))

ALWAYS_INLINE void *locate(Instance *instance, uint64_t offset, uint64_t size) {
  bool is_inside = offset + size <= instance->known_memory_bytes || instance_holds_after_growth(instance, offset + size);
  return __builtin_expect(is_inside, 1) ? instance->memory + offset : NULL;
}

// Two overlapping moves take any short size without a call.
ALWAYS_INLINE void copy_short(uint8_t *to, const uint8_t *from, size_t size) {
  if (size > 32) {
    memcpy(to, from, size);
  } else if (size >= 16) {
    memcpy(to, from, 16), memcpy(to + size - 16, from + size - 16, 16);
  } else if (size >= 8) {
    memcpy(to, from, 8), memcpy(to + size - 8, from + size - 8, 8);
  } else if (size >= 4) {
    memcpy(to, from, 4), memcpy(to + size - 4, from + size - 4, 4);
  } else if (size) {
    to[0] = from[0], to[size / 2] = from[size / 2], to[size - 1] = from[size - 1];
  }
}

ALWAYS_INLINE bool deliver(Instance *instance, const Slot *slot, uint32_t row, void *value, SQLLEN room, void *length) {
  const void *stored = locate(instance, slot->lengths + (uint64_t)row * sizeof(SQLLEN), sizeof(SQLLEN));
  SQLLEN bytes;
  if (!stored) return false;
  memcpy(&bytes, stored, sizeof bytes);
  if (bytes < NO_BYTES || bytes > UINT16_MAX) return false;
  uint64_t size = bytes == NO_BYTES ? 0 : (uint64_t)bytes + slot->terminator_bytes;
  const uint8_t *source = locate(instance, slot->values + (uint64_t)row * slot->stride, size);
  if (!source || (slot->needs_room && room < (int64_t)size)) return false;
  copy_short(value, source, (size_t)size);
  if (length) memcpy(length, &bytes, sizeof bytes);
  return true;
}

// With the lock held.
ALWAYS_INLINE Table *table_for(Instance *instance, int32_t handle) {
  if (!instance->core || !instance->ahead_table || interrupt_is_pending(&instance->interrupt)) return NULL;
  Table *table = (Table *)(instance->memory + instance->ahead_table);
  return table->handle == handle ? table : NULL;
}

ALWAYS_INLINE bool fetch(Instance *instance, Table *table) {
  uint32_t row = table->row + 1;
  if (row >= table->row_count) return false;
  const uint8_t *is_barred = locate(instance, (uint64_t)table->barred_rows + row, 1);
  uint64_t first = table->slots + (uint64_t)table->column_count * sizeof(Slot);
  const Slot *slot = locate(instance, first, (uint64_t)table->bound_count * sizeof(Slot));
  if (!is_barred || *is_barred || !slot) return false;
  for (const Slot *end = slot + table->bound_count; slot < end; slot++)
    if (!deliver(instance, slot, row, (void *)(uintptr_t)slot->bound_value, INT32_MAX, (void *)(uintptr_t)slot->bound_length))
      return false;
  table->row = row;
  table->last_column = 0;
  table->was_used = true;
  return true;
}

bool read_ahead_fetch(int32_t handle) {
  Instance *instance = instance_table_find(handle);
  if (!instance) return false;
  lock_acquire(&instance->lock);
  Table *table = table_for(instance, handle);
  bool is_answered = table && fetch(instance, table);
  lock_release(&instance->lock);
  return is_answered;
}

bool read_ahead_cell(int32_t handle, uint32_t column, int32_t type, void *value, SQLLEN capacity, SQLLEN *length) {
  Instance *instance = instance_table_find(handle);
  if (!instance || !value || !length) return false;
  lock_acquire(&instance->lock);
  Table *table = table_for(instance, handle);
  bool is_listed = table && column - 1 < table->column_count && column != table->last_column;
  Slot *slot = is_listed ? locate(instance, table->slots + (uint64_t)(column - 1) * sizeof(Slot), sizeof(Slot)) : NULL;
  bool is_answered = slot && slot->values && slot->type == type && deliver(instance, slot, table->row, value, capacity, length);
  if (is_answered) {
    table->last_column = column;
    table->was_used = slot->was_used = true;
  }
  lock_release(&instance->lock);
  return is_answered;
}
