// floats CONNECTION_STRING: fetches while the thread flushes tiny numbers to zero, rounds down and traps on overflow.
#include <stdint.h>

#include "client.h"

#ifdef __aarch64__
#define ODD_MODE (1 << 24 | 2 << 22)
#define get_mode __builtin_aarch64_get_fpcr
#define set_mode __builtin_aarch64_set_fpcr
#else
#include <xmmintrin.h>

// The x87 unit's half: round down, keep 24 bits, and trap on overflow, invalid and inexact results.
#define ODD_MODE                                                                                                                 \
  ((uint64_t)0x0456 << 32 | _MM_FLUSH_ZERO_ON | _MM_ROUND_DOWN | (_MM_MASK_MASK & ~(_MM_MASK_OVERFLOW | _MM_MASK_INVALID)))

static uint64_t get_mode(void) {
  uint16_t x87;
  // The wait raises an exception that was left pending.
  __asm__ volatile("fwait; fnstcw %0" : "=m"(x87));
  return (uint64_t)x87 << 32 | (_mm_getcsr() & ~_MM_EXCEPT_MASK);
}

static void set_mode(uint64_t mode) {
  uint16_t x87 = (uint16_t)(mode >> 32);
  __asm__ volatile("fnclex; fldcw %0" : : "m"(x87));
  _mm_setcsr((unsigned)mode);
}
#endif

int main(int count, char **arguments) {
  if (count != 2) return 2;
  Client client = client_open(arguments[1]);
  client_execute(client, "SELECT 0.1, 1e-40, 1e300, 9007199254740995 FROM information_schema.databases LIMIT 1");
  float rounded, tiny, huge;
  double odd;
  uint64_t usual = get_mode();
  set_mode(ODD_MODE);
  ON_STATEMENT(client, SQLFetch);
  ON_STATEMENT(client, SQLGetData, 1, SQL_C_FLOAT, &rounded, 0, NULL);
  ON_STATEMENT(client, SQLGetData, 2, SQL_C_FLOAT, &tiny, 0, NULL);
  SQLRETURN overflow = SQLGetData(client.statement, 3, SQL_C_FLOAT, &huge, 0, NULL);
  ON_STATEMENT(client, SQLGetData, 4, SQL_C_DOUBLE, &odd, 0, NULL);
  uint64_t left = get_mode();
  set_mode(usual);
  printf("%.9f %.3f %d %.0f\nmode %s\n", rounded, tiny * 1e40, overflow, odd, left == ODD_MODE ? "kept" : "changed");
  client_close(client);
  return 0;
}
