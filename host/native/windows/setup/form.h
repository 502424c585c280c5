// A form is the core's list of values (see SETUP_EXPORTS in idl/boundary.ts): name, zero byte, value, zero byte, in UTF-8.
#pragma once

#include "platform.h"

typedef struct {
  const char *name, *value;
} Pair;

// Steps from a zeroed pair through the form.
bool form_next(const Buffer *form, Pair *pair);
// The first value of that name, or "".
const char *form_value(const Buffer *form, const char *name);
void form_add(Buffer *form, const char *name, const char *value);
void form_complain(Buffer *form, const char *message);
void form_free(Buffer *form);

static inline bool form_has_complaint(const Buffer *form) {
  return form->incomplete || *form_value(form, "=complaint");
}

// Runs one of the setup exports in an instance of its own. If the core fails, the answer complains of that.
Buffer form_ask_core(ExportId id, const Buffer *question);
