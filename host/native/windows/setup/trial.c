#include "trial.h"

#include <stdatomic.h>
#include <stdlib.h>

struct Trial {
  ExportId question;
  Buffer form, answer;
  atomic_bool has_ended;
  atomic_int holders;
};

void trial_release(Trial *trial) {
  if (!trial || --trial->holders) return;
  form_free(&trial->form);
  form_free(&trial->answer);
  free(trial);
}

// The library stays loaded under this thread: starting the core, which made the dialog's form, pinned it.
static void run(void *argument) {
  Trial *trial = argument;
  trial->answer = form_ask_core(trial->question, &trial->form);
  trial->has_ended = true;
  trial_release(trial);
}

Trial *trial_start(ExportId question, Buffer form, Failure *failure) {
  Trial *trial = malloc(sizeof *trial);
  if (trial) *trial = (Trial){.question = question, .form = form, .holders = 2};
  if (trial ? thread_start(run, trial, failure) : fail(failure, HOST_FAILED, "Out of memory")) return trial;
  form_free(&form);
  free(trial);
  return NULL;
}

const Buffer *trial_answer(Trial *trial) {
  return trial->has_ended ? &trial->answer : NULL;
}
