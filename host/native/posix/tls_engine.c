// TLS by OpenSSL. The application may use the same library, so each socket has its own context, and the thread's error queue is
// empty after every call.
#include "tls_engine.h"

#include <arpa/inet.h>
#include <stdlib.h>

#include "chores.h"
#include "openssl_api.h"

static bool fail_with_queued_error(Failure *failure, int32_t code) {
  const char *reason = openssl.ERR_reason_error_string(openssl.ERR_peek_error());
  return fail(failure, code, "%s", reason ? reason : "OpenSSL gave no reason");
}

static bool add_root(SSL_CTX *context, X509 *certificate) {
  return openssl.X509_STORE_add_cert(openssl.SSL_CTX_get_cert_store(context), certificate);
}

static bool add_own(SSL_CTX *context, X509 *certificate) {
  return openssl.SSL_CTX_use_certificate(context, certificate);
}

static bool add_issuer(SSL_CTX *context, X509 *certificate) {
  return openssl.SSL_CTX_ctrl(context, SSL_CTRL_CHAIN_CERT, 1, certificate);
}

static bool add_certificate(SSL_CTX *context, Bytes der, bool (*add)(SSL_CTX *, X509 *)) {
  X509 *certificate = openssl.d2i_X509(NULL, &der.data, (long)der.size);
  bool is_added = certificate && add(context, certificate);
  openssl.X509_free(certificate);
  return is_added;
}

static bool set_roots(SSL_CTX *context, Bytes roots) {
  if (!roots.size) return openssl.SSL_CTX_set_default_verify_paths(context);
  for (Bytes der; take_certificate(&roots, &der);)
    if (!add_certificate(context, der, add_root)) return false;
  return true;
}

static bool set_identity(SSL_CTX *context, Bytes chain, Bytes key) {
  Bytes der;
  if (!take_certificate(&chain, &der) || !add_certificate(context, der, add_own)) return false;
  while (take_certificate(&chain, &der))
    if (!add_certificate(context, der, add_issuer)) return false;
  EVP_PKEY *secret = openssl.d2i_AutoPrivateKey(NULL, &key.data, (long)key.size);
  bool is_set = secret && openssl.SSL_CTX_use_PrivateKey(context, secret) && openssl.SSL_CTX_check_private_key(context);
  openssl.EVP_PKEY_free(secret);
  return is_set;
}

static bool set_name(SSL *ssl, const char *name, bool is_checked) {
  X509_VERIFY_PARAM *checks = openssl.SSL_get0_param(ssl);
  struct in6_addr address;
  if (inet_pton(AF_INET, name, &address) == 1 || inet_pton(AF_INET6, name, &address) == 1)
    return !is_checked || openssl.X509_VERIFY_PARAM_set1_ip_asc(checks, name);
  openssl.X509_VERIFY_PARAM_set_hostflags(checks, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
  return openssl.SSL_ctrl(ssl, SSL_CTRL_SET_TLSEXT_HOSTNAME, TLSEXT_NAMETYPE_host_name, (void *)name) &&
         (!is_checked || openssl.X509_VERIFY_PARAM_set1_host(checks, name, 0));
}

static bool configure(SSL *ssl, const TlsRequest *request) {
  BIO *incoming = openssl.BIO_new(openssl.BIO_s_mem()), *outgoing = openssl.BIO_new(openssl.BIO_s_mem());
  openssl.SSL_set_bio(ssl, incoming, outgoing);
  openssl.SSL_set_options(ssl, SSL_OP_NO_RENEGOTIATION);
  openssl.SSL_set_verify(ssl, request->verify == VERIFY_NONE ? SSL_VERIFY_NONE : SSL_VERIFY_PEER, NULL);
  // The system's policy may ask for more.
  bool is_recent = openssl.SSL_ctrl(ssl, SSL_CTRL_GET_MIN_PROTO_VERSION, 0, NULL) >= TLS1_2_VERSION ||
                   openssl.SSL_ctrl(ssl, SSL_CTRL_SET_MIN_PROTO_VERSION, TLS1_2_VERSION, NULL);
  return incoming && outgoing && is_recent && set_name(ssl, request->name, request->verify == VERIFY_NAME);
}

static SSL *open_in(SSL_CTX *context, const TlsRequest *request, Failure *failure) {
  SSL *ssl = NULL;
  if (request->verify != VERIFY_NONE && !set_roots(context, request->roots))
    fail_with_queued_error(failure, HOST_UNTRUSTED);
  else if (request->chain.size && !set_identity(context, request->chain, request->key))
    fail_with_queued_error(failure, HOST_IDENTITY_UNUSABLE);
  else if ((ssl = openssl.SSL_new(context)) && configure(ssl, request))
    return ssl;
  else
    fail_with_queued_error(failure, HOST_FAILED);
  openssl.SSL_free(ssl);
  return NULL;
}

// OpenSSL frees its state at exit, maybe under a chore. Handlers run in reverse order, so this one is set once OpenSSL's is.
static void stop_chores_at_exit(void) {
  atexit(chores_stop_all);
}

TlsEngine *tls_engine_open(const TlsRequest *request, Failure *failure) {
  if (!openssl_load(failure)) return NULL;
  openssl.ERR_clear_error();
  SSL_CTX *context = openssl.SSL_CTX_new(openssl.TLS_client_method());
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, stop_chores_at_exit);
  SSL *ssl = context ? open_in(context, request, failure) : NULL;
  if (!context) fail_with_queued_error(failure, HOST_UNSUPPORTED);
  openssl.SSL_CTX_free(context);
  openssl.ERR_clear_error();
  return (TlsEngine *)ssl;
}

void tls_engine_close(TlsEngine *engine) {
  openssl.SSL_free((SSL *)engine);
}

static int32_t report(SSL *ssl, Failure *failure) {
  long verdict = openssl.SSL_get_verify_mode(ssl) == SSL_VERIFY_NONE ? X509_V_OK : openssl.SSL_get_verify_result(ssl);
  if (verdict == X509_V_OK) {
    int alert = ERR_GET_REASON(openssl.ERR_peek_error()) - SSL_AD_REASON_OFFSET;
    fail_with_queued_error(failure, is_identity_alert(alert) ? HOST_IDENTITY_REFUSED : HOST_FAILED);
    return failure->code;
  }
  int32_t code = HOST_UNTRUSTED;
  if (verdict == X509_V_ERR_CERT_HAS_EXPIRED || verdict == X509_V_ERR_CERT_NOT_YET_VALID) code = HOST_EXPIRED;
  if (verdict == X509_V_ERR_HOSTNAME_MISMATCH || verdict == X509_V_ERR_IP_ADDRESS_MISMATCH) code = HOST_MISNAMED;
  fail(failure, code, "%s", openssl.X509_verify_cert_error_string(verdict));
  return code;
}

static SSL *begin(TlsEngine *engine, Wire *wire) {
  SSL *ssl = (SSL *)engine;
  // SSL_get_error would take an error that the application left in the queue for ours.
  openssl.ERR_clear_error();
  int size = (int)(wire->end - wire->start);
  if (size && openssl.BIO_write(openssl.SSL_get_rbio(ssl), wire->incoming + wire->start, size) != size)
    wire->outgoing.incomplete = true;
  wire->start = wire->end;
  return ssl;
}

static int32_t finish(SSL *ssl, Wire *wire, int result, Failure *failure) {
  if (result <= 0) {
    int error = openssl.SSL_get_error(ssl, result);
    result = error == SSL_ERROR_WANT_READ ? NEEDS_READABLE : error == SSL_ERROR_ZERO_RETURN ? 0 : report(ssl, failure);
  }
  BIO *outgoing = openssl.SSL_get_wbio(ssl);
  char *data;
  long size = openssl.BIO_ctrl(outgoing, BIO_CTRL_INFO, 0, &data);
  if (size > 0) {
    buffer_append(&wire->outgoing, data, (size_t)size);
    openssl.BIO_ctrl(outgoing, BIO_CTRL_RESET, 0, NULL);
  }
  openssl.ERR_clear_error();
  return result;
}

static int32_t unless_closed(int32_t result, Failure *failure) {
  if (result == 0) fail(failure, HOST_FAILED, "The server closed the connection");
  return result == 0 ? HOST_FAILED : result;
}

int32_t tls_engine_shake_hands(TlsEngine *engine, Wire *wire, Failure *failure) {
  SSL *ssl = begin(engine, wire);
  int32_t result = unless_closed(finish(ssl, wire, openssl.SSL_connect(ssl), failure), failure);
  return result > 0 ? 0 : result;
}

int32_t tls_engine_encrypt(TlsEngine *engine, Wire *wire, const uint8_t *data, int32_t size, Failure *failure) {
  SSL *ssl = begin(engine, wire);
  return unless_closed(finish(ssl, wire, openssl.SSL_write(ssl, data, size), failure), failure);
}

int32_t tls_engine_decrypt(TlsEngine *engine, Wire *wire, uint8_t *out, int32_t capacity, Failure *failure) {
  SSL *ssl = begin(engine, wire);
  return finish(ssl, wire, openssl.SSL_read(ssl, out, capacity), failure);
}
