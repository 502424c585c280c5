#include "form.h"

#include "instance_table.h"

static const char *after(const char *text) {
  return text + strlen(text) + 1;
}

bool form_next(const Buffer *form, Pair *pair) {
  if (!form->size) return false;
  const char *end = form->data + form->size;
  pair->name = pair->name ? after(pair->value) : form->data;
  if (pair->name >= end) return false;
  pair->value = after(pair->name);
  return pair->value < end;
}

const char *form_value(const Buffer *form, const char *name) {
  for (Pair pair = {0}; form_next(form, &pair);)
    if (!strcmp(pair.name, name)) return pair.value;
  return "";
}

void form_add(Buffer *form, const char *name, const char *value) {
  buffer_append_with_zero(form, name);
  buffer_append_with_zero(form, value);
}

void form_complain(Buffer *form, const char *message) {
  form_add(form, "=complaint", message);
}

// It may hold a password.
void form_free(Buffer *form) {
  if (form->data) SecureZeroMemory(form->data, form->size);
  buffer_free(form);
  *form = (Buffer){0};
}

static bool ask(Instance *instance, ExportId id, const Buffer *question, Buffer *answer) {
  Value value = {0};
  if (!instance_start(instance) || !instance_deliver(instance, question->data, question->size)) return false;
  if (!instance_call(instance, id, &value, 1)) return false;
  uint32_t at = (uint32_t)value.i32;
  if (!instance_holds(instance, at, 4) || !instance_holds(instance, at + 4, load_u32(instance->memory + at))) return false;
  buffer_append(answer, instance->memory + at + 4, load_u32(instance->memory + at));
  return true;
}

Buffer form_ask_core(ExportId id, const Buffer *question) {
  Buffer answer = {.incomplete = question->incomplete};
  if (answer.incomplete) return answer;
  Failure failure;
  Instance *instance = instance_table_take(&failure);
  if (!instance) {
    form_complain(&answer, failure.text);
    return answer;
  }
  lock_acquire(&instance->lock);
  if (!ask(instance, id, question, &answer)) form_complain(&answer, instance->fault.text);
  instance_stop(instance);
  instance_table_give_back(instance);
  lock_release(&instance->lock);
  return answer;
}
