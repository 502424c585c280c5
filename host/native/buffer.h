#pragma once

#include <stdbool.h>
#include <stddef.h>

// Bytes that grow, followed by a zero once anything is appended. A lack of memory is remembered, to be checked once at the end.
typedef struct {
  char *data;
  size_t size;
  bool incomplete;
} Buffer;

void buffer_append(Buffer *buffer, const void *data, size_t size);
void buffer_append_text(Buffer *buffer, const char *text);
void buffer_append_with_zero(Buffer *buffer, const char *text);
// Makes a C string in an empty buffer. False if there are no bytes, or a zero among them would cut the name short.
bool buffer_set_name(Buffer *buffer, const void *data, size_t size);
void buffer_free(Buffer *buffer);
