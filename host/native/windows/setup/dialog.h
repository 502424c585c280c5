#pragma once

#include "form.h"

// Runs when the user presses OK. If the answer complains, the dialog shows that and stays.
typedef Buffer (*Accept)(const Buffer *form, const void *context);

// Lets the user edit the form. Cancel is a failure with the code HOST_INTERRUPTED.
bool dialog_run(HWND owner, Buffer *form, Accept accept, const void *context, Failure *failure);
void dialog_complain(HWND owner, const Buffer *answer);
