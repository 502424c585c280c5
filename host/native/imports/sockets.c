// The socket imports: blocking calls with a deadline and an interrupt, made of non-blocking attempts.
#include "imports.h"
#include "resolver.h"
#include "tls.h"

static int32_t plain_send(Socket *socket, uint8_t *data, int32_t size, Failure *failure) {
  return tcp_send(&socket->tcp, data, size, failure);
}

static int32_t plain_receive(Socket *socket, uint8_t *out, int32_t capacity, Failure *failure) {
  return tcp_receive(&socket->tcp, out, capacity, failure);
}

static void plain_close(Socket *socket) {
  tcp_close(&socket->tcp);
}

static const Transport PLAIN = {plain_send, plain_receive, plain_close};

static Wait wait_for(Instance *instance, int32_t timeout_ms) {
  return (Wait){.interrupt = &instance->interrupt, .timeout_ms = timeout_ms, .failure = &instance->import_failure};
}

static int32_t keep_trying(Attempt *attempt, Socket *socket, uint8_t *bytes, int32_t size, Wait wait) {
  for (;;) {
    int32_t result = attempt(socket, bytes, size, wait.failure), remaining_ms;
    if (result != NEEDS_READABLE && result != NEEDS_WRITABLE) return result;
    if (!wait_may_go_on(&wait, &remaining_ms) ||
        !tcp_wait(&socket->tcp, result, wait.interrupt->event, remaining_ms, wait.failure))
      return wait.failure->code;
  }
}

static int32_t finish_connecting(Socket *socket, uint8_t *bytes, int32_t size, Failure *failure) {
  (void)bytes, (void)size;
  return tcp_finish_connecting(&socket->tcp, failure);
}

static bool connect_to(Socket *socket, const Address *address, Wait wait) {
  if (!tcp_start_connecting(&socket->tcp, address, wait.failure)) return false;
  if (keep_trying(finish_connecting, socket, NULL, 0, wait) == 0) return true;
  tcp_close(&socket->tcp);
  return false;
}

// The one to try after `last`, or with null the first.
static const Address *next_address(const Address *addresses, const Address *last) {
  bool is_preferred = !last || tcp_is_preferred(last);
  for (const Address *address = last ? last->ai_next : addresses; address; address = address->ai_next)
    if (tcp_is_preferred(address) == is_preferred) return address;
  while (is_preferred && addresses && tcp_is_preferred(addresses)) addresses = addresses->ai_next;
  return is_preferred ? addresses : NULL;
}

// Each address gets a share of the time that is left, so that a silent one does not use up the turn of the next.
static bool connect_to_any(Socket *socket, const Address *addresses, Wait *wait) {
  int32_t left = 0, remaining_ms;
  for (const Address *address = addresses; address; address = address->ai_next) left++;
  Failure reported = {0};
  for (const Address *address = next_address(addresses, NULL); address; address = next_address(addresses, address), left--) {
    if (!wait_may_go_on(wait, &remaining_ms)) return false;
    int32_t share_ms = remaining_ms < 0 ? WAIT_FOREVER : (remaining_ms - 1) / left + 1;
    if (connect_to(socket, address, (Wait){wait->interrupt, share_ms, 0, wait->failure})) return true;
    if (wait->failure->code == HOST_INTERRUPTED) return false;
    // A refusal says more than a missing route to another of the host's addresses.
    if (reported.code != HOST_REFUSED) reported = *wait->failure;
  }
  *wait->failure = reported;
  return false;
}

static bool open_socket(Socket *socket, const char *host, int32_t port, Wait wait) {
  Address *addresses;
  if (port < 1 || port > UINT16_MAX) return fail(wait.failure, HOST_FAILED, "The port is out of range");
  if (!resolve(host, port, &wait, &addresses)) return false;
  if (connect_to_any(socket, addresses, &wait)) socket->transport = &PLAIN;
  tcp_free_addresses(addresses);
  return socket->transport != NULL;
}

int32_t import_socket_open(Instance *instance, uint8_t *host, int32_t host_size, int32_t port, int32_t timeout_ms) {
  Failure *failure = &instance->import_failure;
  int32_t id = 0;
  while (id < MAX_SOCKETS && instance->sockets[id].transport) id++;
  Buffer name = {0};
  bool opened;
  if (id == MAX_SOCKETS)
    opened = fail(failure, HOST_FAILED, "A connection can hold at most %d sockets", MAX_SOCKETS);
  else if (!buffer_set_name(&name, host, (size_t)host_size))
    opened = fail(failure, HOST_NOT_FOUND, "Not a host name");
  else
    opened = open_socket(&instance->sockets[id], name.data, port, wait_for(instance, timeout_ms));
  buffer_free(&name);
  return opened ? id : failure->code;
}

static Socket *find_socket(Instance *instance, int32_t id) {
  if (id >= 0 && id < MAX_SOCKETS && instance->sockets[id].transport) return &instance->sockets[id];
  fail(&instance->import_failure, HOST_FAILED, "The socket is not open");
  return NULL;
}

int32_t import_socket_secure(Instance *instance, int32_t id, uint8_t *name, int32_t name_size, int32_t verify, uint8_t *roots,
                             int32_t roots_size, uint8_t *chain, int32_t chain_size, uint8_t *key, int32_t key_size,
                             int32_t timeout_ms) {
  Failure *failure = &instance->import_failure;
  Socket *socket = find_socket(instance, id);
  if (!socket) return HOST_FAILED;
  if (!socket->tls) {
    Buffer text = {0};
    bool has_name = buffer_set_name(&text, name, (size_t)name_size) || fail(failure, HOST_FAILED, "Not a host name");
    TlsRequest request = {text.data, verify, {roots, (size_t)roots_size}, {chain, (size_t)chain_size}, {key, (size_t)key_size}};
    bool has_started = has_name && tls_start(socket, &request, failure);
    buffer_free(&text);
    if (!has_started) return failure->code;
  }
  return keep_trying(tls_shake_hands, socket, NULL, 0, wait_for(instance, timeout_ms));
}

int32_t import_socket_send(Instance *instance, int32_t id, uint8_t *data, int32_t size, int32_t timeout_ms) {
  Socket *socket = find_socket(instance, id);
  return socket ? keep_trying(socket->transport->send, socket, data, size, wait_for(instance, timeout_ms)) : HOST_FAILED;
}

int32_t import_socket_receive(Instance *instance, int32_t id, uint8_t *out, int32_t capacity, int32_t timeout_ms) {
  Socket *socket = find_socket(instance, id);
  return socket ? keep_trying(socket->transport->receive, socket, out, capacity, wait_for(instance, timeout_ms)) : HOST_FAILED;
}

static void close_socket(Socket *socket) {
  if (socket->transport) socket->transport->close(socket);
  socket->transport = NULL;
}

bool import_socket_close(Instance *instance, int32_t id) {
  if (id >= 0 && id < MAX_SOCKETS) close_socket(&instance->sockets[id]);
  return true;
}

void sockets_close_all(Socket sockets[MAX_SOCKETS]) {
  for (int32_t id = 0; id < MAX_SOCKETS; id++) close_socket(&sockets[id]);
}

int32_t import_interrupt_take(Instance *instance) {
  return atomic_exchange(&instance->interrupt.handle, 0);
}
