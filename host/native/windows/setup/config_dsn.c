// The entry points through which the ODBC installer adds, configures and removes data sources.
#include <stdio.h>

#include "dialog.h"
#include "odbc.h"
#include "store.h"
#include "wide_text.h"

#include <odbcinst.h>

static Buffer save(const Buffer *form, const void *driver) {
  Buffer plan = form_ask_core(EXPORT_setup_plan, form);
  Failure failure;
  if (!form_has_complaint(&plan) && !store_data_source(&plan, driver, &failure)) form_complain(&plan, failure.text);
  return plan;
}

static Buffer open_request(HWND window, WORD request, const wchar_t *attributes) {
  UWORD mode = ODBC_BOTH_DSN;
  SQLGetConfigMode(&mode);
  char digits[8];
  Buffer question = {0};
  form_add(&question, "=request", _itoa(request, digits, 10));
  form_add(&question, "=scope", _itoa(mode, digits, 10));
  form_add(&question, "=window", window ? "1" : "0");
  for (const wchar_t *attribute = attributes; attribute && *attribute; attribute += wcslen(attribute) + 1) {
    buffer_append_with_zero(&question, "=attribute");
    append_as_utf8(&question, attribute);
    buffer_append(&question, "", 1);
  }
  Buffer form = form_ask_core(EXPORT_setup_open, &question);
  form_free(&question);
  return form;
}

static void report(HWND window, const Buffer *answer) {
  Buffer message = {0};
  append_as_wide(&message, answer->incomplete ? "Out of memory" : form_value(answer, "=complaint"));
  DWORD code = *form_value(answer, "=field") ? ODBC_ERROR_INVALID_KEYWORD_VALUE : ODBC_ERROR_REQUEST_FAILED;
  if (wide_text(&message)) SQLPostInstallerErrorW(code, wide_text(&message));
  if (window) dialog_complain(window, answer);
  buffer_free(&message);
}

BOOL INSTAPI ConfigDSNW(HWND window, WORD request, LPCWSTR driver, LPCWSTR attributes) {
  if (!driver || !*driver) {
    SQLPostInstallerErrorW(ODBC_ERROR_INVALID_NAME, L"The request names no driver");
    return FALSE;
  }
  Buffer form = open_request(window, request, attributes), outcome = {0};
  Failure failure;
  bool is_cancelled = false;
  if (form_has_complaint(&form)) {
    outcome = form;
    form = (Buffer){0};
  } else if (request == ODBC_REMOVE_DSN) {
    if (!remove_data_source(&form, &failure)) form_complain(&outcome, failure.text);
  } else if (!window) {
    outcome = save(&form, driver);
  } else if (!dialog_run(window, &form, save, driver, &failure)) {
    is_cancelled = failure.code == HOST_INTERRUPTED;
    if (!is_cancelled) form_complain(&outcome, failure.text);
  }
  bool has_failed = form_has_complaint(&outcome);
  if (has_failed) report(window, &outcome);
  form_free(&form);
  form_free(&outcome);
  return !has_failed && !is_cancelled;
}

static wchar_t *from_code_page(const char *text, size_t size) {
  wchar_t *wide = calloc(size + 2, sizeof *wide);
  if (wide && size) MultiByteToWideChar(CP_ACP, 0, text, (int)size, wide, (int)size);
  return wide;
}

BOOL INSTAPI ConfigDSN(HWND window, WORD request, LPCSTR driver, LPCSTR attributes) {
  size_t size = 0;
  while (attributes && attributes[size]) size += strlen(attributes + size) + 1;
  wchar_t *wide_driver = from_code_page(driver, driver ? strlen(driver) : 0), *wide_attributes = from_code_page(attributes, size);
  BOOL succeeded = wide_driver && wide_attributes && ConfigDSNW(window, request, wide_driver, wide_attributes);
  free(wide_driver);
  free(wide_attributes);
  return succeeded;
}
