#include "tcp.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

static int32_t report(Failure *failure, int error) {
  int32_t code = HOST_FAILED;
  if (error == ECONNREFUSED) code = HOST_REFUSED;
  if (error == ENETUNREACH || error == EHOSTUNREACH || error == EHOSTDOWN || error == EADDRNOTAVAIL || error == EAFNOSUPPORT)
    code = HOST_UNREACHABLE;
  // When the system gives up on a peer the socket is dead, unlike after HOST_TIMED_OUT.
  if (error == ETIMEDOUT) code = HOST_UNREACHABLE;
  fail_with_system_error(failure, code, error);
  return code;
}

bool tcp_look_up(const char *host, int32_t port, bool numeric_only, Address **addresses, Failure *failure) {
  char service[12];
  snprintf(service, sizeof service, "%d", port);
  Address hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV | (numeric_only ? AI_NUMERICHOST : 0)};
  int error = getaddrinfo(host, service, &hints, addresses);
  if (error == EAI_SYSTEM) return fail_with_system_error(failure, HOST_NOT_FOUND, errno);
  return !error || fail(failure, HOST_NOT_FOUND, "%s", gai_strerror(error));
}

bool tcp_is_preferred(const Address *address) {
  (void)address;
  return false;
}

void tcp_free_addresses(Address *addresses) {
  freeaddrinfo(addresses);
}

static void set_option(Tcp *tcp, int level, int name, int value) {
  setsockopt(tcp->descriptor, level, name, &value, sizeof value);
}

static void keep_alive(Tcp *tcp) {
  set_option(tcp, SOL_SOCKET, SO_KEEPALIVE, 1);
  set_option(tcp, IPPROTO_TCP, TCP_KEEPIDLE, KEEP_ALIVE_IDLE_SECONDS);
  set_option(tcp, IPPROTO_TCP, TCP_KEEPINTVL, KEEP_ALIVE_INTERVAL_SECONDS);
  set_option(tcp, IPPROTO_TCP, TCP_KEEPCNT, KEEP_ALIVE_PROBES);
  // No probe is sent while a request is unacknowledged, and Linux would repeat that request for a quarter of an hour.
  int silence_seconds = KEEP_ALIVE_IDLE_SECONDS + KEEP_ALIVE_PROBES * KEEP_ALIVE_INTERVAL_SECONDS;
  set_option(tcp, IPPROTO_TCP, TCP_USER_TIMEOUT, silence_seconds * 1000);
}

bool tcp_start_connecting(Tcp *tcp, const Address *address, Failure *failure) {
  tcp->descriptor = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, IPPROTO_TCP);
  if (tcp->descriptor < 0) {
    report(failure, errno);
    return false;
  }
  set_option(tcp, IPPROTO_TCP, TCP_NODELAY, 1);
  keep_alive(tcp);
  if (connect(tcp->descriptor, address->ai_addr, address->ai_addrlen) == 0 || errno == EINPROGRESS || errno == EINTR) return true;
  report(failure, errno);
  tcp_close(tcp);
  return false;
}

int32_t tcp_finish_connecting(Tcp *tcp, Failure *failure) {
  struct pollfd watched = {tcp->descriptor, POLLOUT, 0};
  if (poll(&watched, 1, 0) <= 0) return NEEDS_WRITABLE;
  int error;
  socklen_t size = sizeof error;
  if (getsockopt(tcp->descriptor, SOL_SOCKET, SO_ERROR, &error, &size) != 0) error = errno;
  return error ? report(failure, error) : 0;
}

static int32_t outcome(ssize_t count, int32_t need, Failure *failure) {
  if (count >= 0) return (int32_t)count;
  return errno == EAGAIN || errno == EINTR ? need : report(failure, errno);
}

int32_t tcp_send(Tcp *tcp, uint8_t *data, int32_t size, Failure *failure) {
  return outcome(send(tcp->descriptor, data, (size_t)size, MSG_NOSIGNAL), NEEDS_WRITABLE, failure);
}

int32_t tcp_receive(Tcp *tcp, uint8_t *out, int32_t capacity, Failure *failure) {
  return outcome(recv(tcp->descriptor, out, (size_t)capacity, 0), NEEDS_READABLE, failure);
}

bool tcp_wait(Tcp *tcp, int32_t need, Event event, int32_t timeout_ms, Failure *failure) {
  struct pollfd watched[] = {{tcp->descriptor, need == NEEDS_READABLE ? POLLIN : POLLOUT, 0}, {event, POLLIN, 0}};
  if (poll(watched, 2, timeout_ms) < 0) return errno == EINTR || fail_with_system_error(failure, HOST_FAILED, errno);
  if ((watched[0].revents | watched[1].revents) & POLLNVAL) return fail_with_system_error(failure, HOST_FAILED, EBADF);
  eventfd_t count;
  if (watched[1].revents) eventfd_read(event, &count);
  return true;
}

void tcp_close(Tcp *tcp) {
  // Forgotten first, so that a child forked just now does not close a number that has been reused.
  int descriptor = tcp->descriptor;
  tcp->descriptor = -1;
  close(descriptor);
}
