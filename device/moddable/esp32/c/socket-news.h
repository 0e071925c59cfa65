// Tells the machine which sockets have news, with at most one message in its queue. That queue holds ten, and the
// machine posts its promise jobs there too: if it ever finds it full, it waits for itself until the watchdog acts.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// A bit for each socket. Whoever sets the first one posts the message, and only that message clears them.
static uint32_t news;
static bool is_unposted;

static void news_deliver(void *the, void *context, uint8_t *message, uint16_t length) {
  uint32_t sockets = __atomic_exchange_n(&news, 0, __ATOMIC_SEQ_CST);
  for (; sockets; sockets &= sockets - 1) sockets_deliver(the, LWIP_SOCKET_OFFSET + __builtin_ctz(sockets));
}

static void news_post(xsMachine *the) {
  // The form that never waits: lwIP holds its lock here, and the machine may be waiting for that.
  if (modMessagePostToMachineFromISR(the, news_deliver, NULL)) __atomic_store_n(&is_unposted, true, __ATOMIC_SEQ_CST);
}

static void news_add(xsMachine *the, int fd) {
  if (!__atomic_fetch_or(&news, 1u << (fd - LWIP_SOCKET_OFFSET), __ATOMIC_SEQ_CST)) news_post(the);
}

// Call it now and then, in case the queue was full.
static void news_retry(xsMachine *the) {
  if (!__atomic_load_n(&is_unposted, __ATOMIC_SEQ_CST)) return;
  __atomic_store_n(&is_unposted, false, __ATOMIC_SEQ_CST);
  news_post(the);
}
