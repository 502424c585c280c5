// dpapi seal|unseal HEX
// Calls DPAPI as another program would that has read docs/reference/data-sources.md.
#include "client.h"

#include <wincrypt.h>

int main(int count, char **arguments) {
  BYTE bytes[4096];
  DATA_BLOB in = {sizeof bytes, bytes}, out;
  if (count != 3 || !CryptStringToBinaryA(arguments[2], 0, CRYPT_STRING_HEX, bytes, &in.cbData, NULL, NULL)) return 2;
  if (strcmp(arguments[1], "seal") ? !CryptUnprotectData(&in, NULL, NULL, NULL, NULL, 0, &out)
                                   : !CryptProtectData(&in, L"", NULL, NULL, NULL, 0, &out))
    return 1;
  for (DWORD i = 0; i < out.cbData; i++) printf("%02x", out.pbData[i]);
  return 0;
}
