#include "buffer.h"

#include <stdlib.h>
#include <string.h>

void buffer_append(Buffer *buffer, const void *data, size_t size) {
  char *grown = realloc(buffer->data, buffer->size + size + 1);
  if (!grown) {
    buffer->incomplete = true;
    return;
  }
  memcpy(grown + buffer->size, data, size);
  buffer->data = grown;
  buffer->size += size;
  grown[buffer->size] = 0;
}

void buffer_append_text(Buffer *buffer, const char *text) {
  buffer_append(buffer, text, strlen(text));
}

void buffer_append_with_zero(Buffer *buffer, const char *text) {
  buffer_append(buffer, text, strlen(text) + 1);
}

void buffer_free(Buffer *buffer) {
  free(buffer->data);
  *buffer = (Buffer){0};
}

bool buffer_set_name(Buffer *buffer, const void *data, size_t size) {
  if (!size || memchr(data, 0, size)) return false;
  buffer_append(buffer, data, size);
  return !buffer->incomplete;
}
