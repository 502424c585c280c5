// Moves a form's values to and from the dialog's controls.
#pragma once

#include "form.h"
#include "layout.h"

#define LONGEST_TYPED_UNITS 2048

bool controls_create(HWND dialog, const Buffer *form);
// What is on screen, followed by `form`, whose values of the same names it hides.
Buffer controls_read(HWND dialog, const Buffer *form);
void controls_enable(HWND dialog, const Buffer *form);
// Makes the answer's values of that name the entries of a list.
void controls_suggest(HWND window, const Buffer *answer, const char *name);
const Control *control_of_field(const char *field);
const Control *control_with_id(int id);

static inline bool is_for_browsing(const Control *control) {
  return control->kind == CONTROL_OPEN || control->kind == CONTROL_SAVE;
}
