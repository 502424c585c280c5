// The imports that only Windows grants: the prompt, one scope's data sources, and DPAPI.
#include "imports.h"

#include <wincrypt.h>

#include "answer.h"
#include "dialog.h"
#include "registry.h"

static Buffer check(const Buffer *form, const void *context) {
  (void)context;
  return form_ask_core(EXPORT_setup_check, form);
}

int32_t import_dialog_prompt(Instance *instance, const uint8_t *window, uint8_t *values, int32_t size, uint8_t *out,
                             int32_t capacity) {
  Buffer form = {0};
  buffer_append(&form, values, (size_t)size);
  bool is_accepted = form.incomplete || dialog_run((HWND)window, &form, check, NULL, &instance->import_failure);
  return answer_and_free(instance, is_accepted, &form, out, capacity);
}

int32_t import_registry_read_scope(Instance *instance, int32_t is_system, uint8_t *dsn, int32_t dsn_size, uint8_t *out,
                                   int32_t capacity) {
  Buffer name = {0}, values = {0};
  bool found = buffer_set_name(&name, dsn, (size_t)dsn_size)
                   ? data_source_read_scope(is_system, name.data, &values, &instance->import_failure)
                   : fail(&instance->import_failure, HOST_NOT_FOUND, "No such data source");
  buffer_free(&name);
  return answer_and_free(instance, found, &values, out, capacity);
}

static int32_t answer_blob(Instance *instance, BOOL succeeded, DATA_BLOB *blob, uint8_t *out, int32_t capacity) {
  if (!succeeded) {
    fail_with_system_error(&instance->import_failure, HOST_FAILED, (int)GetLastError());
    return HOST_FAILED;
  }
  int32_t size = answer(blob->pbData, blob->cbData, out, capacity);
  SecureZeroMemory(blob->pbData, blob->cbData);
  LocalFree(blob->pbData);
  return size;
}

int32_t import_secret_seal(Instance *instance, int32_t is_system, uint8_t *data, int32_t size, uint8_t *out, int32_t capacity) {
  DATA_BLOB plain = {(DWORD)size, data}, sealed;
  DWORD flags = CRYPTPROTECT_UI_FORBIDDEN | (is_system ? CRYPTPROTECT_LOCAL_MACHINE : 0);
  return answer_blob(instance, CryptProtectData(&plain, L"", NULL, NULL, NULL, flags, &sealed), &sealed, out, capacity);
}

int32_t import_secret_unseal(Instance *instance, uint8_t *data, int32_t size, uint8_t *out, int32_t capacity) {
  DATA_BLOB sealed = {(DWORD)size, data}, plain;
  BOOL succeeded = CryptUnprotectData(&sealed, NULL, NULL, NULL, NULL, CRYPTPROTECT_UI_FORBIDDEN, &plain);
  return answer_blob(instance, succeeded, &plain, out, capacity);
}
