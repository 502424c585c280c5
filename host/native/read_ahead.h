// Answers a call from the rows that the core has converted ahead. False leaves the call to the core, with nothing changed.
#pragma once

#include "odbc.h"

bool read_ahead_fetch(int32_t handle);
bool read_ahead_cell(int32_t handle, uint32_t column, int32_t type, void *value, SQLLEN capacity, SQLLEN *length);
