// The system's ODBC declarations. The compiler holds the generated entry points to them.
#pragma once

#include "platform.h"

#define SQL_NOUNICODEMAP
#include <sql.h>
#include <sqlext.h>
#include <sqlucode.h>

_Static_assert(sizeof(SQLWCHAR) == 2, "The core reads wide text as UTF-16");

// SQLColAttribute's last parameter.
#if defined(_WIN32) && !defined(_WIN64)
typedef SQLPOINTER NumericAttribute;
#else
typedef SQLLEN *NumericAttribute;
#endif

#ifdef _WIN32
// MinGW's headers stop at ODBC 3.5.
SQLRETURN SQL_API SQLCancelHandle(SQLSMALLINT handle_type, SQLHANDLE handle);
#endif
