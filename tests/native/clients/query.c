// query CONNECTION_STRING SQL...
#include "client.h"

int main(int count, char **arguments) {
  Client client = client_open(arguments[1]);
  for (int i = 2; i < count; i++) {
    client_execute(client, arguments[i]);
    client_print_rows(client);
  }
  client_close(client);
  return 0;
}
