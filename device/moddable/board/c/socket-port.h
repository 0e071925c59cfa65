// What sockets.c needs of a target beyond the BSD calls. All of it runs on the machine's task.
#pragma once

#include "xsmc.h"

// From now on, the target calls `sockets_deliver` on a turn of its own for each socket that has news.
// With less than `spare_heap` free, it resets connections that we have closed and whose peers are stuck.
void port_start(xsMachine *the, int spare_heap);
void port_watch(int fd);
// Has `fd` delivered again, news or not.
void port_remind(int fd);

// How many bytes a connection takes now, if it may hold `segments` that are not acknowledged.
int port_room(int fd, int segments, int is_lan);
int port_free_heap(void);

void sockets_deliver(xsMachine *the, int fd);
