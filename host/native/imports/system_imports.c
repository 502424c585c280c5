// The imports for data sources, the log, clocks and the time zone.
#include "answer.h"
#include "imports.h"

int32_t import_error_text(Instance *instance, uint8_t *out, int32_t capacity) {
  return answer(instance->import_failure.text, strlen(instance->import_failure.text), out, capacity);
}

int32_t import_registry_read(Instance *instance, uint8_t *dsn, int32_t dsn_size, uint8_t *out, int32_t capacity) {
  Buffer name = {0}, values = {0};
  bool found = buffer_set_name(&name, dsn, (size_t)dsn_size)
                   ? data_source_read(name.data, &values, &instance->import_failure)
                   : fail(&instance->import_failure, HOST_NOT_FOUND, "No such data source");
  buffer_free(&name);
  return answer_and_free(instance, found, &values, out, capacity);
}

int32_t import_file_read(Instance *instance, uint8_t *path, int32_t path_size, uint8_t *out, int32_t capacity) {
  Buffer name = {0};
  int32_t result = HOST_NOT_FOUND;
  if (buffer_set_name(&name, path, (size_t)path_size))
    result = file_read(name.data, out, capacity, &instance->import_failure);
  else
    fail(&instance->import_failure, result, "Not a file name");
  buffer_free(&name);
  return result;
}

bool import_log_append(Instance *instance, uint8_t *path, int32_t path_size, uint8_t *text, int32_t text_size,
                       int32_t rotate_at_bytes) {
  (void)instance;
  Buffer name = {0};
  if (buffer_set_name(&name, path, (size_t)path_size)) log_file_append(name.data, text, (size_t)text_size, rotate_at_bytes);
  buffer_free(&name);
  return true;
}

int32_t import_driver_name(Instance *instance, uint8_t *out, int32_t capacity) {
  (void)instance;
  return answer(DRIVER_FILE, strlen(DRIVER_FILE), out, capacity);
}

int64_t import_clock_epoch_ms(Instance *instance) {
  (void)instance;
  return clock_epoch_ms();
}

int64_t import_clock_monotonic_ms(Instance *instance) {
  (void)instance;
  return clock_monotonic_ms();
}

int32_t import_zone_name(Instance *instance, uint8_t *out, int32_t capacity) {
  Buffer name = {0};
  bool found = zone_name(&name) || fail(&instance->import_failure, HOST_NOT_FOUND, "The machine's time zone has no name");
  return answer_and_free(instance, found, &name, out, capacity);
}

int32_t import_zone_offset_seconds(Instance *instance) {
  (void)instance;
  return zone_offset_seconds();
}
