#pragma once

#include "interrupt.h"
#include "tcp.h"

#define MAX_SOCKETS 16

typedef struct Socket Socket;
// Tries once, without waiting. Returns a count, a HOST_ error, NEEDS_READABLE or NEEDS_WRITABLE.
typedef int32_t Attempt(Socket *socket, uint8_t *bytes, int32_t size, Failure *failure);

// How bytes cross a connected socket. Either direction may need either readiness, so that a layer such as TLS fits.
typedef struct {
  Attempt *send;
  Attempt *receive;
  void (*close)(Socket *socket);
} Transport;

struct Socket {
  const Transport *transport; // Null while the socket is closed.
  Tcp tcp;
  struct Tls *tls; // Null on a plain socket.
};

void sockets_close_all(Socket sockets[MAX_SOCKETS]);
