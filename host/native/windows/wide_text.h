// Between the host's UTF-8 and the UTF-16 of Windows' W functions. Each result is followed by a terminator.
#pragma once

#include "platform.h"

void append_as_utf8(Buffer *utf8, const wchar_t *text);
void append_wide(Buffer *wide, const wchar_t *text);
void append_as_wide(Buffer *wide, const char *text);

// Null if something could not be appended.
static inline const wchar_t *wide_text(const Buffer *wide) {
  return wide->incomplete ? NULL : (const wchar_t *)wide->data;
}
