// Non-blocking TCP, as posix/ and windows/ each provide it. Nothing here waits but tcp_wait and tcp_look_up.
#pragma once

#include "platform.h"

// Besides a count or a HOST_ error, an operation can give one of these: what must become possible before it is tried again.
enum { NEEDS_READABLE = -100, NEEDS_WRITABLE = -101 };

// A silent peer is probed each minute, which keeps a firewall's mapping open, and is given up after two.
// Its system answers the probes, so neither a slow query nor a reader that pauses counts as silence. Windows always sends ten.
enum { KEEP_ALIVE_IDLE_SECONDS = 60, KEEP_ALIVE_INTERVAL_SECONDS = 6, KEEP_ALIVE_PROBES = 10 };

// With `numeric_only`, it reads an address and asks no one. The caller frees the list with tcp_free_addresses.
bool tcp_look_up(const char *host, int32_t port, bool numeric_only, Address **addresses, Failure *failure);
void tcp_free_addresses(Address *addresses);

// Such an address is tried before the others of its name.
bool tcp_is_preferred(const Address *address);

bool tcp_start_connecting(Tcp *tcp, const Address *address, Failure *failure);
// 0 once it is connected.
int32_t tcp_finish_connecting(Tcp *tcp, Failure *failure);
int32_t tcp_send(Tcp *tcp, uint8_t *data, int32_t size, Failure *failure);
int32_t tcp_receive(Tcp *tcp, uint8_t *out, int32_t capacity, Failure *failure);
// Returns when the need is met, the event is raised or the time is up, and sometimes sooner.
bool tcp_wait(Tcp *tcp, int32_t need, Event event, int32_t timeout_ms, Failure *failure);
void tcp_close(Tcp *tcp);
