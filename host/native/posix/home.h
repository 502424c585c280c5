#pragma once

#include "buffer.h"

// Appends the home folder that the user database gives, whatever HOME says.
bool append_account_home(Buffer *path);
