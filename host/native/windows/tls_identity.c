#include "tls_identity.h"

#include <stdio.h>

static bool name_container(Identity *identity) {
  uint64_t random[2];
  if (BCryptGenRandom(NULL, (uint8_t *)random, sizeof random, BCRYPT_USE_SYSTEM_PREFERRED_RNG) != 0) return false;
  return swprintf(identity->container, ARRAYSIZE(identity->container), L"iotdb-odbc-%016llx%016llx", random[0], random[1]) > 0;
}

static bool link_key(Identity *identity, const wchar_t *provider, DWORD type, DWORD purpose) {
  CRYPT_KEY_PROV_INFO place = {
      .pwszContainerName = identity->container, .pwszProvName = (wchar_t *)provider, .dwProvType = type, .dwKeySpec = purpose};
  return CertSetCertificateContextProperty(identity->certificate, CERT_KEY_PROV_INFO_PROP_ID, 0, &place);
}

static SECURITY_STATUS store_key(Identity *identity, Bytes key) {
  ULONG name_bytes = (ULONG)((wcslen(identity->container) + 1) * sizeof(wchar_t));
  NCryptBuffer name = {name_bytes, NCRYPTBUFFER_PKCS_KEY_NAME, identity->container};
  NCryptBufferDesc parameters = {NCRYPTBUFFER_VERSION, 1, &name};
  SECURITY_STATUS status = NCryptOpenStorageProvider(&identity->provider, MS_KEY_STORAGE_PROVIDER, 0);
  if (status != ERROR_SUCCESS) return status;
  NCRYPT_KEY_HANDLE stored;
  status = NCryptImportKey(identity->provider, 0, NCRYPT_PKCS8_PRIVATE_KEY_BLOB, &parameters, &stored, (BYTE *)key.data,
                           (DWORD)key.size, NCRYPT_SILENT_FLAG);
  if (status != ERROR_SUCCESS) return status;
  identity->key = stored;
  return link_key(identity, MS_KEY_STORAGE_PROVIDER, 0, 0) ? ERROR_SUCCESS : (SECURITY_STATUS)GetLastError();
}

static void *decode(const char *type, Bytes der, DWORD *size) {
  void *decoded;
  DWORD flags = CRYPT_DECODE_ALLOC_FLAG;
  return CryptDecodeObjectEx(X509_ASN_ENCODING, type, der.data, (DWORD)der.size, flags, NULL, &decoded, size) ? decoded : NULL;
}

static void wipe_and_free(void *secret, DWORD size) {
  if (secret) SecureZeroMemory(secret, size);
  LocalFree(secret);
}

// PKCS#8 is a sequence whose third element holds the key proper.
static BYTE *decode_rsa_key(Bytes key, DWORD *size) {
  DWORD fields_size = 0, inner_size = 0;
  CRYPT_SEQUENCE_OF_ANY *fields = decode(X509_SEQUENCE_OF_ANY, key, &fields_size);
  CRYPT_DATA_BLOB *inner =
      fields && fields->cValue >= 3
          ? decode(X509_OCTET_STRING, (Bytes){fields->rgValue[2].pbData, fields->rgValue[2].cbData}, &inner_size)
          : NULL;
  BYTE *blob = inner ? decode(PKCS_RSA_PRIVATE_KEY, (Bytes){inner->pbData, inner->cbData}, size) : NULL;
  wipe_and_free(inner, inner_size);
  wipe_and_free(fields, fields_size);
  return blob;
}

// By the older CryptoAPI, which takes RSA alone. It is the one that Wine has.
static bool store_legacy_key(Identity *identity, Bytes key) {
  DWORD size = 0;
  BYTE *blob = decode_rsa_key(key, &size);
  HCRYPTPROV container;
  HCRYPTKEY stored;
  bool is_stored = false;
  if (blob && CryptAcquireContextW(&container, identity->container, MS_ENH_RSA_AES_PROV_W, PROV_RSA_AES,
                                   CRYPT_NEWKEYSET | CRYPT_SILENT)) {
    identity->has_legacy_container = true;
    if ((is_stored = CryptImportKey(container, blob, size, 0, 0, &stored))) CryptDestroyKey(stored);
    CryptReleaseContext(container, 0);
  }
  wipe_and_free(blob, size);
  return is_stored && link_key(identity, MS_ENH_RSA_AES_PROV_W, PROV_RSA_AES, AT_KEYEXCHANGE);
}

bool identity_open(Identity *identity, const TlsRequest *request, Failure *failure) {
  if (!request->chain.size) return true;
  HCERTSTORE store = store_of(request->chain, &identity->certificate);
  if (!store) return fail_with_system_error(failure, HOST_IDENTITY_UNUSABLE, (int)GetLastError());
  // The certificate keeps its store alive.
  CertCloseStore(store, 0);
  if (!identity->certificate || !name_container(identity)) return fail(failure, HOST_IDENTITY_UNUSABLE, "Cannot name the key");
  SECURITY_STATUS status = store_key(identity, request->key);
  return status == ERROR_SUCCESS || store_legacy_key(identity, request->key) ||
         fail_with_system_error(failure, HOST_IDENTITY_UNUSABLE, status);
}

void identity_close(Identity *identity) {
  // First, since the certificate may hold the container open.
  if (identity->certificate) CertFreeCertificateContext(identity->certificate);
  if (identity->key && NCryptDeleteKey(identity->key, 0) != ERROR_SUCCESS) NCryptFreeObject(identity->key);
  if (identity->provider) NCryptFreeObject(identity->provider);
  HCRYPTPROV unused;
  if (identity->has_legacy_container)
    CryptAcquireContextW(&unused, identity->container, MS_ENH_RSA_AES_PROV_W, PROV_RSA_AES, CRYPT_DELETEKEYSET | CRYPT_SILENT);
  *identity = (Identity){0};
}
