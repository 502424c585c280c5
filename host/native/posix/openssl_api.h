// The system's OpenSSL 3, loaded by the first connection that asks for TLS.
#pragma once

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include "platform.h"

// clang-format off
#define OPENSSL_FUNCTIONS(X) \
  X(BIO_ctrl) X(BIO_new) X(BIO_s_mem) X(BIO_write) \
  X(ERR_clear_error) X(ERR_peek_error) X(ERR_reason_error_string) \
  X(EVP_PKEY_free) X(d2i_AutoPrivateKey) \
  X(SSL_CTX_check_private_key) X(SSL_CTX_ctrl) X(SSL_CTX_free) X(SSL_CTX_get_cert_store) X(SSL_CTX_new) \
  X(SSL_CTX_set_default_verify_paths) X(SSL_CTX_use_PrivateKey) X(SSL_CTX_use_certificate) X(TLS_client_method) \
  X(SSL_connect) X(SSL_ctrl) X(SSL_free) X(SSL_get0_param) X(SSL_get_error) X(SSL_get_rbio) X(SSL_get_verify_mode) \
  X(SSL_get_verify_result) X(SSL_get_wbio) X(SSL_new) X(SSL_read) X(SSL_set_bio) X(SSL_set_options) X(SSL_set_verify) X(SSL_write) \
  X(X509_STORE_add_cert) X(X509_VERIFY_PARAM_set1_host) X(X509_VERIFY_PARAM_set1_ip_asc) X(X509_VERIFY_PARAM_set_hostflags) \
  X(X509_free) X(X509_verify_cert_error_string) X(d2i_X509)
// clang-format on

typedef struct {
#define DECLARE(name) __typeof__(name) *name;
  OPENSSL_FUNCTIONS(DECLARE)
#undef DECLARE
} OpensslApi;

extern OpensslApi openssl;

bool openssl_load(Failure *failure);
