// Carries out in the registry what the core has planned for a data source.
#pragma once

#include "form.h"

bool store_data_source(const Buffer *plan, const wchar_t *driver, Failure *failure);
bool remove_data_source(const Buffer *plan, Failure *failure);
