// keep-alive CONNECTION_STRING: the options of the driver's socket, in a Linux process.
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include "client.h"

static int option(int descriptor, int level, int name) {
  int value = -1;
  getsockopt(descriptor, level, name, &value, &(socklen_t){sizeof value});
  return value;
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  Client client = client_open(arguments[1]);
  for (int descriptor = 3; descriptor < 256; descriptor++) {
    if (option(descriptor, SOL_SOCKET, SO_PROTOCOL) != IPPROTO_TCP) continue;
    printf("on %d\n", option(descriptor, SOL_SOCKET, SO_KEEPALIVE));
    printf("idle %d s\n", option(descriptor, IPPROTO_TCP, TCP_KEEPIDLE));
    printf("%d probes\n", option(descriptor, IPPROTO_TCP, TCP_KEEPCNT));
    printf("every %d s\n", option(descriptor, IPPROTO_TCP, TCP_KEEPINTVL));
    printf("unacknowledged %d ms\n", option(descriptor, IPPROTO_TCP, TCP_USER_TIMEOUT));
  }
  client_close(client);
  return 0;
}
