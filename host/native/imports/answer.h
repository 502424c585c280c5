// How an import hands its result to the core.
#pragma once

#include "instance.h"

static inline int32_t answer(const void *data, size_t size, uint8_t *out, int32_t capacity) {
  if (size && size <= (size_t)capacity) memcpy(out, data, size);
  return (int32_t)size;
}

static inline int32_t answer_and_free(Instance *instance, bool found, Buffer *buffer, uint8_t *out, int32_t capacity) {
  if (found && (buffer->incomplete || buffer->size > INT32_MAX))
    found = fail(&instance->import_failure, HOST_FAILED, "Out of memory");
  int32_t result = found ? answer(buffer->data, buffer->size, out, capacity) : instance->import_failure.code;
  buffer_free(buffer);
  return result;
}
