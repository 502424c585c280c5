#include "tcp.h"

#include <mstcpip.h>
#include <stdlib.h>

#include "wide_text.h"

// SIO_TCP_INITIAL_RTO, which MinGW's headers lack.
#define SET_INITIAL_RTO _WSAIOW(IOC_VENDOR, 17)

static int32_t report(Failure *failure, int error) {
  int32_t code = HOST_FAILED;
  if (error == WSAECONNREFUSED) code = HOST_REFUSED;
  if (error == WSAENETUNREACH || error == WSAEHOSTUNREACH || error == WSAEHOSTDOWN || error == WSAEADDRNOTAVAIL ||
      error == WSAEAFNOSUPPORT)
    code = HOST_UNREACHABLE;
  // When the system gives up on a peer the socket is dead, unlike after HOST_TIMED_OUT.
  if (error == WSAETIMEDOUT) code = HOST_UNREACHABLE;
  fail_with_system_error(failure, code, error);
  return code;
}

static BOOL CALLBACK start_winsock(INIT_ONCE *once, void *error, void **unused) {
  (void)once, (void)unused;
  WSADATA data;
  return (*(int *)error = WSAStartup(MAKEWORD(2, 2), &data)) == 0;
}

bool tcp_look_up(const char *host, int32_t port, bool numeric_only, Address **addresses, Failure *failure) {
  static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
  int error = 0;
  if (!InitOnceExecuteOnce(&once, start_winsock, &error, NULL)) return fail_with_system_error(failure, HOST_FAILED, error);

  wchar_t service[12];
  _itow(port, service, 10);
  Buffer name = {0};
  append_as_wide(&name, host);
  Address hints = {.ai_socktype = SOCK_STREAM, .ai_protocol = IPPROTO_TCP, .ai_flags = numeric_only ? AI_NUMERICHOST : 0};
  error = wide_text(&name) ? GetAddrInfoW(wide_text(&name), service, &hints, addresses) : WSA_NOT_ENOUGH_MEMORY;
  buffer_free(&name);
  return !error || fail_with_system_error(failure, HOST_NOT_FOUND, error);
}

void tcp_free_addresses(Address *addresses) {
  FreeAddrInfoW(addresses);
}

// Windows takes 2 s to report a refusal, even on loopback. It lists ::1 first for localhost, and IoTDB listens on IPv4.
bool tcp_is_preferred(const Address *address) {
  return address->ai_family == AF_INET && ((const SOCKADDR_IN *)address->ai_addr)->sin_addr.s_net == 127;
}

// From Windows 10 1703 on, a refusal on loopback can come at once. Nothing is lost there, so nothing needs sending again.
static void hasten_refusal(Tcp *tcp, const Address *address) {
  bool is_loopback = address->ai_family == AF_INET6 ? IN6_IS_ADDR_LOOPBACK(&((const SOCKADDR_IN6 *)address->ai_addr)->sin6_addr)
                                                    : tcp_is_preferred(address);
  struct {
    USHORT round_trip;
    UCHAR retransmissions;
  } unspecified_and_none = {(USHORT)-1, (UCHAR)-2};
  DWORD returned;
  if (is_loopback)
    WSAIoctl(tcp->socket, SET_INITIAL_RTO, &unspecified_and_none, sizeof unspecified_and_none, NULL, 0, &returned, NULL, NULL);
}

// Windows Server 2016 lacks the options TCP_KEEPIDLE and TCP_KEEPINTVL.
static void keep_alive(Tcp *tcp) {
  struct tcp_keepalive timing = {TRUE, KEEP_ALIVE_IDLE_SECONDS * 1000, KEEP_ALIVE_INTERVAL_SECONDS * 1000};
  DWORD returned;
  WSAIoctl(tcp->socket, SIO_KEEPALIVE_VALS, &timing, sizeof timing, NULL, 0, &returned, NULL, NULL);
}

// Selecting events also makes the socket non-blocking. Each is signalled anew once its operation has said that it would block.
static bool watch_and_connect(Tcp *tcp, const Address *address) {
  BOOL on = TRUE;
  setsockopt(tcp->socket, IPPROTO_TCP, TCP_NODELAY, (const char *)&on, sizeof on);
  keep_alive(tcp);
  hasten_refusal(tcp, address);
  if ((tcp->activity = WSACreateEvent()) == WSA_INVALID_EVENT) return false;
  if (WSAEventSelect(tcp->socket, tcp->activity, FD_CONNECT | FD_READ | FD_WRITE | FD_CLOSE) != 0) return false;
  tcp->has_connect_result = connect(tcp->socket, address->ai_addr, (int)address->ai_addrlen) == 0;
  return tcp->has_connect_result || WSAGetLastError() == WSAEWOULDBLOCK;
}

bool tcp_start_connecting(Tcp *tcp, const Address *address, Failure *failure) {
  DWORD flags = WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT;
  *tcp = (Tcp){.socket = WSASocketW(address->ai_family, SOCK_STREAM, IPPROTO_TCP, NULL, 0, flags)};
  if (tcp->socket != INVALID_SOCKET && watch_and_connect(tcp, address)) return true;
  report(failure, WSAGetLastError());
  if (tcp->socket != INVALID_SOCKET) tcp_close(tcp);
  return false;
}

int32_t tcp_finish_connecting(Tcp *tcp, Failure *failure) {
  if (!tcp->has_connect_result) return NEEDS_WRITABLE;
  return tcp->connect_error ? report(failure, tcp->connect_error) : 0;
}

static int32_t outcome(int count, int32_t need, Failure *failure) {
  if (count != SOCKET_ERROR) return count;
  int error = WSAGetLastError();
  return error == WSAEWOULDBLOCK ? need : report(failure, error);
}

int32_t tcp_send(Tcp *tcp, uint8_t *data, int32_t size, Failure *failure) {
  // Winsock takes a send of any size whole, into memory of the kernel's, where neither a deadline nor an interrupt reaches it.
  enum { LARGEST_SEND_BYTES = 1 << 20 };
  return outcome(send(tcp->socket, (const char *)data, min(size, LARGEST_SEND_BYTES), 0), NEEDS_WRITABLE, failure);
}

int32_t tcp_receive(Tcp *tcp, uint8_t *out, int32_t capacity, Failure *failure) {
  return outcome(recv(tcp->socket, (char *)out, capacity, 0), NEEDS_READABLE, failure);
}

bool tcp_wait(Tcp *tcp, int32_t need, Event event, int32_t timeout_ms, Failure *failure) {
  (void)need;
  event_wait_either(tcp->activity, event, timeout_ms);
  WSANETWORKEVENTS happened;
  if (WSAEnumNetworkEvents(tcp->socket, tcp->activity, &happened) != 0)
    return fail_with_system_error(failure, HOST_FAILED, WSAGetLastError());
  if (happened.lNetworkEvents & FD_CONNECT) {
    tcp->has_connect_result = true;
    tcp->connect_error = happened.iErrorCode[FD_CONNECT_BIT];
  }
  return true;
}

void tcp_close(Tcp *tcp) {
  closesocket(tcp->socket);
  if (tcp->activity != WSA_INVALID_EVENT) WSACloseEvent(tcp->activity);
}
