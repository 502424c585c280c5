#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform.h"

static int32_t report(Failure *failure) {
  fail_with_system_error(failure, errno == ENOENT ? HOST_NOT_FOUND : HOST_FAILED, errno);
  return failure->code;
}

static int32_t read_open_file(int file, uint8_t *out, int32_t capacity, Failure *failure) {
  struct stat facts;
  if (fstat(file, &facts) != 0) return report(failure);
  if (!S_ISREG(facts.st_mode)) {
    fail(failure, HOST_FAILED, "Not a regular file");
    return HOST_FAILED;
  }
  if (facts.st_size > capacity) return facts.st_size > INT32_MAX ? INT32_MAX : (int32_t)facts.st_size;
  int32_t size = 0;
  while (size < facts.st_size) {
    ssize_t count = read(file, out + size, (size_t)(facts.st_size - size));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return report(failure);
    if (count > 0) size += (int32_t)count;
  }
  return size;
}

int32_t file_read(const char *path, uint8_t *out, int32_t capacity, Failure *failure) {
  // Opening a pipe would otherwise wait for its writer.
  int file = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
  if (file < 0) return report(failure);
  int32_t result = read_open_file(file, out, capacity, failure);
  close(file);
  return result;
}
