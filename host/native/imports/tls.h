// TLS as a socket's transport.
#pragma once

#include "sockets.h"
#include "tls_engine.h"

// Once this succeeds, the socket carries nothing in the clear, and nothing at all until tls_shake_hands has given 0.
bool tls_start(Socket *socket, const TlsRequest *request, Failure *failure);
Attempt tls_shake_hands;
