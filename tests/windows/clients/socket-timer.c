// socket-timer CONNECTION_STRING: the local port of the driver's socket, and then Linux's table of sockets, as Wine shows it.
#include <winsock2.h>

#include "client.h"

int main(int count, char **arguments) {
  if (count != 2) return 2;
  Client client = client_open(arguments[1]);
  for (SOCKET handle = 4; handle < 4096; handle += 4) {
    struct sockaddr_in address;
    if (getsockname(handle, (struct sockaddr *)&address, &(int){sizeof address}) == 0) printf("%04X\n", ntohs(address.sin_port));
  }
  FILE *table = fopen("Z:\\proc\\net\\tcp", "r");
  if (!table) return 3;
  for (char line[256]; fgets(line, sizeof line, table);) fputs(line, stdout);
  fclose(table);
  client_close(client);
  return 0;
}
