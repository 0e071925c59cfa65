// What handshake.c and records.c share.
#pragma once

#include <stdatomic.h>

#include "mbedtls/ssl.h"
#include "tls.h"

enum { RECORD_HEADER_BYTES = 5, FAILURE_BYTES = 120 };

struct tls_session {
  mbedtls_ssl_context ssl;
  mbedtls_ssl_config config;
  // NULL once the session is ready.
  struct handshake *handshake;
  atomic_int holder;

  // The incoming record: its header so far, and how much of its body the caller has yet to give.
  uint8_t header[RECORD_HEADER_BYTES];
  size_t header_length, body_left;
  bool is_header_due, may_begin_record;
  // What mbedTLS reads from and writes to during a call.
  const uint8_t *input;
  size_t input_length;
  uint8_t *output;
  size_t output_room;
  // In the handshake: the record's body, gathered whole. It is freed as soon as mbedTLS has its own copy.
  uint8_t *gathered;

  char failure[FAILURE_BYTES];
};

// Notes the first failure, and returns TLS_FAILED.
int session_fail(tls_session *, const char *format, ...) __attribute__((format(printf, 2, 3)));
// The same for one of mbedTLS's error codes.
int session_fail_with_code(tls_session *, int code);

void records_attach(tls_session *);
void records_free_gathered(tls_session *);
// Takes the next bytes of a header, and says whether it is now whole and valid.
bool records_take_header(tls_session *, const uint8_t *bytes, size_t length);
// To be called whenever mbedTLS has returned with a result, rather than for want of bytes.
void records_note_result(tls_session *);
