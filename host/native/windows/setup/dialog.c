// The window for a data source, and for SQLDriverConnect's prompt.
#include "dialog.h"

#include "browse.h"
#include "controls.h"
#include "trial.h"
#include "wide_text.h"

#define WM_OPENED WM_APP
#define TRIAL_TIMER 1
#define LISTING_TIMER 2
#define TRIAL_POLL_MS 50
#define FONT_POINTS 9
// Values of DPI_AWARENESS_CONTEXT, which the headers for Windows 8.1 lack.
#define SYSTEM_AWARE ((HANDLE)-2)
#define PER_MONITOR_AWARE ((HANDLE)-4)

typedef struct {
  Buffer *form;
  Accept accept;
  const void *context;
  Trial *trial, *listing;
  bool is_reopening;
} Dialog;

static void tell(HWND owner, const wchar_t *heading, const char *detail, UINT icon) {
  Buffer text = {0};
  if (heading) append_wide(&text, heading);
  if (heading && *detail) append_wide(&text, L"\n\n");
  append_as_wide(&text, detail);
  MessageBoxW(owner, wide_text(&text), L"Apache IoTDB ODBC Driver", MB_OK | icon);
  buffer_free(&text);
}

static void complain(HWND owner, const wchar_t *heading, const Buffer *answer) {
  const Control *control = control_of_field(form_value(answer, "=field"));
  const char *detail = answer->incomplete ? "Out of memory" : form_value(answer, "=complaint");
  tell(owner, control ? in_user_language(control->advice) : heading, detail, MB_ICONWARNING);
}

void dialog_complain(HWND owner, const Buffer *answer) {
  complain(owner, NULL, answer);
}

static void focus(HWND window, int id) {
  HWND control = GetDlgItem(window, id);
  if (IsWindowEnabled(control)) SendMessageW(window, WM_NEXTDLGCTL, (WPARAM)control, TRUE);
}

static void focus_field(HWND window, const char *field) {
  const Control *control = control_of_field(field);
  if (control) focus(window, control->id);
}

static void complain_and_focus(HWND window, const wchar_t *heading, const Buffer *answer) {
  complain(window, heading, answer);
  focus_field(window, form_value(answer, "=field"));
}

static void show_testing(HWND window, bool is_testing) {
  SetDlgItemTextW(window, ID_TEST, in_user_language(is_testing ? PHRASES.testing : control_with_id(ID_TEST)->text));
  if (is_testing)
    SetTimer(window, TRIAL_TIMER, TRIAL_POLL_MS, NULL);
  else
    KillTimer(window, TRIAL_TIMER);
}

// A second press abandons the first, so that a mistyped server need not be waited for.
static void start_trial(HWND window, Dialog *dialog) {
  trial_release(dialog->trial);
  Failure failure;
  dialog->trial = trial_start(EXPORT_setup_test, controls_read(window, dialog->form), &failure);
  show_testing(window, dialog->trial);
  if (!dialog->trial) tell(window, NULL, failure.text, MB_ICONWARNING);
}

static void poll_trial(HWND window, Dialog *dialog) {
  Trial *trial = dialog->trial;
  // While another message is up, the window is disabled, and the result waits.
  const Buffer *answer = trial && IsWindowEnabled(window) ? trial_answer(trial) : NULL;
  if (!answer) return;
  dialog->trial = NULL;
  show_testing(window, false);
  if (form_has_complaint(answer))
    complain_and_focus(window, in_user_language(PHRASES.not_connected), answer);
  else
    tell(window, in_user_language(PHRASES.connected), form_value(answer, "=version"), MB_ICONINFORMATION);
  trial_release(trial);
}

// Only on request, since a login with a half-typed password can lock an account.
static void start_listing(HWND window, Dialog *dialog) {
  trial_release(dialog->listing);
  Failure failure;
  dialog->listing = trial_start(EXPORT_setup_databases, controls_read(window, dialog->form), &failure);
  if (dialog->listing) SetTimer(window, LISTING_TIMER, TRIAL_POLL_MS, NULL);
}

static void poll_listing(HWND window, Dialog *dialog) {
  Trial *listing = dialog->listing;
  const Buffer *answer = listing && IsWindowEnabled(window) ? trial_answer(listing) : NULL;
  if (!answer) return;
  dialog->listing = NULL;
  KillTimer(window, LISTING_TIMER);
  HWND list = GetDlgItem(window, control_of_field("database")->id);
  bool is_open = SendMessageW(list, CB_GETDROPPEDSTATE, 0, 0);
  wchar_t typed[LONGEST_TYPED_UNITS + 1] = L"";
  GetWindowTextW(list, typed, ARRAYSIZE(typed));
  // An open list keeps its height, and opening one completes what was typed to an entry that starts with it.
  SendMessageW(list, CB_SHOWDROPDOWN, FALSE, 0);
  controls_suggest(list, answer, "=database");
  dialog->is_reopening = true;
  if (is_open && !form_has_complaint(answer)) SendMessageW(list, CB_SHOWDROPDOWN, TRUE, 0);
  dialog->is_reopening = false;
  SendMessageW(list, CB_SETCURSEL, SendMessageW(list, CB_FINDSTRINGEXACT, (WPARAM)-1, (LPARAM)typed), 0);
  SetWindowTextW(list, typed);
  SendMessageW(list, CB_SETEDITSEL, 0, MAKELPARAM(is_open ? 0 : wcslen(typed), wcslen(typed)));
  // Whoever has closed the list has gone on without it.
  if (is_open && form_has_complaint(answer)) complain(window, in_user_language(PHRASES.not_listed), answer);
  trial_release(listing);
}

static void press_ok(HWND window, Dialog *dialog) {
  Buffer edited = controls_read(window, dialog->form);
  Buffer answer = dialog->accept(&edited, dialog->context);
  if (form_has_complaint(&answer)) {
    complain_and_focus(window, NULL, &answer);
    form_free(&edited);
  } else {
    form_free(dialog->form);
    *dialog->form = edited;
    EndDialog(window, IDOK);
  }
  form_free(&answer);
}

static void show_notices(HWND window, const Buffer *form) {
  const char *refusal = form_value(form, "=refusal");
  bool is_password_lost = *form_value(form, "=sealed");
  if (*refusal) tell(window, in_user_language(PHRASES.not_connected), refusal, MB_ICONWARNING);
  if (is_password_lost) tell(window, in_user_language(PHRASES.password_lost), "", MB_ICONWARNING);
  focus_field(window, is_password_lost ? "pwd" : form_value(form, "=focus"));
}

static void open_window(HWND window, Dialog *dialog) {
  SetWindowLongPtrW(window, DWLP_USER, (LONG_PTR)dialog);
  SetWindowTextW(window, in_user_language(*form_value(dialog->form, "=prompt") ? PHRASES.prompt_title : PHRASES.setup_title));
  if (!controls_create(window, dialog->form)) {
    EndDialog(window, -1);
    return;
  }
  controls_enable(window, dialog->form);
  focus_field(window, form_value(dialog->form, "=focus"));
  PostMessageW(window, WM_OPENED, 0, 0);
}

static INT_PTR CALLBACK handle_message(HWND window, UINT message, WPARAM word, LPARAM value) {
  Dialog *dialog = (Dialog *)GetWindowLongPtrW(window, DWLP_USER);
  if (message == WM_INITDIALOG) open_window(window, (Dialog *)value);
  if (!dialog) return FALSE;
  if (message == WM_OPENED) {
    ShowWindow(window, SW_SHOW);
    show_notices(window, dialog->form);
  }
  if (message == WM_TIMER) (word == TRIAL_TIMER ? poll_trial : poll_listing)(window, dialog);
  if (message == WM_COMMAND && word == MAKEWPARAM(control_of_field("database")->id, CBN_DROPDOWN) && !dialog->is_reopening)
    start_listing(window, dialog);
  if (message != WM_COMMAND || HIWORD(word) != BN_CLICKED) return FALSE;
  const Control *control = control_with_id(LOWORD(word));
  if (control && is_for_browsing(control))
    browse(window, control);
  else if (LOWORD(word) == IDOK)
    press_ok(window, dialog);
  else if (LOWORD(word) == IDCANCEL)
    EndDialog(window, IDCANCEL);
  else if (LOWORD(word) == ID_TEST)
    start_trial(window, dialog);
  else
    controls_enable(window, dialog->form);
  return TRUE;
}

// Makes the thread's next windows sharp at any scale, whatever the program declares. Returns the former setting, or null.
static HANDLE set_dpi_awareness(HANDLE awareness) {
  // It came with Windows 10 1607.
  HANDLE(WINAPI * set)
  (HANDLE) = (HANDLE(WINAPI *)(HANDLE))library_function(GetModuleHandleW(L"user32.dll"), "SetThreadDpiAwarenessContext");
  return set && awareness ? set(awareness) : NULL;
}

bool dialog_run(HWND owner, Buffer *form, Accept accept, const void *context, Failure *failure) {
  _Alignas(DWORD) struct {
    DLGTEMPLATE header;
    WORD menu, window_class, title, font_points;
    wchar_t font[LF_FACESIZE];
  } frame = {.header = {.style = WS_POPUP | WS_CAPTION | WS_SYSMENU | DS_MODALFRAME | DS_CENTER | DS_SETFONT,
                        .cx = (short)DIALOG_SIZE.cx,
                        .cy = (short)DIALOG_SIZE.cy},
             .font_points = FONT_POINTS};
  lstrcpynW(frame.font, in_user_language(PHRASES.font), LF_FACESIZE);

  HANDLE awareness = set_dpi_awareness(PER_MONITOR_AWARE);
  if (!awareness) awareness = set_dpi_awareness(SYSTEM_AWARE);
  Dialog dialog = {.form = form, .accept = accept, .context = context};
  INT_PTR button = DialogBoxIndirectParamW(GetModuleHandleW(NULL), &frame.header, owner, handle_message, (LPARAM)&dialog);
  set_dpi_awareness(awareness);
  trial_release(dialog.trial);
  trial_release(dialog.listing);
  if (button == IDCANCEL) return fail(failure, HOST_INTERRUPTED, "The user cancelled");
  return button == IDOK || fail(failure, HOST_FAILED, "The dialog cannot be shown");
}
