// replay LIBRARY: makes the calls on its input, with no driver manager between, and prints each one's name and result.
//
// A line is a function's name and its arguments, or "end", which frees the lasting buffers. An argument is a number, or:
//   hN     the handle in slot N             pN     a pointer to slot N
//   tHEX   these bytes, for this call       lHEX   these bytes, lasting
//   TN     N zero bytes, for this call      LN     N zero bytes, lasting
// Each buffer is a heap block of exactly its size, so that ASan sees any access past it.
#include <dlfcn.h>
#include <stdint.h>

#include "client.h"

enum { MAX_ARGUMENTS = 13, SLOTS = 64, MAX_BUFFERS = 4096 };

// On x86-64 each integer or pointer takes a whole register or stack slot, and a function ignores those that it has no use for.
typedef SQLRETURN Function(intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t,
                           intptr_t, intptr_t, intptr_t);

typedef struct {
  void *items[MAX_BUFFERS];
  int count;
} Buffers;

static Buffers temporary, lasting;
static intptr_t slots[SLOTS];

static uint8_t *allocate(Buffers *buffers, size_t size) {
  if (buffers->count == MAX_BUFFERS) abort();
  // ASan gives an empty block one byte, so an empty buffer is the end of a block.
  uint8_t *block = buffers->items[buffers->count++] = calloc(size ? size : 8, 1);
  return size ? block : block + 8;
}

static void free_all(Buffers *buffers) {
  while (buffers->count) free(buffers->items[--buffers->count]);
}

static uint8_t *decode(Buffers *buffers, const char *hex) {
  uint8_t *bytes = allocate(buffers, strlen(hex) / 2);
  for (size_t i = 0; hex[2 * i]; i++) bytes[i] = (uint8_t)strtol((char[]){hex[2 * i], hex[2 * i + 1], 0}, NULL, 16);
  return bytes;
}

static intptr_t argument_of(const char *word) {
  switch (*word) {
  case 'h':
    return slots[atoi(word + 1)];
  case 'p':
    return (intptr_t)&slots[atoi(word + 1)];
  case 't':
  case 'l':
    return (intptr_t)decode(*word == 't' ? &temporary : &lasting, word + 1);
  case 'T':
  case 'L':
    return (intptr_t)allocate(*word == 'T' ? &temporary : &lasting, (size_t)atoi(word + 1));
  default:
    return atoll(word);
  }
}

int main(int count, char **arguments) {
  void *library = count == 2 ? dlopen(arguments[1], RTLD_NOW) : NULL;
  if (!library) return 2;
  setlinebuf(stdout);
  char *line = NULL;
  for (size_t capacity = 0; getline(&line, &capacity, stdin) > 0; free_all(&temporary)) {
    const char *name = strtok(line, " \n");
    if (strcmp(name, "end") == 0) {
      free_all(&lasting);
      memset(slots, 0, sizeof slots);
      continue;
    }
    intptr_t v[MAX_ARGUMENTS] = {0}, *next = v;
    for (const char *word; (word = strtok(NULL, " \n"));) *next++ = argument_of(word);
    Function *function = (Function *)dlsym(library, name);
    printf("%s %d\n", name, function(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9], v[10], v[11], v[12]));
  }
  free(line);
  return 0;
}
