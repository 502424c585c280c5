#include "failure.h"

#include <stdarg.h>
#include <stdio.h>

bool fail(Failure *failure, int32_t code, const char *format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(failure->text, sizeof failure->text, format, values);
  va_end(values);
  failure->text[sizeof failure->text - 1] = 0;
  failure->code = code;
  return false;
}
