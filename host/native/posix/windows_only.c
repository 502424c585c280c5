// The imports that only Windows grants.
#include "imports.h"

static int32_t deny(Instance *instance) {
  fail(&instance->import_failure, HOST_DENIED, "Only Windows can do this");
  return HOST_DENIED;
}

int32_t import_dialog_prompt(Instance *instance, const uint8_t *window, uint8_t *form, int32_t size, uint8_t *out,
                             int32_t capacity) {
  (void)window, (void)form, (void)size, (void)out, (void)capacity;
  return deny(instance);
}

int32_t import_registry_read_scope(Instance *instance, int32_t is_system, uint8_t *dsn, int32_t size, uint8_t *out,
                                   int32_t capacity) {
  (void)is_system, (void)dsn, (void)size, (void)out, (void)capacity;
  return deny(instance);
}

int32_t import_secret_seal(Instance *instance, int32_t is_system, uint8_t *data, int32_t size, uint8_t *out, int32_t capacity) {
  (void)is_system, (void)data, (void)size, (void)out, (void)capacity;
  return deny(instance);
}

int32_t import_secret_unseal(Instance *instance, uint8_t *data, int32_t size, uint8_t *out, int32_t capacity) {
  (void)data, (void)size, (void)out, (void)capacity;
  return deny(instance);
}
