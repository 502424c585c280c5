// Moves a form's values to and from the dialog's controls.
#pragma once

#include "form.h"
#include "layout.h"

bool controls_create(HWND dialog, const Buffer *form);
// What is on screen, followed by `form`, whose values of the same names it hides.
Buffer controls_read(HWND dialog, const Buffer *form);
void controls_enable(HWND dialog, const Buffer *form);
const Control *control_of_field(const char *field);
