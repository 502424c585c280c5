// trust-root FILE: adds a PEM certificate to the machine's trusted roots.
#include <stdio.h>
#include <windows.h>

int main(int count, char **arguments) {
  static char text[8192];
  static BYTE der[8192];
  DWORD size = sizeof der;
  FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
  if (!file || !fread(text, 1, sizeof text - 1, file)) return 2;
  if (!CryptStringToBinaryA(text, 0, CRYPT_STRING_BASE64HEADER, der, &size, NULL, NULL)) return 3;
  // Wine's first look at this store replaces its contents with the host's roots.
  CertCloseStore(CertOpenSystemStoreW(0, L"Root"), 0);
  HCERTSTORE store = CertOpenStore(CERT_STORE_PROV_SYSTEM_W, 0, 0, CERT_SYSTEM_STORE_LOCAL_MACHINE, L"Root");
  if (!store || !CertAddEncodedCertificateToStore(store, X509_ASN_ENCODING, der, size, CERT_STORE_ADD_USE_EXISTING, NULL)) return 4;
  return !CertCloseStore(store, 0);
}
