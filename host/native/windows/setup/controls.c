#include "controls.h"

#include <stdlib.h>

#include "wide_text.h"

static const struct {
  const wchar_t *window_class;
  DWORD style, extended_style;
} KINDS[] = {
    [CONTROL_LABEL] = {L"Static", SS_LEFT | SS_CENTERIMAGE, 0},
    [CONTROL_GROUP] = {L"Button", BS_GROUPBOX, 0},
    [CONTROL_TEXT] = {L"Edit", WS_TABSTOP | ES_AUTOHSCROLL, WS_EX_CLIENTEDGE},
    [CONTROL_SECRET] = {L"Edit", WS_TABSTOP | ES_AUTOHSCROLL | ES_PASSWORD, WS_EX_CLIENTEDGE},
    [CONTROL_SWITCH] = {L"Button", WS_TABSTOP | BS_AUTOCHECKBOX, 0},
    [CONTROL_CHOICE] = {L"ComboBox", WS_TABSTOP | WS_VSCROLL | CBS_DROPDOWNLIST, 0},
    [CONTROL_SUGGESTION] = {L"ComboBox", WS_TABSTOP | WS_VSCROLL | CBS_DROPDOWN | CBS_AUTOHSCROLL, 0},
    [CONTROL_OPEN] = {L"Button", WS_TABSTOP | BS_PUSHBUTTON, 0},
    [CONTROL_SAVE] = {L"Button", WS_TABSTOP | BS_PUSHBUTTON, 0},
    [CONTROL_BUTTON] = {L"Button", WS_TABSTOP | BS_PUSHBUTTON, 0},
};

const Control *control_of_field(const char *field) {
  for (const Control *control = CONTROLS; control < CONTROLS + CONTROL_COUNT; control++)
    if (control->field && !strcmp(control->field, field)) return control;
  return NULL;
}

const Control *control_with_id(int id) {
  for (const Control *control = CONTROLS; control < CONTROLS + CONTROL_COUNT; control++)
    if (control->id == id) return control;
  return NULL;
}

// Entry by entry, since resetting the list would also clear what was typed.
void controls_suggest(HWND window, const Buffer *answer, const char *name) {
  while (SendMessageW(window, CB_DELETESTRING, 0, 0) > 0) continue;
  for (Pair pair = {0}; form_next(answer, &pair);) {
    Buffer wide = {0};
    if (!strcmp(pair.name, name)) append_as_wide(&wide, pair.value);
    if (wide_text(&wide)) SendMessageW(window, CB_ADDSTRING, 0, (LPARAM)wide_text(&wide));
    buffer_free(&wide);
  }
}

// A stored value that is none of the choices joins them, so that it is not replaced unseen.
static void show_choices(HWND window, const Choice *choices, const char *value, const wchar_t *wide_value) {
  for (const Choice *choice = choices; choice->value; choice++) {
    LRESULT index = SendMessageW(window, CB_ADDSTRING, 0, (LPARAM)in_user_language(choice->text));
    SendMessageW(window, CB_SETITEMDATA, index, (LPARAM)choice->value);
    if (!strcmp(choice->value, value)) SendMessageW(window, CB_SETCURSEL, index, 0);
  }
  if (SendMessageW(window, CB_GETCURSEL, 0, 0) == CB_ERR)
    SendMessageW(window, CB_SETCURSEL, SendMessageW(window, CB_ADDSTRING, 0, (LPARAM)wide_value), 0);
}

static bool show_value(HWND window, const Control *control, const char *value) {
  Buffer wide = {0};
  append_as_wide(&wide, value);
  bool is_whole = wide_text(&wide);
  if (control->kind == CONTROL_SWITCH) {
    SendMessageW(window, BM_SETCHECK, !strcmp(value, control->choices[1].value) ? BST_CHECKED : BST_UNCHECKED, 0);
  } else if (is_whole && control->kind == CONTROL_CHOICE) {
    show_choices(window, control->choices, value, wide_text(&wide));
  } else if (is_whole) {
    for (const Choice *choice = control->choices; choice && choice->value; choice++)
      SendMessageW(window, CB_ADDSTRING, 0, (LPARAM)in_user_language(choice->text));
    SendMessageW(window, control->kind == CONTROL_SUGGESTION ? CB_LIMITTEXT : EM_SETLIMITTEXT, LONGEST_TYPED_UNITS, 0);
    SetWindowTextW(window, wide_text(&wide));
  }
  form_free(&wide);
  return is_whole;
}

bool controls_create(HWND dialog, const Buffer *form) {
  for (const Control *control = CONTROLS; control < CONTROLS + CONTROL_COUNT; control++) {
    RECT place = control->place;
    MapDialogRect(dialog, &place);
    DWORD style = WS_CHILD | WS_VISIBLE | WS_GROUP | KINDS[control->kind].style | (control->id == IDOK ? BS_DEFPUSHBUTTON : 0);
    HWND window = CreateWindowExW(KINDS[control->kind].extended_style, KINDS[control->kind].window_class,
                                  in_user_language(control->text), style, place.left, place.top, place.right - place.left,
                                  place.bottom - place.top, dialog, (HMENU)(INT_PTR)control->id, NULL, NULL);
    if (!window) return false;
    SendMessageW(window, WM_SETFONT, SendMessageW(dialog, WM_GETFONT, 0, 0), FALSE);
    if (control->field && !show_value(window, control, form_value(form, control->field))) return false;
  }
  return true;
}

static void append_window_text(Buffer *out, HWND window) {
  int units = GetWindowTextLengthW(window) + 1;
  wchar_t *text = calloc((size_t)units, sizeof *text);
  if (!text) {
    out->incomplete = true;
    return;
  }
  GetWindowTextW(window, text, units);
  append_as_utf8(out, text);
  SecureZeroMemory(text, (size_t)units * sizeof *text);
  free(text);
}

static const char *chosen_value(HWND window, const Control *control) {
  if (control->kind == CONTROL_SWITCH) return control->choices[SendMessageW(window, BM_GETCHECK, 0, 0) == BST_CHECKED].value;
  if (control->kind != CONTROL_CHOICE) return NULL;
  LRESULT value = SendMessageW(window, CB_GETITEMDATA, SendMessageW(window, CB_GETCURSEL, 0, 0), 0);
  return value == CB_ERR ? NULL : (const char *)value;
}

Buffer controls_read(HWND dialog, const Buffer *form) {
  Buffer edited = {0};
  for (const Control *control = CONTROLS; control < CONTROLS + CONTROL_COUNT; control++) {
    if (!control->field) continue;
    HWND window = GetDlgItem(dialog, control->id);
    const char *chosen = chosen_value(window, control);
    buffer_append_with_zero(&edited, control->field);
    if (chosen)
      buffer_append_text(&edited, chosen);
    else
      append_window_text(&edited, window);
    buffer_append(&edited, "", 1);
  }
  buffer_append(&edited, form->data, form->size);
  return edited;
}

static bool is_locked(const Buffer *form, const char *field) {
  for (Pair pair = {0}; form_next(form, &pair);)
    if (!strcmp(pair.name, "=locked") && !strcmp(pair.value, field)) return true;
  return false;
}

void controls_enable(HWND dialog, const Buffer *form) {
  bool is_table_model = IsDlgButtonChecked(dialog, control_of_field("istablemodel")->id);
  for (const Control *control = CONTROLS; control < CONTROLS + CONTROL_COUNT; control++) {
    if (!control->field) continue;
    bool is_enabled = !is_locked(form, control->field) && (is_table_model || strcmp(control->field, "database"));
    EnableWindow(GetDlgItem(dialog, control->id), is_enabled);
    if (control[-1].kind == CONTROL_LABEL) EnableWindow(GetDlgItem(dialog, control[-1].id), is_enabled);
    if (is_for_browsing(&control[1])) EnableWindow(GetDlgItem(dialog, control[1].id), is_enabled);
  }
}
