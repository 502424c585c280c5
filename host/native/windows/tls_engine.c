// TLS by Schannel.
#define SECURITY_WIN32
#define SCHANNEL_USE_BLACKLISTS
#include "tls_identity.h"
#include "wide_text.h"

#include <stdlib.h>
#include <subauth.h>
// These two need what the others declare.
#include <schannel.h>
#include <security.h>

#define BEFORE_TLS_1_2 (SP_PROT_SSL2_CLIENT | SP_PROT_SSL3_CLIENT | SP_PROT_TLS1_0_CLIENT | SP_PROT_TLS1_1_CLIENT)
#define LARGEST_RECORD_BYTES ((1 << 14) + 2048 + 5)

struct TlsEngine {
  Trust trust;
  Identity identity;
  CredHandle credentials;
  CtxtHandle context;
  bool has_credentials, has_context, is_negotiating, has_ended;
  PCCERT_CONTEXT server; // Null until it is verified.
  SecPkgContext_StreamSizes sizes;
  Bytes unread; // Decrypted, in `plain`.
  uint8_t plain[LARGEST_RECORD_BYTES], sealed[LARGEST_RECORD_BYTES];
};

static SECURITY_STATUS acquire(TlsEngine *engine, void *wishes) {
  return AcquireCredentialsHandleW(NULL, UNISP_NAME_W, SECPKG_CRED_OUTBOUND, NULL, wishes, NULL, NULL, &engine->credentials,
                                   NULL);
}

static bool acquire_credentials(TlsEngine *engine, Failure *failure) {
  DWORD flags = SCH_CRED_MANUAL_CRED_VALIDATION | SCH_CRED_NO_DEFAULT_CREDS | SCH_USE_STRONG_CRYPTO;
  DWORD count = engine->identity.certificate ? 1 : 0;
  PCCERT_CONTEXT *own = count ? &engine->identity.certificate : NULL;
  TLS_PARAMETERS limits = {.grbitDisabledProtocols = BEFORE_TLS_1_2};
  SCH_CREDENTIALS wishes = {SCH_CREDENTIALS_VERSION, .cCreds = count,     .paCred = own,
                            .dwFlags = flags,        .cTlsParameters = 1, .pTlsParameters = &limits};
  // Before version 1809, Windows 10 knows only this form, which cannot ask for TLS 1.3.
  SCHANNEL_CRED older = {SCHANNEL_CRED_VERSION, .cCreds = count, .paCred = own, .dwFlags = flags,
                         .grbitEnabledProtocols = SP_PROT_TLS1_2_CLIENT};
  SECURITY_STATUS status = acquire(engine, &wishes);
  if (status != SEC_E_OK) status = acquire(engine, &older);
  engine->has_credentials = status == SEC_E_OK;
  return engine->has_credentials || fail_with_system_error(failure, count ? HOST_IDENTITY_UNUSABLE : HOST_UNSUPPORTED, status);
}

TlsEngine *tls_engine_open(const TlsRequest *request, Failure *failure) {
  TlsEngine *engine = calloc(1, sizeof *engine);
  if (!engine) {
    fail(failure, HOST_FAILED, "Out of memory");
    return NULL;
  }
  if (trust_open(&engine->trust, request, failure) && identity_open(&engine->identity, request, failure) &&
      acquire_credentials(engine, failure))
    return engine;
  tls_engine_close(engine);
  return NULL;
}

void tls_engine_close(TlsEngine *engine) {
  if (engine->server) CertFreeCertificateContext(engine->server);
  if (engine->has_context) DeleteSecurityContext(&engine->context);
  if (engine->has_credentials) FreeCredentialsHandle(&engine->credentials);
  identity_close(&engine->identity);
  trust_close(&engine->trust);
  free(engine);
}

// Schannel checks no certificate for us, so a status about one stands for the server's alert.
static int32_t report(SECURITY_STATUS status, Failure *failure) {
  bool is_refusal = status == SEC_E_CERT_UNKNOWN || status == SEC_E_CERT_EXPIRED || status == SEC_E_UNTRUSTED_ROOT ||
                    status == CRYPT_E_REVOKED || status == SEC_E_LOGON_DENIED || status == SEC_I_INCOMPLETE_CREDENTIALS;
  fail_with_system_error(failure, is_refusal ? HOST_IDENTITY_REFUSED : HOST_FAILED, status);
  return failure->code;
}

static SecBuffer unread_input(Wire *wire, ULONG type) {
  return (SecBuffer){(ULONG)(wire->end - wire->start), type, wire->incoming + wire->start};
}

static SECURITY_STATUS negotiate_once(TlsEngine *engine, Wire *wire) {
  ULONG wishes = ISC_REQ_STREAM | ISC_REQ_CONFIDENTIALITY | ISC_REQ_REPLAY_DETECT | ISC_REQ_SEQUENCE_DETECT |
                 ISC_REQ_ALLOCATE_MEMORY | ISC_REQ_USE_SUPPLIED_CREDS | ISC_REQ_MANUAL_CRED_VALIDATION;
  SecBuffer in[2] = {unread_input(wire, SECBUFFER_TOKEN)}, out = {.BufferType = SECBUFFER_TOKEN};
  SecBufferDesc input = {SECBUFFER_VERSION, ARRAYSIZE(in), in}, output = {SECBUFFER_VERSION, 1, &out};
  bool is_first = !engine->has_context;
  // The name is sent to the server, which RFC 6066 forbids for an address.
  wchar_t *name = engine->trust.address_size ? NULL : (wchar_t *)wide_text(&engine->trust.name);
  ULONG granted;
  SECURITY_STATUS status = InitializeSecurityContextW(&engine->credentials, is_first ? NULL : &engine->context, name, wishes, 0,
                                                      0, is_first ? NULL : &input, 0, &engine->context, &output, &granted, NULL);
  if (status == SEC_E_OK || status == SEC_I_CONTINUE_NEEDED) {
    engine->has_context = true;
    wire->start = wire->end - (in[1].BufferType == SECBUFFER_EXTRA ? in[1].cbBuffer : 0);
    if (out.cbBuffer) buffer_append(&wire->outgoing, out.pvBuffer, out.cbBuffer);
  }
  if (out.pvBuffer) FreeContextBuffer(out.pvBuffer);
  return status;
}

static bool accept_server(TlsEngine *engine, Failure *failure) {
  SecPkgContext_ConnectionInfo connection;
  PCCERT_CONTEXT server = NULL;
  SECURITY_STATUS status = QueryContextAttributesW(&engine->context, SECPKG_ATTR_CONNECTION_INFO, &connection);
  if (status == SEC_E_OK) status = QueryContextAttributesW(&engine->context, SECPKG_ATTR_STREAM_SIZES, &engine->sizes);
  if (status == SEC_E_OK) status = QueryContextAttributesW(&engine->context, SECPKG_ATTR_REMOTE_CERT_CONTEXT, &server);
  if (status != SEC_E_OK) return fail_with_system_error(failure, HOST_FAILED, status);
  if (!server) return fail(failure, HOST_UNTRUSTED, "The server sent no certificate");

  bool is_known = engine->server && engine->server->cbCertEncoded == server->cbCertEncoded &&
                  memcmp(engine->server->pbCertEncoded, server->pbCertEncoded, server->cbCertEncoded) == 0;
  bool is_accepted = connection.dwProtocol & BEFORE_TLS_1_2 ? fail(failure, HOST_FAILED, "The server's TLS is older than 1.2")
                                                            : is_known || trust_accepts(&engine->trust, server, failure);
  if (is_accepted && !engine->server)
    engine->server = server;
  else
    CertFreeCertificateContext(server);
  return is_accepted;
}

int32_t tls_engine_shake_hands(TlsEngine *engine, Wire *wire, Failure *failure) {
  SECURITY_STATUS status = SEC_I_CONTINUE_NEEDED;
  while (status == SEC_I_CONTINUE_NEEDED && (!engine->has_context || wire->start < wire->end))
    status = negotiate_once(engine, wire);
  if (status == SEC_I_CONTINUE_NEEDED || status == SEC_E_INCOMPLETE_MESSAGE) return NEEDS_READABLE;
  identity_close(&engine->identity);
  if (status != SEC_E_OK) return report(status, failure);
  if (!accept_server(engine, failure)) {
    // In TLS 1.3 these bytes would show our certificate to a stranger.
    buffer_free(&wire->outgoing);
    return failure->code;
  }
  engine->is_negotiating = false;
  return 0;
}

int32_t tls_engine_encrypt(TlsEngine *engine, Wire *wire, const uint8_t *data, int32_t size, Failure *failure) {
  int32_t result = engine->is_negotiating ? tls_engine_shake_hands(engine, wire, failure) : 0;
  if (result != 0) return result;
  ULONG header = engine->sizes.cbHeader, trailer = engine->sizes.cbTrailer;
  ULONG largest = min(engine->sizes.cbMaximumMessage, LARGEST_RECORD_BYTES - header - trailer);
  for (ULONG taken = 0, part; taken < (ULONG)size; taken += part) {
    part = min((ULONG)size - taken, largest);
    uint8_t *body = memcpy(engine->sealed + header, data + taken, part);
    SecBuffer pieces[4] = {{header, SECBUFFER_STREAM_HEADER, engine->sealed},
                           {part, SECBUFFER_DATA, body},
                           {trailer, SECBUFFER_STREAM_TRAILER, body + part}};
    SECURITY_STATUS status =
        EncryptMessage(&engine->context, 0, &(SecBufferDesc){SECBUFFER_VERSION, ARRAYSIZE(pieces), pieces}, 0);
    if (status != SEC_E_OK) return report(status, failure);
    for (int i = 0; i < 3; i++) buffer_append(&wire->outgoing, pieces[i].pvBuffer, pieces[i].cbBuffer);
  }
  return size;
}

// 0 if it got further.
static int32_t decrypt_record(TlsEngine *engine, Wire *wire, Failure *failure) {
  if (wire->start == wire->end) return NEEDS_READABLE;
  SecBuffer pieces[4] = {unread_input(wire, SECBUFFER_DATA)};
  SECURITY_STATUS status =
      DecryptMessage(&engine->context, &(SecBufferDesc){SECBUFFER_VERSION, ARRAYSIZE(pieces), pieces}, 0, NULL);
  if (status == SEC_E_INCOMPLETE_MESSAGE) return NEEDS_READABLE;
  if (status != SEC_E_OK && status != SEC_I_RENEGOTIATE && status != SEC_I_CONTEXT_EXPIRED) return report(status, failure);
  engine->has_ended = status == SEC_I_CONTEXT_EXPIRED;
  // TLS 1.3's session tickets and key updates come this way too, and are left in the input for the handshake.
  engine->is_negotiating = status == SEC_I_RENEGOTIATE;
  wire->start = wire->end;
  for (const SecBuffer *piece = pieces + 1; piece < pieces + ARRAYSIZE(pieces); piece++) {
    if (piece->BufferType == SECBUFFER_EXTRA) wire->start = wire->end - piece->cbBuffer;
    if (piece->BufferType != SECBUFFER_DATA || !piece->cbBuffer || status != SEC_E_OK) continue;
    if (piece->cbBuffer > sizeof engine->plain) return report(SEC_E_BUFFER_TOO_SMALL, failure);
    engine->unread = (Bytes){memcpy(engine->plain, piece->pvBuffer, piece->cbBuffer), piece->cbBuffer};
  }
  if (!engine->is_negotiating || wire->start < wire->end) return 0;
  // With no input left, it is the client's turn to speak.
  status = negotiate_once(engine, wire);
  engine->is_negotiating = status != SEC_E_OK;
  return status == SEC_E_OK || status == SEC_I_CONTINUE_NEEDED || status == SEC_E_INCOMPLETE_MESSAGE ? 0
                                                                                                     : report(status, failure);
}

int32_t tls_engine_decrypt(TlsEngine *engine, Wire *wire, uint8_t *out, int32_t capacity, Failure *failure) {
  while (!engine->unread.size && !engine->has_ended) {
    int32_t result =
        engine->is_negotiating ? tls_engine_shake_hands(engine, wire, failure) : decrypt_record(engine, wire, failure);
    if (result != 0) return result;
  }
  size_t size = min(engine->unread.size, (size_t)capacity);
  if (size) memcpy(out, engine->unread.data, size);
  engine->unread = (Bytes){engine->unread.data + size, engine->unread.size - size};
  return (int32_t)size;
}
