#pragma once

#include <sql.h>
#include <sqlext.h>

// On a connection of its own, in the table's model.
SQLHSTMT open_statement(void);

// Ends the process unless the result is plain success.
void check_handle(SQLRETURN result, SQLSMALLINT type, SQLHANDLE handle);

static inline void check(SQLRETURN result, SQLHSTMT statement) {
  if (result != SQL_SUCCESS) check_handle(result, SQL_HANDLE_STMT, statement);
}
