#include "openssl_api.h"

#include <dlfcn.h>

OpensslApi openssl;
static Failure load_failure;

// OpenSSL registers handlers for the end of each thread, so it must never be unloaded.
static void load(void) {
  void *library = dlopen("libssl.so.3", RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  if (!library) {
    fail(&load_failure, HOST_UNSUPPORTED, "Install OpenSSL 3 (%s)", dlerror());
    return;
  }
#define LOAD(name)                                                                                                               \
  openssl.name = (__typeof__(openssl.name))library_function(library, #name);                                                     \
  if (!openssl.name) fail(&load_failure, HOST_UNSUPPORTED, "The system's OpenSSL has no %s", #name);
  OPENSSL_FUNCTIONS(LOAD)
#undef LOAD
}

bool openssl_load(Failure *failure) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, load);
  if (load_failure.code) *failure = load_failure;
  return !load_failure.code;
}
