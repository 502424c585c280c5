// The core needs IEEE arithmetic, but an application may round another way, flush tiny numbers to zero (-ffast-math) or have
// overflow raise an exception (Delphi). Both engines run in whatever mode they find.
#pragma once

#include <stdint.h>

#ifdef __aarch64__
typedef uint64_t FloatMode;

static inline void set_float_mode(FloatMode mode) {
  __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
}

// Returns what to give to float_mode_leave.
static inline FloatMode float_mode_enter(void) {
  FloatMode mode;
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
  if (__builtin_expect(mode != 0, 0)) set_float_mode(0);
  return mode;
}

static inline void float_mode_leave(FloatMode mode) {
  if (__builtin_expect(mode != 0, 0)) set_float_mode(mode);
}
#else
#include <xmmintrin.h>

#define SSE_STANDARD 0x1F80u
// The other bits record what has happened, and change no result.
#define SSE_CONTROLS 0xFFC0u
// 32-bit code converts 64-bit integers in the x87 unit, which must keep all their bits.
#define X87_STANDARD 0x37F
#define X87_MASKS 0x3F

typedef struct {
  unsigned sse;
  uint16_t x87;
} FloatMode;

// Returns what to give to float_mode_leave.
static inline FloatMode float_mode_enter(void) {
  FloatMode mode = {_mm_getcsr(), X87_STANDARD};
  if (__builtin_expect((mode.sse & SSE_CONTROLS) != SSE_STANDARD, 0)) _mm_setcsr(SSE_STANDARD);
#ifdef __i386__
  static const uint16_t standard = X87_STANDARD;
  __asm__ volatile("fnstcw %0" : "=m"(mode.x87));
  if (mode.x87 != standard) __asm__ volatile("fldcw %0" : : "m"(standard) : "memory");
#endif
  return mode;
}

static inline void float_mode_leave(FloatMode mode) {
  if (__builtin_expect((mode.sse & SSE_CONTROLS) != SSE_STANDARD, 0)) _mm_setcsr(mode.sse);
#ifdef __i386__
  // An exception that the core left flagged would be raised once it is unmasked again.
  if ((mode.x87 & X87_MASKS) != X87_MASKS) __asm__ volatile("fnclex");
  if (mode.x87 != X87_STANDARD) __asm__ volatile("fldcw %0" : : "m"(mode.x87) : "memory");
#endif
}
#endif
