#pragma once

#include "interrupt.h"
#include "tcp.h"

// Finds a host's addresses within the wait's time. The caller frees them with tcp_free_addresses.
bool resolve(const char *host, int32_t port, Wait *wait, Address **addresses);
