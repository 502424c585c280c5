// trust-root FILE: adds a PEM certificate to the user's trusted roots. Wine resets the machine's at each start.
#include <stdio.h>
#include <windows.h>

int main(int count, char **arguments) {
  static char text[8192];
  static BYTE der[8192];
  DWORD size = sizeof der;
  FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
  if (!file || !fread(text, 1, sizeof text - 1, file)) return 2;
  if (!CryptStringToBinaryA(text, 0, CRYPT_STRING_BASE64HEADER, der, &size, NULL, NULL)) return 3;
  HCERTSTORE store = CertOpenStore(CERT_STORE_PROV_SYSTEM_W, 0, 0, CERT_SYSTEM_STORE_CURRENT_USER, L"Root");
  if (!store || !CertAddEncodedCertificateToStore(store, X509_ASN_ENCODING, der, size, CERT_STORE_ADD_USE_EXISTING, NULL))
    return 4;
  return !CertCloseStore(store, 0);
}
