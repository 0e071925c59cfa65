// Linux's side of board/c/sockets.c. The simulated board in front of it keeps the C heap's account.
#include "../../board/c/socket-port.h"

#include <glib-unix.h>
#include <limits.h>
#include <poll.h>
#include <sys/epoll.h>

enum { MAX_EVENTS = 16, ROOM_BYTES = 4096 };

static int watched;

static gboolean deliver(int fd, GIOCondition condition, void *machine) {
  struct epoll_event events[MAX_EVENTS];
  int count = epoll_wait(watched, events, MAX_EVENTS, 0);
  for (int index = 0; index < count; index++) sockets_deliver(machine, events[index].data.fd);
  return G_SOURCE_CONTINUE;
}

void port_start(xsMachine *the, int spare_heap) {
  watched = epoll_create1(0);
  g_unix_fd_add(watched, G_IO_IN, deliver, the);
}

// Either operation reports the socket once, if it is ready in any way.
static void arm(int operation, int fd) {
  epoll_ctl(watched, operation, fd, &(struct epoll_event){.events = EPOLLIN | EPOLLOUT | EPOLLET, .data.fd = fd});
}

void port_watch(int fd) { arm(EPOLL_CTL_ADD, fd); }
void port_remind(int fd) { arm(EPOLL_CTL_MOD, fd); }

int port_room(int fd, int segments, int is_lan) {
  struct pollfd question = {.fd = fd, .events = POLLOUT};
  return poll(&question, 1, 0) > 0 && question.revents == POLLOUT ? ROOM_BYTES : 0;
}

int port_free_heap(void) { return INT_MAX; }
