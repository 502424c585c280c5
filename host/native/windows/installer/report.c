// Messages, which keep a path's characters whatever the console's code page is.
#include <stdio.h>

#include "installer.h"

#define LINE_UNITS 1024

static void write_line(DWORD stream, const wchar_t *format, va_list values) {
  wchar_t line[LINE_UNITS + 3] = {0};
  _vsnwprintf(line, LINE_UNITS, format, values);
  wcscat(line, L"\r\n");
  HANDLE output = GetStdHandle(stream);
  DWORD units = (DWORD)wcslen(line), written;
  if (WriteConsoleW(output, line, units, &written, NULL)) return;
  char utf8[3 * ARRAYSIZE(line)];
  WriteFile(output, utf8, (DWORD)WideCharToMultiByte(CP_UTF8, 0, line, (int)units, utf8, sizeof utf8, NULL, NULL), &written,
            NULL);
}

void say(const wchar_t *format, ...) {
  va_list values;
  va_start(values, format);
  write_line(STD_OUTPUT_HANDLE, format, values);
  va_end(values);
}

bool refuse(const wchar_t *format, ...) {
  va_list values;
  va_start(values, format);
  write_line(STD_ERROR_HANDLE, format, values);
  va_end(values);
  return false;
}

bool refuse_with_error(DWORD error, const wchar_t *action, const wchar_t *subject) {
  wchar_t cause[256] = {0};
  DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
  FormatMessageW(flags, NULL, error, 0, cause, ARRAYSIZE(cause), NULL);
  return refuse(L"Cannot %ls %ls: %ls(error %lu)", action, subject, cause, error);
}
