#pragma once

#include "layout.h"

// Lets the user pick the file for the field before the button.
void browse(HWND dialog, const Control *button);
