// Narrow text is in the process's ANSI code page.
#include "imports.h"

static int32_t refuse(Instance *instance, DWORD error) {
  fail_with_system_error(&instance->import_failure, HOST_FAILED, (int)error);
  return HOST_FAILED;
}

int32_t import_code_page(Instance *instance) {
  (void)instance;
  return (int32_t)GetACP();
}

int32_t import_code_page_decode(Instance *instance, uint8_t *data, int32_t size, uint8_t *out, int32_t capacity) {
  if (!size) return 0;
  int units = MultiByteToWideChar(CP_ACP, MB_ERR_INVALID_CHARS, (const char *)data, size, NULL, 0);
  if (!units) return refuse(instance, GetLastError());
  if (units > INT32_MAX / 2) return refuse(instance, ERROR_ARITHMETIC_OVERFLOW);
  if (units * 2 <= capacity &&
      !MultiByteToWideChar(CP_ACP, MB_ERR_INVALID_CHARS, (const char *)data, size, (wchar_t *)out, units))
    return refuse(instance, GetLastError());
  return units * 2;
}

// Best-fit mapping would quietly turn a character into another that looks like it, even into a quotation mark.
static int encode(const uint8_t *data, int32_t size, uint8_t *out, int capacity, BOOL *is_lossy) {
  return WideCharToMultiByte(CP_ACP, WC_NO_BEST_FIT_CHARS, (const wchar_t *)data, size / 2, (char *)out, capacity, "?", is_lossy);
}

int32_t import_code_page_encode(Instance *instance, uint8_t *data, int32_t size, uint8_t *out, int32_t capacity,
                                int32_t substitute) {
  if (size < 2) return 0;
  BOOL is_lossy = FALSE;
  int bytes = encode(data, size, NULL, 0, &is_lossy);
  if (!bytes || (bytes <= capacity && !encode(data, size, out, bytes, &is_lossy))) return refuse(instance, GetLastError());
  return is_lossy && !substitute ? refuse(instance, ERROR_NO_UNICODE_TRANSLATION) : bytes;
}
