// The core needs IEEE arithmetic, but an application may round another way, flush tiny numbers to zero (-ffast-math) or have
// overflow raise an exception (Delphi). wasmtime runs in whatever mode it finds.
#pragma once

#include <xmmintrin.h>

#define FLOAT_MODE_STANDARD 0x1F80u
// The other bits record what has happened, and change no result.
#define FLOAT_MODE_CONTROLS 0xFFC0u

// Returns what to give to float_mode_leave.
static inline unsigned float_mode_enter(void) {
  unsigned mode = _mm_getcsr();
  if (__builtin_expect((mode & FLOAT_MODE_CONTROLS) != FLOAT_MODE_STANDARD, 0)) _mm_setcsr(FLOAT_MODE_STANDARD);
  return mode;
}

static inline void float_mode_leave(unsigned mode) {
  if (__builtin_expect((mode & FLOAT_MODE_CONTROLS) != FLOAT_MODE_STANDARD, 0)) _mm_setcsr(mode);
}
