// The client's certificate. Schannel signs in another process, which can reach only a key that is stored under a name. So the
// key is stored for the length of the handshake.
#pragma once

#include "tls_trust.h"

#include <ncrypt.h>

typedef struct {
  PCCERT_CONTEXT certificate; // Null if there is none.
  wchar_t container[48];
  NCRYPT_PROV_HANDLE provider;
  NCRYPT_KEY_HANDLE key;
  bool has_legacy_container;
} Identity;

// Close it even if it fails to open.
bool identity_open(Identity *identity, const TlsRequest *request, Failure *failure);
// Deletes the stored key. It may be called again.
void identity_close(Identity *identity);
