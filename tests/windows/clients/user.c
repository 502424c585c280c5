// user STEP...
// A program that sets up data sources, and a person at its keyboard. A step is a verb and its arguments, with tabs between.
// The main thread makes the ODBC calls, and so runs the dialog; a second thread reads the steps, types and looks.
#include "client.h"

#include <fcntl.h>
#include <io.h>
#include <odbcinst.h>
#include <stdbool.h>

#define DRIVER L"Apache IoTDB ODBC Driver"
#define PATIENCE_MS 60000
#define TEXT_UNITS 2048
#define WM_CALL WM_APP
// No control uses this key, so its arrival shows that the keys before it have been handled.
#define MARK_KEY VK_F24

static HWND owner;
static DWORD program_thread;
static HANDLE mark_seen, call_ended;

static void say(const wchar_t *text) {
  char bytes[3 * TEXT_UNITS];
  WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, sizeof bytes, NULL, NULL);
  for (const char *next = bytes; *next; next++) putchar(*next == '\n' ? ' ' : *next);
}

static void say_text_of(HWND window) {
  wchar_t text[TEXT_UNITS] = L"";
  SendMessageW(window, WM_GETTEXT, TEXT_UNITS, (LPARAM)text);
  say(text);
}

static void insist(bool holds, const char *what) {
  if (holds) return;
  printf("\nGave up on %s\n", what);
  exit(1);
}

static const wchar_t *next_argument(const wchar_t *argument) {
  return argument + wcslen(argument) + 1;
}

static void configure(HWND window, const wchar_t *arguments) {
  BOOL succeeded = SQLConfigDataSourceW(window, (WORD)_wtoi(arguments), DRIVER, next_argument(arguments));
  puts(succeeded ? "done" : "refused");
}

static void configure_narrow(const wchar_t *arguments) {
  char attributes[TEXT_UNITS] = "", *end = attributes;
  for (const wchar_t *next = next_argument(arguments); *next; next = next_argument(next))
    end += WideCharToMultiByte(CP_ACP, 0, next, -1, end, (int)(attributes + TEXT_UNITS - 1 - end), NULL, NULL);
  puts(SQLConfigDataSource(NULL, (WORD)_wtoi(arguments), "Apache IoTDB ODBC Driver", attributes) ? "done" : "refused");
}

// Takes the completion mode, the request, and a query if one is to run.
static void open_connection(HWND window, const wchar_t *arguments) {
  const wchar_t *request = next_argument(arguments), *query = next_argument(request);
  wchar_t completed[TEXT_UNITS];
  SQLSMALLINT length;
  Client client = client_allocate();
  SQLRETURN result = SQLDriverConnectW(client.connection, window, (wchar_t *)request, SQL_NTS, completed, TEXT_UNITS, &length,
                                       (SQLUSMALLINT)_wtoi(arguments));
  if (result == SQL_NO_DATA) puts("cancelled");
  if (result == SQL_ERROR) print_diagnostics(SQL_HANDLE_DBC, client.connection);
  if (!SQL_SUCCEEDED(result)) return;
  say(completed);
  putchar('\n');
  client_add_statement(&client);
  if (*query) {
    ON_STATEMENT(client, SQLExecDirectW, (wchar_t *)query, SQL_NTS);
    client_print_rows(client);
  }
  client_close(client);
}

static LRESULT CALLBACK serve(HWND window, UINT message, WPARAM word, LPARAM value) {
  if (message != WM_CALL) return DefWindowProcW(window, message, word, value);
  const wchar_t *verb = (const wchar_t *)value;
  (wcscmp(verb, L"open") ? open_connection : configure)(window, next_argument(verb));
  SetEvent(call_ended);
  return 0;
}

static LRESULT CALLBACK watch_keys(int code, WPARAM key, LPARAM flags) {
  if (code == HC_ACTION && key == MARK_KEY && (HIWORD(flags) & KF_UP)) SetEvent(mark_seen);
  return CallNextHookEx(NULL, code, key, flags);
}

static GUITHREADINFO screen(void) {
  GUITHREADINFO info = {.cbSize = sizeof info};
  GetGUIThreadInfo(program_thread, &info);
  return info;
}

// A message box's text is its control 0xFFFF.
static HWND await_window(bool is_message) {
  for (DWORD start = GetTickCount();; Sleep(10)) {
    HWND window = screen().hwndActive;
    bool is_ready = window && window != owner && IsWindowVisible(window) && IsWindowEnabled(window);
    if (is_ready && (GetDlgItem(window, 0xFFFF) != NULL) == is_message) return window;
    if (GetTickCount() - start > PATIENCE_MS && window) say_text_of(GetDlgItem(window, 0xFFFF));
    insist(GetTickCount() - start <= PATIENCE_MS, is_message ? "a message" : "the dialog");
  }
}

static void send_key(WORD key, WORD character, DWORD flags) {
  INPUT input = {.type = INPUT_KEYBOARD, .ki = {.wVk = key, .wScan = character, .dwFlags = flags}};
  insist(SendInput(1, &input, sizeof input), "the keyboard");
}

static void tap(WORD key, WORD character, DWORD flags) {
  send_key(key, character, flags);
  send_key(key, character, flags | KEYEVENTF_KEYUP);
}

static void await_keys(void) {
  tap(MARK_KEY, 0, 0);
  insist(!WaitForSingleObject(mark_seen, PATIENCE_MS), "the keys being read");
}

// Holds the keys down in turn, and lets them go.
static void press(const wchar_t *keys) {
  if (!*keys) return;
  send_key((WORD)_wtoi(keys), 0, 0);
  press(next_argument(keys));
  send_key((WORD)_wtoi(keys), 0, KEYEVENTF_KEYUP);
}

static void read_message(void) {
  HWND box = await_window(true);
  say_text_of(GetDlgItem(box, 0xFFFF));
  putchar('\n');
  PostMessageW(box, WM_CLOSE, 0, 0);
  for (int i = 0; i < PATIENCE_MS / 10 && IsWindow(box); i++) Sleep(10);
}

static bool is_of_class(HWND window, const wchar_t *wanted) {
  wchar_t name[32];
  return GetClassNameW(window, name, ARRAYSIZE(name)) && !_wcsicmp(name, wanted);
}

// A button names itself, and a field is named by the label before it.
static HWND label_of(HWND control) {
  return is_of_class(control, L"Button") || is_of_class(control, L"Static") ? control : GetWindow(control, GW_HWNDPREV);
}

static RECT text_extent(HWND control) {
  wchar_t text[TEXT_UNITS] = L"";
  RECT extent = {0};
  SendMessageW(control, WM_GETTEXT, TEXT_UNITS, (LPARAM)text);
  HDC canvas = CreateCompatibleDC(NULL);
  SelectObject(canvas, (HFONT)SendMessageW(control, WM_GETFONT, 0, 0));
  DrawTextW(canvas, text, -1, &extent, DT_CALCRECT | DT_SINGLELINE);
  DeleteDC(canvas);
  return extent;
}

static const char *kind_of(HWND control) {
  LONG style = GetWindowLongW(control, GWL_STYLE);
  if (is_of_class(control, L"Static")) return "label";
  if (is_of_class(control, L"ComboBox")) return "choice";
  if (is_of_class(control, L"Edit")) return style & ES_PASSWORD ? "secret" : "text";
  return (style & BS_TYPEMASK) == BS_GROUPBOX ? "group" : (style & BS_TYPEMASK) == BS_AUTOCHECKBOX ? "switch" : "button";
}

// One line: the title, the size, and then each control after a record separator.
static void describe(HWND dialog) {
  RECT place;
  GetClientRect(dialog, &place);
  say_text_of(dialog);
  printf("\t%ld\t%ld", place.right, place.bottom);
  for (HWND control = GetWindow(dialog, GW_CHILD); control; control = GetWindow(control, GW_HWNDNEXT)) {
    printf("\x1e%s\t", kind_of(control));
    say_text_of(label_of(control));
    putchar('\t');
    if (strcmp(kind_of(control), "switch"))
      say_text_of(control);
    else
      printf("%d", (int)SendMessageW(control, BM_GETCHECK, 0, 0));
    GetWindowRect(control, &place);
    MapWindowPoints(NULL, dialog, (POINT *)&place, 2);
    RECT text = text_extent(control);
    printf("\t%d\t%ld\t%ld\t%ld\t%ld\t%ld\t%ld", IsWindowEnabled(control), place.left, place.top, place.right, place.bottom,
           text.right, text.bottom);
  }
  putchar('\n');
}

static void save_picture(HWND dialog, const wchar_t *path) {
  RECT place;
  GetWindowRect(dialog, &place);
  RedrawWindow(dialog, NULL, NULL, RDW_INVALIDATE | RDW_FRAME | RDW_ALLCHILDREN | RDW_UPDATENOW);
  await_keys();
  LONG width = place.right - place.left, height = place.bottom - place.top;
  BITMAPINFO info = {.bmiHeader = {.biSize = sizeof info.bmiHeader, width, height, .biPlanes = 1, .biBitCount = 32}};
  DWORD offset = sizeof(BITMAPFILEHEADER) + sizeof info.bmiHeader, size = (DWORD)(4 * width * height);
  BITMAPFILEHEADER header = {.bfType = MAKEWORD('B', 'M'), .bfSize = offset + size, .bfOffBits = offset};
  void *pixels;
  HDC canvas = CreateCompatibleDC(NULL);
  SelectObject(canvas, CreateDIBSection(canvas, &info, DIB_RGB_COLORS, &pixels, NULL, 0));
  FILE *file = _wfopen(path, L"wb");
  insist(file && BitBlt(canvas, 0, 0, width, height, GetWindowDC(dialog), 0, 0, SRCCOPY), "the picture");
  fwrite(&header, sizeof header, 1, file);
  fwrite(&info.bmiHeader, sizeof info.bmiHeader, 1, file);
  fwrite(pixels, size, 1, file);
  fclose(file);
}

// A list that takes typing gives the focus to a field inside it.
static HWND focused_control(void) {
  await_keys();
  HWND control = screen().hwndFocus;
  return is_of_class(GetParent(control), L"ComboBox") ? GetParent(control) : control;
}

static void print_entries(HWND list) {
  for (int i = 0; i < PATIENCE_MS / 10 && !SendMessageW(list, CB_GETCOUNT, 0, 0); i++) Sleep(10);
  await_keys();
  wchar_t text[TEXT_UNITS];
  for (WPARAM i = 0; SendMessageW(list, CB_GETLBTEXT, i, (LPARAM)text) != CB_ERR; i++) {
    if (i) putchar('\t');
    say(text);
  }
  putchar('\n');
}

static void reach_entry(HWND list, const wchar_t *text) {
  LRESULT wanted = SendMessageW(list, CB_FINDSTRINGEXACT, (WPARAM)-1, (LPARAM)text);
  for (LRESULT i = 0; i <= wanted && SendMessageW(list, CB_GETCURSEL, 0, 0) != wanted; i++) {
    tap(VK_DOWN, 0, 0);
    await_keys();
  }
}

// Waits until another window is in front of the dialog, or no longer is.
static void await_depth(bool is_deeper) {
  for (DWORD start = GetTickCount(); (GetWindow(await_window(false), GW_OWNER) != owner) != is_deeper; Sleep(10))
    insist(GetTickCount() - start <= PATIENCE_MS, "another window");
  await_keys();
}

static void use_dialog(HWND dialog, const wchar_t *verb, const wchar_t *arguments) {
  if (!wcscmp(verb, L"press")) {
    press(arguments);
    await_keys();
  } else if (!wcscmp(verb, L"type")) {
    for (const wchar_t *next = arguments; *next; next++) tap(0, *next, KEYEVENTF_UNICODE);
    await_keys();
  } else if (!wcscmp(verb, L"focus")) {
    say_text_of(label_of(focused_control()));
    putchar('\n');
  } else if (!wcscmp(verb, L"list")) {
    print_entries(focused_control());
  } else if (!wcscmp(verb, L"reach")) {
    reach_entry(focused_control(), arguments);
  } else if (!wcscmp(verb, L"enter") || !wcscmp(verb, L"leave")) {
    await_depth(*verb == L'e');
  } else if (!wcscmp(verb, L"picture")) {
    save_picture(dialog, arguments);
  } else {
    insist(!wcscmp(verb, L"describe"), "an unknown step");
    describe(dialog);
  }
}

static void take_step(const wchar_t *verb) {
  const wchar_t *arguments = next_argument(verb);
  if (!wcscmp(verb, L"config"))
    configure(NULL, arguments);
  else if (!wcscmp(verb, L"config-narrow"))
    configure_narrow(arguments);
  else if (!wcscmp(verb, L"connect"))
    open_connection(NULL, arguments);
  else if (!wcscmp(verb, L"open") || !wcscmp(verb, L"prompt"))
    PostMessageW(owner, WM_CALL, 0, (LPARAM)verb);
  else if (!wcscmp(verb, L"end"))
    insist(!WaitForSingleObject(call_ended, PATIENCE_MS), "the call's end");
  else if (!wcscmp(verb, L"message"))
    read_message();
  else
    use_dialog(await_window(false), verb, arguments);
}

static DWORD WINAPI take_steps(void *unused) {
  (void)unused;
  int count;
  wchar_t **steps = CommandLineToArgvW(GetCommandLineW(), &count);
  for (int i = 1; i < count; i++) {
    // As ODBC's lists of attributes are: a zero after each part, and one more at the end.
    wchar_t *parts = calloc(wcslen(steps[i]) + 3, sizeof *parts);
    for (size_t at = 0; steps[i][at]; at++) parts[at] = steps[i][at] == L'\t' ? 0 : steps[i][at];
    take_step(parts);
  }
  exit(0);
}

int main(void) {
  _setmode(_fileno(stdout), _O_BINARY);
  SetProcessDPIAware();
  program_thread = GetCurrentThreadId();
  mark_seen = CreateEventW(NULL, FALSE, FALSE, NULL);
  call_ended = CreateEventW(NULL, FALSE, FALSE, NULL);
  if (getenv("DISPLAY")) {
    RegisterClassW(&(WNDCLASSW){.lpfnWndProc = serve, .lpszClassName = L"Owner"});
    owner = CreateWindowW(L"Owner", L"Owner", WS_POPUP | WS_VISIBLE, 0, 0, 10, 10, NULL, NULL, NULL, NULL);
    insist(owner && SetForegroundWindow(owner), "the screen");
    SetWindowsHookExW(WH_KEYBOARD, watch_keys, NULL, program_thread);
  }
  CreateThread(NULL, 0, take_steps, NULL, 0, NULL);
  for (MSG message; GetMessageW(&message, NULL, 0, 0);) DispatchMessageW(&message);
  return 1;
}
