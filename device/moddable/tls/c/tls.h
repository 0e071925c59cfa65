// A TLS 1.2 client over mbedTLS that does no I/O: its caller carries the bytes, from one thread.
// mbedTLS's types stay out of this header, as only ESP-IDF's own build knows their layout on the chip.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct tls_session tls_session;

// As in board/net/uplink/tls.ts.
typedef enum { TLS_FAILED = -1, TLS_WORKING, TLS_WAITING, TLS_READY } tls_progress;

// `roots` is DER certificates end to end, and must outlive the session. NULL without memory.
tls_session *tls_open(const char *host, const uint8_t *roots, size_t length);
// Trusts a copy of more such certificates. Only before the first `tls_advance`.
bool tls_trust(tls_session *, const uint8_t *roots, size_t length);
// At any time. A handshake that is at work frees the session when it has done.
void tls_close(tls_session *);
// Why a call has failed, fit for the log.
const char *tls_failure(const tls_session *);

// Moves the handshake on. While it is TLS_WORKING, call nothing else but `tls_close`.
tls_progress tls_advance(tls_session *);
// While TLS_WAITING: moves what is to be sent into `into`, which has room for TLS_FLIGHT_BYTES.
size_t tls_take_flight(tls_session *, uint8_t *into);
enum { TLS_FLIGHT_BYTES = 512 };

// The most of the server's bytes that the next `tls_give` or `tls_read` takes.
size_t tls_wanted(const tls_session *);
// While TLS_WAITING: takes bytes from the server.
void tls_give(tls_session *, const uint8_t *bytes, size_t length);

// Returns the count of plain bytes, 0 if more are wanted, or TLS_FAILED. Give `bytes` only after a 0.
int tls_read(tls_session *, const uint8_t *bytes, size_t length, uint8_t *into, size_t room);
// Turns the first `length` bytes of `buffer` into one record. Returns its length, or TLS_FAILED.
int tls_seal(tls_session *, uint8_t *buffer, size_t length, size_t room);
