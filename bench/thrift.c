#include "thrift.h"
#include "work.h"

#include <string.h>
#include <sys/socket.h>

static const uint32_t CALL = 0x80010001, REPLY = 0x80010002;
static const int FIXED_SIZES[T_LIST + 1] = {[T_BOOL] = 1, [T_BYTE] = 1, [T_DOUBLE] = 8, [T_I16] = 2, [T_I32] = 4, [T_I64] = 8};

static void reserve(Buffer *buffer, size_t size) {
  if (size <= buffer->capacity) return;
  buffer->capacity = size * 2;
  buffer->bytes = reallocate(buffer->bytes, buffer->capacity);
}

void put_bytes(Buffer *buffer, const void *bytes, size_t size) {
  reserve(buffer, buffer->size + size);
  memcpy(buffer->bytes + buffer->size, bytes, size);
  buffer->size += size;
}

void put_integer(Buffer *buffer, uint64_t value, int size) {
  const uint64_t big_endian = __builtin_bswap64(value);
  put_bytes(buffer, (const uint8_t *)&big_endian + 8 - size, size);
}

void put_string(Buffer *buffer, const char *text) {
  put_integer(buffer, strlen(text), 4);
  put_bytes(buffer, text, strlen(text));
}

void put_field(Buffer *buffer, WireType type, int id) {
  put_integer(buffer, type, 1);
  put_integer(buffer, id, 2);
}

void put_integer_field(Buffer *buffer, WireType type, int id, uint64_t value) {
  put_field(buffer, type, id);
  put_integer(buffer, value, FIXED_SIZES[type]);
}

void put_string_field(Buffer *buffer, int id, const char *text) {
  put_field(buffer, T_STRING, id);
  put_string(buffer, text);
}

void put_list_field(Buffer *buffer, int id, WireType element, int count) {
  put_field(buffer, T_LIST, id);
  put_integer(buffer, element, 1);
  put_integer(buffer, count, 4);
}

size_t begin_sized(Buffer *buffer) {
  put_integer(buffer, 0, 4);
  return buffer->size - 4;
}

void end_sized(Buffer *buffer, size_t place) {
  memcpy(buffer->bytes + place, &(uint32_t){__builtin_bswap32(buffer->size - place - 4)}, 4);
}

Reader take(Reader *reader, size_t size) {
  if (!reader->at || size > (size_t)(reader->end - reader->at)) fail("The server's reply lacks a value");
  reader->at += size;
  return (Reader){reader->at - size, reader->at};
}

uint64_t get_integer(Reader *reader, int size) {
  uint64_t value = 0;
  for (Reader bytes = take(reader, size); bytes.at < bytes.end; bytes.at++) value = value << 8 | *bytes.at;
  return value;
}

Reader get_string(Reader *reader) {
  return take(reader, get_integer(reader, 4));
}

static void skip(Reader *reader, WireType type) {
  if (type == T_STRING) {
    get_string(reader);
  } else if (type == T_STRUCT) {
    for (WireType field; (field = get_integer(reader, 1)) != T_STOP; skip(reader, field)) take(reader, 2);
  } else if (type == T_LIST || type == T_SET || type == T_MAP) {
    const Reader types = take(reader, type == T_MAP ? 2 : 1);
    for (uint64_t count = get_integer(reader, 4); count > 0; count--) {
      for (const uint8_t *element = types.at; element < types.end; element++) skip(reader, *element);
    }
  } else if (type < T_LIST && FIXED_SIZES[type]) {
    take(reader, FIXED_SIZES[type]);
  } else {
    fail("The server's reply has the unknown wire type %d", type);
  }
}

Reader find_field(Reader reader, int id) {
  for (WireType type; (type = get_integer(&reader, 1)) != T_STOP; skip(&reader, type)) {
    if ((int)get_integer(&reader, 2) == id) return reader;
  }
  return (Reader){0};
}

Buffer begin_call(const char *method) {
  Buffer call = {0};
  begin_sized(&call);
  put_integer(&call, CALL, 4);
  put_string(&call, method);
  put_integer(&call, 0, 4);
  return call;
}

void end_call(Buffer *call) {
  put_integer(call, T_STOP, 1);
  end_sized(call, 0);
}

static Reader receive(int socket, size_t size) {
  static _Thread_local Buffer reply;
  reserve(&reply, size);
  if (recv(socket, reply.bytes, size, MSG_WAITALL) != (ssize_t)size) fail("The server closed the connection");
  return (Reader){reply.bytes, reply.bytes + size};
}

Reader exchange(int socket, const Buffer *call) {
  if (send(socket, call->bytes, call->size, MSG_NOSIGNAL) != (ssize_t)call->size) fail("Cannot send to the server: %m");
  Reader header = receive(socket, 4);
  Reader reply = receive(socket, get_integer(&header, 4));
  if (get_integer(&reply, 4) != REPLY) fail("The server answered with a Thrift exception");
  get_string(&reply);
  take(&reply, 4);
  return find_field(reply, 0);
}
