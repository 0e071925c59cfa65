// lwIP's side of board/c/sockets.c. Its socket calls tell neither when to look nor what a connection holds, so this
// reads the structures behind them, under lwIP's core lock.
#include "../../board/c/socket-port.h"
#include "xsHost.h"
#include "modTimer.h"

#include "esp_heap_caps.h"
#include "lwip/api.h"
#include "lwip/priv/sockets_priv.h"
#include "lwip/priv/tcp_priv.h"
#include "lwip/tcpip.h"

#include "socket-news.h"

_Static_assert(LWIP_TCPIP_CORE_LOCKING, "sdkconfig.defaults must set CONFIG_LWIP_TCPIP_CORE_LOCKING");
_Static_assert(MEMP_NUM_NETCONN <= 32, "each socket needs a bit");

enum { TIDY_MS = 500 };

static xsMachine *machine;
static int spare_heap_bytes;
static netconn_callback tell_lwip;

void port_remind(int fd) { news_add(machine, fd); }

static void on_event(struct netconn *connection, enum netconn_evt event, u16_t length) {
  tell_lwip(connection, event, length);
  int fd = connection->callback_arg.socket;  // Negative until it is accepted.
  if (fd >= 0 && event != NETCONN_EVT_RCVMINUS && event != NETCONN_EVT_SENDMINUS) port_remind(fd);
}

static struct netconn *connection_of(int fd) { return lwip_socket_dbg_get_socket(fd)->conn; }

void port_watch(int fd) {
  struct netconn *connection = connection_of(fd);
  // An accepted connection has its listener's callback already.
  if (connection->callback == on_event) return;
  tell_lwip = connection->callback;
  connection->callback = on_event;
}

// Whenever this gives 0, segments are out, and their acknowledgement is news.
static int room_in(const struct tcp_pcb *pcb, int segments, int is_lan) {
  if (!pcb || (pcb->state != ESTABLISHED && pcb->state != CLOSE_WAIT)) return 0;
  int held = pcb->snd_queuelen;
  int room = LWIP_MIN((segments - held) * TCP_MSS, (int)pcb->snd_buf);
  if (!is_lan) return LWIP_MAX(room, 0);
  // What lies beyond the peer's window would only wait here. One segment may, so that lwIP probes the window.
  room = LWIP_MIN(room, (int)pcb->snd_wnd - (TCP_SND_BUF - (int)pcb->snd_buf));
  if (held == 0) return LWIP_MAX(room, TCP_MSS);
  // Small pieces cost nearly as much work as large ones.
  return 2 * held <= segments && room >= TCP_MSS ? room : 0;
}

int port_room(int fd, int segments, int is_lan) {
  LOCK_TCPIP_CORE();
  int room = room_in(connection_of(fd)->pcb.tcp, segments, is_lan);
  UNLOCK_TCPIP_CORE();
  return room;
}

int port_free_heap(void) { return heap_caps_get_free_size(MALLOC_CAP_8BIT); }

// lwIP would go on offering their last bytes for minutes.
static void reset_stuck(void) {
  LOCK_TCPIP_CORE();
  for (struct tcp_pcb *pcb = tcp_active_pcbs, *next; pcb; pcb = next) {
    next = pcb->next;
    int is_closed = (pcb->flags & TF_RXCLOSED) && !pcb->callback_arg;
    if (is_closed && pcb->snd_queuelen && (pcb->persist_backoff || pcb->nrtx > 1)) tcp_abort(pcb);
  }
  UNLOCK_TCPIP_CORE();
}

static void tidy(modTimer timer, void *context, int size) {
  if (port_free_heap() < spare_heap_bytes) reset_stuck();
  news_retry(machine);
}

void port_start(xsMachine *the, int spare_heap) {
  machine = the;
  spare_heap_bytes = spare_heap;
  modTimerAdd(TIDY_MS, TIDY_MS, tidy, NULL, 0);
}
