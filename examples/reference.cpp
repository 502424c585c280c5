// The reference scenario through ODBC's narrow functions. It replaces the table test.fulltable.
//
//   g++ -std=c++17 reference.cpp -lodbc                                (Linux)
//   x86_64-w64-mingw32-g++ -std=c++17 -static reference.cpp -lodbc32   (Windows)
//   reference [CONNECTION_STRING]

#ifdef _WIN32
#include <windows.h>
#endif

#include <sql.h>
#include <sqlext.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

using std::string;
using std::to_string;
using Row = std::vector<string>;

const char *const DEFAULT_CONNECTION = "DSN=Apache IoTDB DSN;Server=127.0.0.1;UID=root;PWD=root;Database=test;loglevel=4";
const int ROW_COUNT = 21;

struct Column {
  string name;
  string definition;
  SQLSMALLINT sqlType;
};

const std::vector<Column> COLUMNS = {
    {"time", "TIMESTAMP TIME", SQL_BIGINT},       {"flag", "BOOLEAN FIELD", SQL_BIT},
    {"small", "INT32 FIELD", SQL_INTEGER},        {"large", "INT64 FIELD", SQL_BIGINT},
    {"ratio", "FLOAT FIELD", SQL_REAL},           {"reading", "DOUBLE FIELD", SQL_DOUBLE},
    {"note", "TEXT FIELD", SQL_VARCHAR},          {"place", "STRING FIELD", SQL_VARCHAR},
    {"payload", "BLOB FIELD", SQL_LONGVARBINARY}, {"seen", "TIMESTAMP FIELD", SQL_BIGINT},
    {"checked", "DATE FIELD", SQL_TYPE_DATE},
};

// This program keeps its text in UTF-8. The narrow functions take the ANSI code page on Windows, and UTF-8 elsewhere.
#ifdef _WIN32
std::wstring decode(const string &text, UINT codePage) {
  std::wstring wide(text.size(), L'\0');
  wide.resize(MultiByteToWideChar(codePage, 0, text.data(), int(text.size()), wide.data(), int(wide.size())));
  return wide;
}

string encode(const std::wstring &wide, UINT codePage) {
  string text(wide.size() * 4, '\0');
  text.resize(WideCharToMultiByte(codePage, 0, wide.data(), int(wide.size()), text.data(), int(text.size()), nullptr, nullptr));
  return text;
}

string fromNarrow(const string &text) {
  return encode(decode(text, CP_ACP), CP_UTF8);
}

string toNarrow(const string &text) {
  return encode(decode(text, CP_UTF8), CP_ACP);
}

// Outside China, the code page seldom holds this program's text. It then takes the wide functions for that.
const bool IS_NARROW_ENOUGH = fromNarrow(toNarrow("设备运行正常北京号车间")) == "设备运行正常北京号车间";

void printLine(FILE *stream, const string &text) {
  const std::wstring wide = decode(text + "\n", CP_UTF8);
  const HANDLE console = GetStdHandle(stream == stdout ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
  DWORD written;
  if (!WriteConsoleW(console, wide.data(), DWORD(wide.size()), &written, nullptr)) std::fprintf(stream, "%s\n", text.c_str());
}
#else
string fromNarrow(const string &text) {
  return text;
}
string toNarrow(const string &text) {
  return text;
}
void printLine(FILE *stream, const string &text) {
  std::fprintf(stream, "%s\n", text.c_str());
}
#endif

SQLCHAR *sqlChars(string &text) {
  return reinterpret_cast<SQLCHAR *>(text.data());
}

class Handle {
public:
  Handle(SQLSMALLINT type, SQLHANDLE parent) : type(type) {
    if (!SQL_SUCCEEDED(SQLAllocHandle(type, parent, &handle))) throw std::runtime_error("SQLAllocHandle failed");
  }
  Handle(const Handle &) = delete;
  ~Handle() {
    if (type == SQL_HANDLE_DBC) SQLDisconnect(handle);
    SQLFreeHandle(type, handle);
  }
  operator SQLHANDLE() const {
    return handle;
  }

  // Even a warning is a failure here.
  void check(SQLRETURN result, const string &action) const {
    if (result == SQL_SUCCESS) return;
    string report = action + " returned " + to_string(result);
    char state[6], message[1024];
    SQLINTEGER native;
    SQLSMALLINT length;
    for (SQLSMALLINT record = 1; SQL_SUCCEEDED(SQLGetDiagRec(type, handle, record, reinterpret_cast<SQLCHAR *>(state), &native,
                                                             reinterpret_cast<SQLCHAR *>(message), sizeof message, &length));
         record++) {
      report += "\n" + string(state) + " " + fromNarrow(message);
    }
    throw std::runtime_error(report);
  }

private:
  SQLSMALLINT type;
  SQLHANDLE handle = SQL_NULL_HANDLE;
};

void expect(const string &what, const string &actual, const string &expected) {
  if (actual != expected) throw std::runtime_error(what + " is " + actual + ", not " + expected);
}

string dateText(int year, int month, int day) {
  char text[40];
  std::snprintf(text, sizeof text, "%04d-%02d-%02d", year, month, day);
  return text;
}

string hexText(const string &bytes) {
  string text;
  for (unsigned char byte : bytes) text += {"0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]};
  return text;
}

// Each of the last ten rows has a NULL in another column.
Row sampleRow(int number, long long startMs) {
  const string n = to_string(number);
  Row row = {to_string(startMs + number * 1000),
             number % 2 ? "true" : "false",
             to_string((number - 11) * 200000000),
             to_string(9007199254740992LL + number),
             n + ".25",
             n + ".123456789",
             "设备运行正常" + n,
             "北京" + n + "号车间",
             "raw" + n,
             to_string(1767484800000LL + number),
             dateText(2026, 1, number + 3)};
  if (number > 11) row[number - 11] = "NULL";
  return row;
}

string insertStatement(const Row &row) {
  string values;
  for (size_t i = 0; i < row.size(); i++) {
    const SQLSMALLINT type = COLUMNS[i].sqlType;
    const bool isQuoted = row[i] != "NULL" && (type == SQL_VARCHAR || type == SQL_LONGVARBINARY || type == SQL_TYPE_DATE);
    values += (i ? ", " : "") + (isQuoted ? "'" + row[i] + "'" : row[i]);
  }
  return "INSERT INTO fulltable VALUES (" + values + ")";
}

void execute(const Handle &statement, const string &sql) {
#ifdef _WIN32
  if (!IS_NARROW_ENOUGH) return statement.check(SQLExecDirectW(statement, decode(sql, CP_UTF8).data(), SQL_NTS), sql);
#endif
  string narrow = toNarrow(sql);
  statement.check(SQLExecDirect(statement, sqlChars(narrow), SQL_NTS), sql);
}

void createTable(const Handle &statement) {
  string columns;
  for (const Column &column : COLUMNS) columns += (columns.empty() ? "" : ", ") + column.name + " " + column.definition;
  execute(statement, "CREATE DATABASE IF NOT EXISTS test");
  execute(statement, "use test");
  execute(statement, "DROP TABLE IF EXISTS fullTable");
  execute(statement, "CREATE TABLE fullTable (" + columns + ") WITH (TTL=315360000000)");
}

Row describeColumns(const Handle &statement) {
  SQLSMALLINT count = 0;
  statement.check(SQLNumResultCols(statement, &count), "SQLNumResultCols");
  expect("The number of columns", to_string(count), to_string(COLUMNS.size()));
  Row names;
  for (SQLUSMALLINT number = 1; number <= count; number++) {
    SQLSMALLINT length = 0, type = 0;
    // With no buffer for the name, a driver manager may warn that it was cut.
    const SQLRETURN measured = SQLDescribeCol(statement, number, nullptr, 0, &length, nullptr, nullptr, nullptr, nullptr);
    if (!SQL_SUCCEEDED(measured)) statement.check(measured, "SQLDescribeCol");
    string name(length + 1, '\0');
    statement.check(SQLDescribeCol(statement, number, sqlChars(name), length + 1, nullptr, &type, nullptr, nullptr, nullptr),
                    "SQLDescribeCol");
    names.push_back(fromNarrow(name.substr(0, length)));
    expect("The name of column " + to_string(number), names.back(), COLUMNS[number - 1].name);
    expect("The type of " + names.back(), to_string(type), to_string(COLUMNS[number - 1].sqlType));
  }
  return names;
}

string readCell(const Handle &statement, SQLUSMALLINT number) {
  SQLLEN length = 0;
  const auto read = [&](SQLSMALLINT cType, auto &target) {
    statement.check(SQLGetData(statement, number, cType, &target, sizeof target, &length), "SQLGetData");
    return length != SQL_NULL_DATA;
  };
  SQLCHAR bit;
  SQLBIGINT integer;
  SQLDOUBLE real;
  DATE_STRUCT date;
  char text[256];
  switch (COLUMNS[number - 1].sqlType) {
  case SQL_BIT:
    return !read(SQL_C_BIT, bit) ? "NULL" : bit ? "true" : "false";
  case SQL_INTEGER:
  case SQL_BIGINT:
    return read(SQL_C_SBIGINT, integer) ? to_string(integer) : "NULL";
  case SQL_REAL:
  case SQL_DOUBLE:
    return read(SQL_C_DOUBLE, real) ? string(text, std::to_chars(text, text + sizeof text, real).ptr) : "NULL";
  case SQL_TYPE_DATE:
    return read(SQL_C_DATE, date) ? dateText(date.year, date.month, date.day) : "NULL";
  default:
#ifdef _WIN32
    if (wchar_t wide[256]; !IS_NARROW_ENOUGH && COLUMNS[number - 1].sqlType != SQL_LONGVARBINARY)
      return read(SQL_C_WCHAR, wide) ? encode(std::wstring(wide, length / sizeof *wide), CP_UTF8) : "NULL";
#endif
    return read(SQL_C_CHAR, text) ? fromNarrow(string(text, length)) : "NULL";
  }
}

std::vector<Row> readRows(const Handle &statement) {
  std::vector<Row> rows;
  for (SQLRETURN result; (result = SQLFetch(statement)) != SQL_NO_DATA;) {
    statement.check(result, "SQLFetch");
    rows.emplace_back();
    for (SQLUSMALLINT number = 1; number <= COLUMNS.size(); number++) rows.back().push_back(readCell(statement, number));
  }
  return rows;
}

void checkRows(const std::vector<Row> &rows, long long startMs) {
  expect("The number of rows", to_string(rows.size()), to_string(ROW_COUNT));
  for (int number = 1; number <= ROW_COUNT; number++) {
    const Row sent = sampleRow(number, startMs);
    for (size_t i = 0; i < COLUMNS.size(); i++) {
      // ODBC gives binary data as hexadecimal when it is read as characters.
      const bool isHex = COLUMNS[i].sqlType == SQL_LONGVARBINARY && sent[i] != "NULL";
      expect(COLUMNS[i].name + " of row " + to_string(number), rows[number - 1][i], isHex ? hexText(sent[i]) : sent[i]);
    }
  }
}

// A Chinese character takes three bytes and two cells of a terminal.
size_t displayWidth(const string &text) {
  return text.size() - std::count_if(text.begin(), text.end(), [](unsigned char byte) { return byte >= 0xE0; });
}

void printTable(const Row &names, std::vector<Row> rows) {
  rows.insert(rows.begin(), names);
  std::vector<size_t> widths(names.size());
  for (const Row &row : rows) {
    for (size_t i = 0; i < row.size(); i++) widths[i] = std::max(widths[i], displayWidth(row[i]));
  }
  Row rule;
  for (size_t width : widths) rule.emplace_back(width, '-');
  rows.insert(rows.begin() + 1, rule);
  for (const Row &row : rows) {
    string line = "|";
    for (size_t i = 0; i < row.size(); i++) line += " " + row[i] + string(widths[i] - displayWidth(row[i]), ' ') + " |";
    printLine(stdout, line);
  }
}

void runScenario(string connectionString) {
  const Handle environment(SQL_HANDLE_ENV, SQL_NULL_HANDLE);
  environment.check(SQLSetEnvAttr(environment, SQL_ATTR_ODBC_VERSION, SQLPOINTER(SQL_OV_ODBC3), 0), "SQLSetEnvAttr");
  const Handle connection(SQL_HANDLE_DBC, environment);
  const SQLRETURN connected =
      SQLDriverConnect(connection, nullptr, sqlChars(connectionString), SQL_NTS, nullptr, 0, nullptr, SQL_DRIVER_COMPLETE);
  if (!SQL_SUCCEEDED(connected)) connection.check(connected, "SQLDriverConnect");
  char driverName[256] = "";
  connection.check(SQLGetInfo(connection, SQL_DRIVER_NAME, driverName, sizeof driverName, nullptr), "SQLGetInfo");
  printLine(stdout, "Driver: " + fromNarrow(driverName));

  // Rows older than the table's TTL are refused, so the times follow the clock.
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  const long long startMs = (std::chrono::duration_cast<std::chrono::seconds>(now).count() - ROW_COUNT) * 1000;
  const Handle statement(SQL_HANDLE_STMT, connection);
  createTable(statement);
  for (int number = 1; number <= ROW_COUNT; number++) execute(statement, insertStatement(sampleRow(number, startMs)));

  execute(statement, "select * from fulltable");
  const Row names = describeColumns(statement);
  const std::vector<Row> rows = readRows(statement);
  printTable(names, rows);
  checkRows(rows, startMs);
  printLine(stdout, to_string(rows.size()) + " rows, every value as written");
}

} // namespace

int main(int argc, char **argv) {
  try {
    runScenario(argc > 1 ? argv[1] : DEFAULT_CONNECTION);
    return 0;
  } catch (const std::exception &error) {
    printLine(stderr, error.what());
    return 1;
  }
}
