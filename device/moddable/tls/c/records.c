// Passes records between the caller's buffers and mbedTLS, in the only way that ESP-IDF's dynamic buffers can
// take them. That port forgets a header that comes in pieces, and sizes its buffer for the first record of a
// call, so that a second one would overrun it.
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "session.h"

// The longest plain text, with AES-GCM's nonce and tag.
enum { MAX_BODY_BYTES = 16384 + 8 + 16, TLS_MAJOR_VERSION = 3 };

int session_fail(tls_session *session, const char *format, ...) {
  if (session->failure[0]) return TLS_FAILED;
  va_list values;
  va_start(values, format);
  vsnprintf(session->failure, sizeof session->failure, format, values);
  va_end(values);
  return TLS_FAILED;
}

static const char *describe(int code) {
  switch (code) {
    case MBEDTLS_ERR_SSL_ALLOC_FAILED: return "out of memory";
    case MBEDTLS_ERR_SSL_PEER_CLOSE_NOTIFY: return "the server closed the connection";
    case MBEDTLS_ERR_SSL_FATAL_ALERT_MESSAGE: return "the server sent an alert";
    case MBEDTLS_ERR_SSL_INVALID_MAC: return "a record was damaged on its way";
    case MBEDTLS_ERR_SSL_BAD_PROTOCOL_VERSION: return "the server refuses TLS 1.2";
    default: return "the server's message is not acceptable";
  }
}

int session_fail_with_code(tls_session *session, int code) {
  return session_fail(session, "%s (mbedTLS -0x%04x)", describe(code), (unsigned)-code);
}

const char *tls_failure(const tls_session *session) { return session->failure; }

void records_free_gathered(tls_session *session) {
  free(session->gathered);
  session->gathered = NULL;
  session->input_length = 0;
}

static int receive(void *context, unsigned char *into, size_t room) {
  tls_session *session = context;
  if (!session->is_header_due && session->input_length > 0) {
    size_t count = room < session->input_length ? room : session->input_length;
    memcpy(into, session->input, count);
    session->input += count;
    session->input_length -= count;
    if (session->input_length == 0) records_free_gathered(session);
    return count;
  }
  if (!session->is_header_due && session->body_left > 0) return MBEDTLS_ERR_SSL_WANT_READ;
  if (!session->may_begin_record || room != RECORD_HEADER_BYTES) {
    session_fail(session, "the server sent a warning, an empty record or a split handshake message");
    return MBEDTLS_ERR_SSL_UNEXPECTED_RECORD;
  }
  if (!session->is_header_due) return MBEDTLS_ERR_SSL_WANT_READ;
  session->is_header_due = session->may_begin_record = false;
  memcpy(into, session->header, RECORD_HEADER_BYTES);
  return RECORD_HEADER_BYTES;
}

static int transmit(void *context, const unsigned char *bytes, size_t length) {
  tls_session *session = context;
  if (length > session->output_room) return MBEDTLS_ERR_SSL_BUFFER_TOO_SMALL;
  memcpy(session->output, bytes, length);
  session->output += length;
  session->output_room -= length;
  return length;
}

void records_attach(tls_session *session) {
  session->may_begin_record = true;
  mbedtls_ssl_set_bio(&session->ssl, session, transmit, receive, NULL);
}

void records_note_result(tls_session *session) {
  session->may_begin_record = !mbedtls_ssl_check_pending(&session->ssl);
}

bool records_take_header(tls_session *session, const uint8_t *bytes, size_t length) {
  const uint8_t *header = session->header;
  memcpy(session->header + session->header_length, bytes, length);
  session->header_length += length;
  if (session->header_length < RECORD_HEADER_BYTES) return false;
  session->header_length = 0;
  size_t body = header[3] << 8 | header[4];
  if (header[1] != TLS_MAJOR_VERSION) session_fail(session, "the server does not speak TLS");
  else if (body == 0 || body > MAX_BODY_BYTES) session_fail(session, "the server sent a record of %u bytes", (unsigned)body);
  else if (!session->handshake && header[0] == MBEDTLS_SSL_MSG_HANDSHAKE) session_fail(session, "the server asks to renegotiate");
  if (session->failure[0]) return false;
  session->body_left = body;
  return session->is_header_due = true;
}

size_t tls_wanted(const tls_session *session) {
  return session->body_left ? session->body_left : RECORD_HEADER_BYTES - session->header_length;
}

int tls_read(tls_session *session, const uint8_t *bytes, size_t length, uint8_t *into, size_t room) {
  if (session->failure[0]) return TLS_FAILED;
  if (length == 0 && mbedtls_ssl_get_bytes_avail(&session->ssl) == 0) return 0;
  if (length > 0 && session->body_left == 0) {
    records_take_header(session, bytes, length);
    return session->failure[0] ? TLS_FAILED : 0;
  }
  session->input = bytes;
  session->input_length = length;
  session->body_left -= length;
  int count = mbedtls_ssl_read(&session->ssl, into, room);
  session->input_length = 0;
  if (count == MBEDTLS_ERR_SSL_WANT_READ) return 0;
  if (count == 0) return session_fail(session, "the server sent an empty record");
  if (count < 0) return session_fail_with_code(session, count);
  records_note_result(session);
  return count;
}

int tls_seal(tls_session *session, uint8_t *buffer, size_t length, size_t room) {
  if (session->failure[0]) return TLS_FAILED;
  // mbedTLS has copied the plain text by the time that it writes the record over it.
  session->output = buffer;
  session->output_room = room;
  int count = mbedtls_ssl_write(&session->ssl, buffer, length);
  session->output_room = 0;
  if (count < 0) return session_fail_with_code(session, count);
  if ((size_t)count < length) return session_fail(session, "%u bytes do not fit a record", (unsigned)length);
  return session->output - buffer;
}
