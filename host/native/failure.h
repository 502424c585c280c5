#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  int32_t code; // One of the boundary's HOST_ errors.
  char text[512];
} Failure;

// Returns false, so that a caller can return it in turn.
bool fail(Failure *failure, int32_t code, const char *format, ...) __attribute__((format(printf, 3, 4)));
// The same, in the system's words for an errno or a Windows error.
bool fail_with_system_error(Failure *failure, int32_t code, int error);
