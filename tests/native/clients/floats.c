// floats CONNECTION_STRING: fetches while the thread flushes tiny numbers to zero, rounds down and traps on overflow.
#include <xmmintrin.h>

#include "client.h"

#define ODD_MODE (_MM_FLUSH_ZERO_ON | _MM_ROUND_DOWN | (_MM_MASK_MASK & ~(_MM_MASK_OVERFLOW | _MM_MASK_INVALID)))

int main(int count, char **arguments) {
  if (count != 2) return 2;
  Client client = client_open(arguments[1]);
  client_execute(client, "SELECT 0.1, 1e-40, 1e300 FROM information_schema.databases LIMIT 1");
  float rounded, tiny, huge;
  unsigned usual = _mm_getcsr();
  _mm_setcsr(ODD_MODE);
  ON_STATEMENT(client, SQLFetch);
  ON_STATEMENT(client, SQLGetData, 1, SQL_C_FLOAT, &rounded, 0, NULL);
  ON_STATEMENT(client, SQLGetData, 2, SQL_C_FLOAT, &tiny, 0, NULL);
  SQLRETURN overflow = SQLGetData(client.statement, 3, SQL_C_FLOAT, &huge, 0, NULL);
  unsigned left = _mm_getcsr() & ~_MM_EXCEPT_MASK;
  _mm_setcsr(usual);
  printf("%.9f %.3f %d\nmode %s\n", rounded, tiny * 1e40, overflow, left == ODD_MODE ? "kept" : "changed");
  client_close(client);
  return 0;
}
