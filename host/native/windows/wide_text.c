#include "wide_text.h"

#include <stdlib.h>

void append_as_utf8(Buffer *utf8, const wchar_t *text) {
  int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
  char *converted = size > 0 ? malloc((size_t)size) : NULL;
  if (converted && WideCharToMultiByte(CP_UTF8, 0, text, -1, converted, size, NULL, NULL))
    buffer_append_text(utf8, converted);
  else
    utf8->incomplete = true;
  free(converted);
}

void append_wide(Buffer *wide, const wchar_t *text) {
  buffer_append(wide, text, (wcslen(text) + 1) * sizeof *text);
  if (!wide->incomplete) wide->size -= sizeof *text;
}

void append_as_wide(Buffer *wide, const char *text) {
  int units = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
  wchar_t *converted = units > 0 ? malloc((size_t)units * sizeof *converted) : NULL;
  if (converted && MultiByteToWideChar(CP_UTF8, 0, text, -1, converted, units))
    append_wide(wide, converted);
  else
    wide->incomplete = true;
  free(converted);
}
