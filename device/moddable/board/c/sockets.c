// Non-blocking IPv4 sockets, the same on lwIP and on Linux. The SDK's own call lwIP's core from the wrong task,
// and so use freed memory when a connection ends with data in flight.
#include "socket-port.h"
#include "mc.xs.h"

#include <errno.h>
#include <fcntl.h>

#if ESP32
#include "lwip/sockets.h"
#define NET(call) lwip_##call
#define LOCAL_ADDRESS INADDR_ANY
#else
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <unistd.h>
#define NET(call) call
#define LOCAL_ADDRESS INADDR_LOOPBACK
#endif

// As in board/net/tcp.ts.
enum { QUIET, READABLE, GONE };
enum { MAX_DATAGRAM_BYTES = 1472, DRAIN_BYTES = 512, DRAIN_ROUNDS = 16, MULTICAST_HOPS = 255 };

#define SOCKET (xsmcToInteger(xsArg(0)))

static void set_option(int fd, int level, int name, int value) { NET(setsockopt)(fd, level, name, &value, sizeof value); }

static void prepare(int fd, int type) {
  NET(fcntl)(fd, F_SETFL, O_NONBLOCK);
  if (type != SOCK_STREAM) return;
  set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
#if !ESP32
  set_option(fd, SOL_SOCKET, SO_SNDBUF, 16384);  // Or Linux would take megabytes, and hide all back pressure.
#endif
}

static void fail(xsMachine *the, int fd, const char *what) {
  int error = errno;
  if (fd >= 0) NET(close)(fd);
  xsUnknownError("cannot %s (errno %d)", what, error);
}

static int open_bound(xsMachine *the, int type, int port) {
  struct sockaddr_in local = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(LOCAL_ADDRESS)};
  int fd = NET(socket)(AF_INET, type, 0);
  if (fd < 0) fail(the, fd, "open a socket");
  prepare(fd, type);
  if (port) set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
  if (NET(bind)(fd, (struct sockaddr *)&local, sizeof local)) fail(the, fd, "bind");
  xsmcSetInteger(xsResult, fd);
  return fd;
}

// Reads an address and a port from two arguments.
static struct sockaddr_in peer_at(xsMachine *the, int index) {
  int port = xsmcToInteger(xsArg(index + 1));
  struct sockaddr_in peer = {.sin_family = AF_INET, .sin_port = htons(port)};
  if (NET(inet_pton)(AF_INET, xsmcToString(xsArg(index)), &peer.sin_addr) != 1) xsRangeError("not an address");
  return peer;
}

// Puts `address` and `port` on the result.
static void describe_peer(xsMachine *the, const struct sockaddr_in *peer) {
  char text[INET_ADDRSTRLEN];
  NET(inet_ntop)(AF_INET, &peer->sin_addr, text, sizeof text);
  xsmcSetString(xsVar(0), text);
  xsmcSet(xsResult, xsID_address, xsVar(0));
  xsmcSetInteger(xsVar(0), ntohs(peer->sin_port));
  xsmcSet(xsResult, xsID_port, xsVar(0));
}

static xsSlot on_news;

void xs_sockets_start(xsMachine *the) {
  on_news = xsArg(0);
  xsRemember(on_news);
  port_start(the, xsmcToInteger(xsArg(1)));
}

void sockets_deliver(xsMachine *machine, int fd) {
  xsBeginHost(machine);
  xsmcVars(1);
  xsmcSetInteger(xsVar(0), fd);
  xsCallFunction1(xsAccess(on_news), xsUndefined, xsVar(0));
  xsEndHost(machine);
}

void xs_socket_watch(xsMachine *the) {
  port_watch(SOCKET);
  port_remind(SOCKET);
}

// News comes once. After a call that took something or failed, there may be more to find.
static int remind_unless_empty(int fd, int result) {
  int is_empty = result < 0 && errno == EAGAIN;
  if (!is_empty) port_remind(fd);
  return is_empty;
}

void xs_socket_listen(xsMachine *the) {
  int fd = open_bound(the, SOCK_STREAM, xsmcToInteger(xsArg(0)));
  if (NET(listen)(fd, xsmcToInteger(xsArg(1)))) fail(the, fd, "listen");
}

void xs_socket_set_backlog(xsMachine *the) { NET(listen)(SOCKET, xsmcToInteger(xsArg(1))); }

void xs_socket_port(xsMachine *the) {
  struct sockaddr_in local = {0};
  socklen_t size = sizeof local;
  NET(getsockname)(SOCKET, (struct sockaddr *)&local, &size);
  xsmcSetInteger(xsResult, ntohs(local.sin_port));
}

void xs_socket_accept(xsMachine *the) {
  struct sockaddr_in peer;
  socklen_t size = sizeof peer;
  int fd = NET(accept)(SOCKET, (struct sockaddr *)&peer, &size);
  remind_unless_empty(SOCKET, fd);
  if (fd < 0) return;
  prepare(fd, SOCK_STREAM);
  xsmcVars(1);
  xsmcSetNewObject(xsResult);
  describe_peer(the, &peer);
  xsmcSetInteger(xsVar(0), fd);
  xsmcSet(xsResult, xsID_handle, xsVar(0));
}

void xs_socket_connect(xsMachine *the) {
  struct sockaddr_in peer = peer_at(the, 0);
  int fd = open_bound(the, SOCK_STREAM, 0);
  if (NET(connect)(fd, (struct sockaddr *)&peer, sizeof peer) && errno != EINPROGRESS) fail(the, fd, "connect");
}

// A connection is gone only once all that came over it has been read.
void xs_socket_state(xsMachine *the) {
  char byte;
  int count = NET(recv)(SOCKET, &byte, 1, MSG_PEEK);
  int state = count > 0 ? READABLE : count < 0 && errno == EAGAIN ? QUIET : GONE;
  xsmcSetInteger(xsResult, state);
}

void xs_socket_room(xsMachine *the) {
  int room = port_room(SOCKET, xsmcToInteger(xsArg(1)), xsmcToBoolean(xsArg(2)));
  xsmcSetInteger(xsResult, room);
}

void xs_sockets_free_heap(xsMachine *the) { xsmcSetInteger(xsResult, port_free_heap()); }

void xs_socket_read(xsMachine *the) {
  int fd = SOCKET;
  void *into;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(1), &into, &length);
  int count = length ? NET(recv)(fd, into, length, 0) : 0;
  // lwIP reports a reset only once, so the caller must remember it.
  if (length && remind_unless_empty(fd, count)) count = 0;
  xsmcSetInteger(xsResult, count);
}

// Returns whether the socket took it all.
void xs_socket_write(xsMachine *the) {
  int fd = SOCKET;
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(1), &bytes, &length);
  int took_all = NET(send)(fd, bytes, length, 0) == (int)length;
  if (!took_all) port_remind(fd);
  xsmcSetBoolean(xsResult, took_all);
}

// Closing on unread bytes would reset the connection, and drop what is still to be sent.
void xs_socket_drain(xsMachine *the) {
  char unread[DRAIN_BYTES];
  for (int round = 0; round < DRAIN_ROUNDS && NET(recv)(SOCKET, unread, sizeof unread, 0) > 0; round++) continue;
}

void xs_socket_close(xsMachine *the) { NET(close)(SOCKET); }

void xs_socket_open_udp(xsMachine *the) { open_bound(the, SOCK_DGRAM, xsmcToInteger(xsArg(0))); }

// Takes the group's address, and that of the interface on which to join it.
void xs_socket_join(xsMachine *the) {
  struct ip_mreq request;
  uint8_t hops = MULTICAST_HOPS;
  NET(inet_pton)(AF_INET, xsmcToString(xsArg(1)), &request.imr_multiaddr);
  NET(inet_pton)(AF_INET, xsmcToString(xsArg(2)), &request.imr_interface);
  NET(setsockopt)(SOCKET, IPPROTO_IP, IP_MULTICAST_TTL, &hops, sizeof hops);
  if (NET(setsockopt)(SOCKET, IPPROTO_IP, IP_ADD_MEMBERSHIP, &request, sizeof request)) fail(the, -1, "join the group");
}

void xs_socket_receive(xsMachine *the) {
  uint8_t packet[MAX_DATAGRAM_BYTES];
  struct sockaddr_in peer;
  socklen_t size = sizeof peer;
  int count = NET(recvfrom)(SOCKET, packet, sizeof packet, 0, (struct sockaddr *)&peer, &size);
  if (count < 0) return;
  port_remind(SOCKET);
  xsmcVars(1);
  xsmcSetArrayBuffer(xsResult, packet, count);
  describe_peer(the, &peer);
}

// Without a route or a buffer, it is a lost datagram like any other.
void xs_socket_send(xsMachine *the) {
  int fd = SOCKET;
  struct sockaddr_in peer = peer_at(the, 2);
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(1), &bytes, &length);
  NET(sendto)(fd, bytes, length, 0, (struct sockaddr *)&peer, sizeof peer);
}
