// TLS between buffers, as posix/ and windows/ each provide it. An engine never touches the socket, so it neither waits nor raises
// a signal.
#pragma once

#include <string.h>

#include "tcp.h"

typedef struct {
  const uint8_t *data;
  size_t size;
} Bytes;

// The arguments of socket_secure, lent for the call.
typedef struct {
  const char *name;
  int32_t verify;
  Bytes roots, chain, key;
} TlsRequest;

// Takes the first certificate off a list. False at its end.
static inline bool take_certificate(Bytes *list, Bytes *certificate) {
  uint32_t size;
  if (list->size < sizeof size) return false;
  memcpy(&size, list->data, sizeof size);
  if (size > list->size - sizeof size) return false;
  *certificate = (Bytes){list->data + sizeof size, size};
  *list = (Bytes){certificate->data + size, list->size - sizeof size - size};
  return true;
}

// Encrypted bytes. An engine takes from `incoming` by advancing `start`, and appends to `outgoing`.
typedef struct {
  uint8_t incoming[1 << 17];
  size_t start, end;
  Buffer outgoing;
} Wire;

typedef struct TlsEngine TlsEngine;

TlsEngine *tls_engine_open(const TlsRequest *request, Failure *failure);
void tls_engine_close(TlsEngine *engine);

// These give NEEDS_READABLE, a HOST_ error, or else: 0 once the server is verified,
int32_t tls_engine_shake_hands(TlsEngine *engine, Wire *wire, Failure *failure);
// how many bytes it took,
int32_t tls_engine_encrypt(TlsEngine *engine, Wire *wire, const uint8_t *data, int32_t size, Failure *failure);
// and how many it gave, or 0 once the peer has closed.
int32_t tls_engine_decrypt(TlsEngine *engine, Wire *wire, uint8_t *out, int32_t capacity, Failure *failure);

// Whether an alert from the server blames the client's certificate (RFC 8446, section 6).
static inline bool is_identity_alert(int alert) {
  enum { BAD_CERTIFICATE = 42, CERTIFICATE_UNKNOWN = 46, UNKNOWN_CA = 48, ACCESS_DENIED = 49, CERTIFICATE_REQUIRED = 116 };
  return (alert >= BAD_CERTIFICATE && alert <= CERTIFICATE_UNKNOWN) || alert == UNKNOWN_CA || alert == ACCESS_DENIED ||
         alert == CERTIFICATE_REQUIRED;
}
