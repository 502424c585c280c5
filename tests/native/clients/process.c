// process CONNECTION_STRING: what connecting, a query and a trap leave behind in a Linux process.
#include <dirent.h>
#include <signal.h>

#include "client.h"

static int count_entries(const char *path) {
  int count = 0;
  DIR *folder = opendir(path);
  while (readdir(folder)) count++;
  closedir(folder);
  return count;
}

static void use_driver(const char *request) {
  Client client = client_open(request);
  client_execute(client, "SHOW CURRENT_USER");
  client_print_rows(client);
  char text[8];
  printf("trap returned %d\n", SQLBindCol(client.statement, 1, SQL_C_CHAR, text, sizeof text, NULL));
  client_close(client);
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  static struct sigaction before[NSIG], after;
  sigset_t mask_before, mask_after;
  for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &before[number]);
  pthread_sigmask(SIG_BLOCK, NULL, &mask_before);
  int files = count_entries("/proc/self/fd"), threads = count_entries("/proc/self/task");

  use_driver(arguments[1]);

  int changed = 0;
  pthread_sigmask(SIG_BLOCK, NULL, &mask_after);
  for (int number = 1; number < NSIG; number++) {
    changed += sigaction(number, NULL, &after) == 0 && after.sa_handler != before[number].sa_handler;
    changed += sigismember(&mask_before, number) != sigismember(&mask_after, number);
  }
  printf("%d signals changed\n", changed);
  printf("%d files left open\n", count_entries("/proc/self/fd") - files);
  printf("%d threads left running\n", count_entries("/proc/self/task") - threads);
  return 0;
}
