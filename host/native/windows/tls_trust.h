// Judges a server's certificate. Schannel's own check knows neither a private list of roots nor IP addresses.
#pragma once

#include "tls_engine.h"

#include <wincrypt.h>

typedef struct {
  int32_t verify;
  Buffer name; // UTF-16.
  uint8_t address[sizeof(IN6_ADDR)];
  size_t address_size; // 0 unless the name is an IP address.
  HCERTSTORE roots;    // Null for the system's.
} Trust;

// Close it even if it fails to open.
bool trust_open(Trust *trust, const TlsRequest *request, Failure *failure);
bool trust_accepts(const Trust *trust, PCCERT_CONTEXT certificate, Failure *failure);
void trust_close(Trust *trust);

// A store in memory, or null with the last error set. `first`, unless null, gets the first certificate, to be freed.
HCERTSTORE store_of(Bytes certificates, PCCERT_CONTEXT *first);
