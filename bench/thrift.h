// Just enough of Thrift's framed binary protocol for a client that shares no code with the driver. Any fault ends the process.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef enum {
  T_STOP = 0,
  T_BOOL = 2,
  T_BYTE = 3,
  T_DOUBLE = 4,
  T_I16 = 6,
  T_I32 = 8,
  T_I64 = 10,
  T_STRING = 11,
  T_STRUCT = 12,
  T_MAP = 13,
  T_SET = 14,
  T_LIST = 15
} WireType;

typedef struct {
  uint8_t *bytes;
  size_t size;
  size_t capacity;
} Buffer;

typedef struct {
  const uint8_t *at;
  const uint8_t *end;
} Reader;

void put_bytes(Buffer *buffer, const void *bytes, size_t size);
void put_integer(Buffer *buffer, uint64_t value, int size);
void put_string(Buffer *buffer, const char *text);
void put_field(Buffer *buffer, WireType type, int id);
void put_integer_field(Buffer *buffer, WireType type, int id, uint64_t value);
void put_string_field(Buffer *buffer, int id, const char *text);
void put_list_field(Buffer *buffer, int id, WireType element, int count);
// A size is written once what it measures is: begin_sized returns the place that end_sized fills.
size_t begin_sized(Buffer *buffer);
void end_sized(Buffer *buffer, size_t place);

Reader take(Reader *reader, size_t size);
uint64_t get_integer(Reader *reader, int size);
Reader get_string(Reader *reader);
// A reader at the value of a field of the struct that `reader` stands at; its `at` is NULL if there is no such field.
Reader find_field(Reader reader, int id);

// Starts a frame. The caller writes the fields of the arguments, and ends it.
Buffer begin_call(const char *method);
void end_call(Buffer *call);
// Sends the call. The reader stands at the result, and lasts until the next exchange.
Reader exchange(int socket, const Buffer *call);
