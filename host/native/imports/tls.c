// Moves encrypted bytes between a socket and its TLS engine.
#include "tls.h"

#include <stdlib.h>

#define LARGEST_SEND_BYTES (1 << 16)

typedef struct Tls {
  TlsEngine *engine;
  bool is_verified;
  size_t sent_bytes; // Of the wire's outgoing ones.
  Wire wire;
} Tls;

static int32_t failed(Failure *failure, const char *text) {
  fail(failure, HOST_FAILED, "%s", text);
  return HOST_FAILED;
}

// 0 once nothing is left to send.
static int32_t flush(Socket *socket, Failure *failure) {
  Tls *tls = socket->tls;
  Buffer *outgoing = &tls->wire.outgoing;
  if (outgoing->incomplete) return failed(failure, "Out of memory");
  while (tls->sent_bytes < outgoing->size) {
    uint8_t *rest = (uint8_t *)outgoing->data + tls->sent_bytes;
    int32_t result = tcp_send(&socket->tcp, rest, (int32_t)(outgoing->size - tls->sent_bytes), failure);
    if (result < 0) return result;
    tls->sent_bytes += (size_t)result;
  }
  buffer_free(outgoing);
  tls->sent_bytes = 0;
  return 0;
}

// Returns as tcp_receive does.
static int32_t fill(Socket *socket, Failure *failure) {
  Wire *wire = &socket->tls->wire;
  wire->end -= wire->start;
  memmove(wire->incoming, wire->incoming + wire->start, wire->end);
  wire->start = 0;
  if (wire->end == sizeof wire->incoming) return failed(failure, "A TLS message is too long");
  int32_t result = tcp_receive(&socket->tcp, wire->incoming + wire->end, (int32_t)(sizeof wire->incoming - wire->end), failure);
  if (result > 0) wire->end += (size_t)result;
  return result;
}

// Sends what waits, and reads even if that fails: a server's alert says more than the broken pipe that follows it.
static int32_t exchange(Socket *socket, Failure *failure) {
  Failure of_sending;
  int32_t flushed = flush(socket, &of_sending);
  int32_t filled = fill(socket, failure);
  if (filled != NEEDS_READABLE || flushed == 0) return filled;
  if (flushed != NEEDS_WRITABLE) *failure = of_sending;
  return flushed;
}

int32_t tls_shake_hands(Socket *socket, uint8_t *bytes, int32_t size, Failure *failure) {
  (void)bytes, (void)size;
  Tls *tls = socket->tls;
  while (!tls->is_verified) {
    int32_t result = tls_engine_shake_hands(tls->engine, &tls->wire, failure);
    // The handshake's last bytes leave with the first request.
    if (result == 0) {
      tls->is_verified = true;
    } else if (result != NEEDS_READABLE) {
      flush(socket, &(Failure){0});
      return result;
    } else if ((result = exchange(socket, failure)) <= 0) {
      return result ? result : failed(failure, "The server closed the connection");
    }
  }
  return 0;
}

static int32_t tls_receive(Socket *socket, uint8_t *out, int32_t capacity, Failure *failure) {
  Tls *tls = socket->tls;
  if (!tls->is_verified) return failed(failure, "The TLS handshake has not finished");
  for (;;) {
    int32_t result = tls_engine_decrypt(tls->engine, &tls->wire, out, capacity, failure);
    if (result != NEEDS_READABLE || (result = exchange(socket, failure)) <= 0) return result;
  }
}

// What the socket does not take at once goes first in the next send or receive, which also reports any failure to send it.
static int32_t tls_send(Socket *socket, uint8_t *data, int32_t size, Failure *failure) {
  Tls *tls = socket->tls;
  if (!tls->is_verified) return failed(failure, "The TLS handshake has not finished");
  int32_t result = flush(socket, failure);
  if (result < 0) return result;
  size = size < LARGEST_SEND_BYTES ? size : LARGEST_SEND_BYTES;
  while ((result = tls_engine_encrypt(tls->engine, &tls->wire, data, size, failure)) == NEEDS_READABLE)
    if ((result = exchange(socket, failure)) <= 0) return result ? result : failed(failure, "The server closed the connection");
  if (result > 0) flush(socket, &(Failure){0});
  return result;
}

// Sends no closing alert. Every request states its own length, and after a fork the stream may still be the parent's.
static void tls_close(Socket *socket) {
  tls_engine_close(socket->tls->engine);
  buffer_free(&socket->tls->wire.outgoing);
  free(socket->tls);
  socket->tls = NULL;
  tcp_close(&socket->tcp);
}

static const Transport TLS = {tls_send, tls_receive, tls_close};

bool tls_start(Socket *socket, const TlsRequest *request, Failure *failure) {
  Tls *tls = calloc(1, sizeof *tls);
  if (!tls) return fail(failure, HOST_FAILED, "Out of memory");
  if (!(tls->engine = tls_engine_open(request, failure))) {
    free(tls);
    return false;
  }
  socket->tls = tls;
  socket->transport = &TLS;
  return true;
}
