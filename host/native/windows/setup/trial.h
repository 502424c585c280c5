// A question for the server runs on a thread of its own, which outlives the dialog if the user closes that first.
#pragma once

#include "form.h"

typedef struct Trial Trial;

// Takes over the form.
Trial *trial_start(ExportId question, Buffer form, Failure *failure);
// Null until it has ended.
const Buffer *trial_answer(Trial *trial);
void trial_release(Trial *trial);
