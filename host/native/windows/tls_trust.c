#define CERT_CHAIN_PARA_HAS_EXTRA_FIELDS
#include "tls_trust.h"

#include "wide_text.h"

#define ROOT_DOWNLOAD_MS 3000

HCERTSTORE store_of(Bytes certificates, PCCERT_CONTEXT *first) {
  HCERTSTORE store = CertOpenStore(CERT_STORE_PROV_MEMORY, 0, 0, 0, NULL);
  for (Bytes der; store && take_certificate(&certificates, &der); first = NULL) {
    if (CertAddEncodedCertificateToStore(store, X509_ASN_ENCODING, der.data, (DWORD)der.size, CERT_STORE_ADD_ALWAYS, first))
      continue;
    DWORD error = GetLastError();
    CertCloseStore(store, 0);
    SetLastError(error);
    return NULL;
  }
  return store;
}

bool trust_open(Trust *trust, const TlsRequest *request, Failure *failure) {
  trust->verify = request->verify;
  append_as_wide(&trust->name, request->name);
  if (!wide_text(&trust->name)) return fail(failure, HOST_FAILED, "Out of memory");
  if (inet_pton(AF_INET, request->name, trust->address) == 1)
    trust->address_size = sizeof(IN_ADDR);
  else if (inet_pton(AF_INET6, request->name, trust->address) == 1)
    trust->address_size = sizeof(IN6_ADDR);
  return !request->roots.size || (trust->roots = store_of(request->roots, NULL)) ||
         fail_with_system_error(failure, HOST_UNTRUSTED, (int)GetLastError());
}

void trust_close(Trust *trust) {
  if (trust->roots) CertCloseStore(trust->roots, 0);
  buffer_free(&trust->name);
}

static bool holds_address(PCCERT_CONTEXT certificate, Bytes address) {
  const CERT_INFO *info = certificate->pCertInfo;
  const CERT_EXTENSION *extension = CertFindExtension(szOID_SUBJECT_ALT_NAME2, info->cExtension, info->rgExtension);
  CERT_ALT_NAME_INFO *names;
  DWORD size;
  if (!extension || !CryptDecodeObjectEx(X509_ASN_ENCODING, X509_ALTERNATE_NAME, extension->Value.pbData, extension->Value.cbData,
                                         CRYPT_DECODE_ALLOC_FLAG, NULL, &names, &size))
    return false;
  bool is_held = false;
  for (const CERT_ALT_NAME_ENTRY *entry = names->rgAltEntry; entry < names->rgAltEntry + names->cAltEntry; entry++)
    is_held |= entry->dwAltNameChoice == CERT_ALT_NAME_IP_ADDRESS && entry->IPAddress.cbData == address.size &&
               memcmp(entry->IPAddress.pbData, address.data, address.size) == 0;
  LocalFree(names);
  return is_held;
}

// 0, or why the chain is unfit for a server of this name. A null name is not checked.
static DWORD apply_policy(PCCERT_CHAIN_CONTEXT chain, const wchar_t *name) {
  enum { IGNORE_NAME = 0x1000 };
  SSL_EXTRA_CERT_CHAIN_POLICY_PARA server = {.cbSize = sizeof server,
                                             .dwAuthType = AUTHTYPE_SERVER,
                                             .fdwChecks = name ? 0 : IGNORE_NAME,
                                             .pwszServerName = (wchar_t *)name};
  CERT_CHAIN_POLICY_PARA policy = {.cbSize = sizeof policy, .pvExtraPolicyPara = &server};
  CERT_CHAIN_POLICY_STATUS status = {.cbSize = sizeof status};
  return CertVerifyCertificateChainPolicy(CERT_CHAIN_POLICY_SSL, chain, &policy, &status) ? status.dwError : (DWORD)TRUST_E_FAIL;
}

static bool has_name(const Trust *trust, PCCERT_CHAIN_CONTEXT chain, PCCERT_CONTEXT certificate) {
  return trust->address_size ? holds_address(certificate, (Bytes){trust->address, trust->address_size})
                             : apply_policy(chain, wide_text(&trust->name)) == 0;
}

static bool accepts_chain(const Trust *trust, PCCERT_CHAIN_CONTEXT chain, PCCERT_CONTEXT certificate, Failure *failure) {
  // Revocation is not checked, and an issuer may well outlive or predate what it signs.
  DWORD harmless = CERT_TRUST_REVOCATION_STATUS_UNKNOWN | CERT_TRUST_IS_OFFLINE_REVOCATION | CERT_TRUST_IS_NOT_TIME_NESTED;
  DWORD flaws = chain->TrustStatus.dwErrorStatus & ~harmless, error = apply_policy(chain, NULL);
  if (flaws == CERT_TRUST_IS_NOT_TIME_VALID) return fail(failure, HOST_EXPIRED, "The certificate is not valid at this time");
  if (flaws & (CERT_TRUST_IS_UNTRUSTED_ROOT | CERT_TRUST_IS_PARTIAL_CHAIN))
    return fail(failure, HOST_UNTRUSTED, "Its chain ends in no trusted root");
  if (error) return fail_with_system_error(failure, HOST_UNTRUSTED, (int)error);
  if (flaws) return fail(failure, HOST_UNTRUSTED, "Its chain has the trust errors 0x%lx", flaws);
  return trust->verify == VERIFY_CHAIN || has_name(trust, chain, certificate) ||
         fail(failure, HOST_MISNAMED, "The certificate is for another name");
}

bool trust_accepts(const Trust *trust, PCCERT_CONTEXT certificate, Failure *failure) {
  if (trust->verify == VERIFY_NONE) return true;
  HCERTCHAINENGINE engine = NULL;
  CERT_CHAIN_ENGINE_CONFIG config = {.cbSize = offsetof(CERT_CHAIN_ENGINE_CONFIG, dwExclusiveFlags),
                                     .hExclusiveRoot = trust->roots};
  if (trust->roots && !CertCreateCertificateChainEngine(&config, &engine))
    return fail_with_system_error(failure, HOST_UNTRUSTED, (int)GetLastError());

  char *purpose = szOID_PKIX_KP_SERVER_AUTH;
  CERT_CHAIN_PARA wanted = {.cbSize = sizeof wanted,
                            .RequestedUsage = {USAGE_MATCH_TYPE_AND, {1, &purpose}},
                            .dwUrlRetrievalTimeout = ROOT_DOWNLOAD_MS};
  // Windows fetches the roots of its own store on first use. With roots of ours, nothing needs the network.
  DWORD flags = trust->roots ? CERT_CHAIN_CACHE_ONLY_URL_RETRIEVAL : 0;
  PCCERT_CHAIN_CONTEXT chain = NULL;
  bool is_accepted = CertGetCertificateChain(engine, certificate, NULL, certificate->hCertStore, &wanted, flags, NULL, &chain)
                         ? accepts_chain(trust, chain, certificate, failure)
                         : fail_with_system_error(failure, HOST_UNTRUSTED, (int)GetLastError());
  if (chain) CertFreeCertificateChain(chain);
  if (engine) CertFreeCertificateChainEngine(engine);
  return is_accepted;
}
