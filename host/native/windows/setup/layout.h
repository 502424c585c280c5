// The dialog's controls and words. scripts/generate/dialog-layout.ts fills these from the key table.
#pragma once

#include "platform.h"

// In English and in Chinese.
typedef const wchar_t *Words[2];

typedef enum {
  CONTROL_LABEL,
  CONTROL_GROUP,
  CONTROL_TEXT,
  CONTROL_SECRET,
  CONTROL_SWITCH,
  CONTROL_CHOICE,
  CONTROL_SUGGESTION, // A list that also takes typing.
  CONTROL_OPEN,       // These two browse for the file of the field before them.
  CONTROL_SAVE,
  CONTROL_BUTTON
} ControlKind;

typedef struct {
  const char *value; // Null ends a list.
  Words text;
} Choice;

typedef struct {
  ControlKind kind;
  int id;
  RECT place; // In dialog units.
  Words text;
  const char *field;     // The value of the form that it edits, or null.
  Words advice;          // For a bad value.
  const Choice *choices; // Of a switch, its values for off and on.
} Control;

typedef struct {
  Words font, setup_title, prompt_title, testing, connected, not_connected, password_lost, not_listed, pem_files, all_files;
} Phrases;

#define ID_TEST 100

// In tab order.
extern const Control CONTROLS[];
extern const size_t CONTROL_COUNT;
extern const SIZE DIALOG_SIZE;
extern const Phrases PHRASES;

static inline const wchar_t *in_user_language(const Words words) {
  return words[PRIMARYLANGID(GetUserDefaultUILanguage()) == LANG_CHINESE];
}
