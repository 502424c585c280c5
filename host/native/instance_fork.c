// A child that used its parent's socket would take the parent's replies, and could end its session.
#include "instance.h"

static int32_t refuse(Socket *socket, uint8_t *bytes, int32_t size, Failure *failure) {
  (void)socket, (void)bytes, (void)size;
  fail(failure, HOST_FAILED, "it stayed with the parent process at a fork");
  return HOST_FAILED;
}

static void forget(Socket *socket) {
  (void)socket;
}

// The socket keeps its id until the core has seen it fail. Its own transport is not closed, since that might say goodbye.
static const Transport LEFT_TO_PARENT = {.send = refuse, .receive = refuse, .close = forget};

void instance_part_from_parent(Instance *instance) {
  // A thread that the child lacks was halfway through a call, so this instance is lost to the child.
  if (!lock_try_acquire(&instance->lock)) instance->core = NULL;
  instance->lock = (Lock)LOCK_INITIALIZER;
  instance->chore_lock = (Lock)LOCK_INITIALIZER;
  instance->has_chore_thread = false;

  // Such a thread may also have closed the event, whose number may be another file's by now.
  if (!lock_try_acquire(&instance->interrupt.lock)) instance->interrupt.event = NO_EVENT;
  instance->interrupt.lock = (Lock)LOCK_INITIALIZER;
  interrupt_close(&instance->interrupt);

  for (Socket *socket = instance->sockets; socket < instance->sockets + MAX_SOCKETS; socket++) {
    if (!socket->transport || socket->transport == &LEFT_TO_PARENT) continue;
    tcp_close(&socket->tcp);
    *socket = (Socket){.transport = &LEFT_TO_PARENT};
  }
}
