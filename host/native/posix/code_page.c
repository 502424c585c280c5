// Narrow text is UTF-8 here, which the core converts itself.
#include "imports.h"

int32_t import_code_page(Instance *instance) {
  (void)instance;
  return CODE_PAGE_UTF8;
}

static int32_t refuse(Instance *instance) {
  fail(&instance->import_failure, HOST_FAILED, "This system has no code pages");
  return HOST_FAILED;
}

int32_t import_code_page_decode(Instance *instance, uint8_t *data, int32_t size, uint8_t *out, int32_t capacity) {
  (void)data, (void)size, (void)out, (void)capacity;
  return refuse(instance);
}

int32_t import_code_page_encode(Instance *instance, uint8_t *data, int32_t size, uint8_t *out, int32_t capacity,
                                int32_t substitute) {
  (void)data, (void)size, (void)out, (void)capacity, (void)substitute;
  return refuse(instance);
}
