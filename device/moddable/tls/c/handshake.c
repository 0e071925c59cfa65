// A session's life, and its handshake. Each record of the handshake is gathered whole, then worked on by a task
// that ends with it, so that the caller's thread never waits for the arithmetic.
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "psa/crypto.h"
#include "session.h"
#include "trust.h"

#ifdef ESP_PLATFORM
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"
#else
#include <pthread.h>
#endif

// The task used half of its stack in an emulator.
enum { MAX_RECORD_BYTES = 8192, TASK_STACK_BYTES = 6144 };
// 2025-01-01. A clock that reads earlier has not been set.
enum { EARLIEST_CLOCK = 1735689600 };
enum holder { CALLER, TASK, NOBODY };

struct handshake {
  struct trust trust;
  bool is_work_due;
  uint8_t flight[TLS_FLIGHT_BYTES];
};

static const int CIPHER_SUITES[] = {MBEDTLS_TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256,
                                    MBEDTLS_TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256, 0};
static const uint16_t GROUPS[] = {MBEDTLS_SSL_IANA_TLS_GROUP_SECP256R1, MBEDTLS_SSL_IANA_TLS_GROUP_SECP384R1, 0};

// One task at a time, or closing and opening sessions could fill the heap with them.
static atomic_int task_count;

static void end_handshake(tls_session *session) {
  if (!session->handshake) return;
  trust_free(&session->handshake->trust, &session->config);
  records_free_gathered(session);
  free(session->handshake);
  session->handshake = NULL;
  session->output_room = 0;
}

static void destroy(tls_session *session) {
  mbedtls_ssl_free(&session->ssl);
  end_handshake(session);
  mbedtls_ssl_config_free(&session->config);
  free(session);
}

static int configure(tls_session *session, const char *host) {
  mbedtls_ssl_config *config = &session->config;
  int code = psa_crypto_init();
  if (!code) code = mbedtls_ssl_config_defaults(config, MBEDTLS_SSL_IS_CLIENT, MBEDTLS_SSL_TRANSPORT_STREAM, MBEDTLS_SSL_PRESET_DEFAULT);
  if (code) return code;
  mbedtls_ssl_conf_max_tls_version(config, MBEDTLS_SSL_VERSION_TLS1_2);
  mbedtls_ssl_conf_ciphersuites(config, CIPHER_SUITES);
  mbedtls_ssl_conf_groups(config, GROUPS);
#ifdef MBEDTLS_SSL_SESSION_TICKETS
  mbedtls_ssl_conf_session_tickets(config, MBEDTLS_SSL_SESSION_TICKETS_DISABLED);
#endif
  trust_attach(&session->handshake->trust, config);
  code = mbedtls_ssl_setup(&session->ssl, config);
  return code ? code : mbedtls_ssl_set_hostname(&session->ssl, host);
}

tls_session *tls_open(const char *host, const uint8_t *roots, size_t length) {
  tls_session *session = calloc(1, sizeof *session);
  if (!session) return NULL;
  mbedtls_ssl_init(&session->ssl);
  mbedtls_ssl_config_init(&session->config);
  struct handshake *handshake = session->handshake = calloc(1, sizeof *handshake);
  if (!handshake || !trust_init(&handshake->trust, host, roots, length)) {
    destroy(session);
    return NULL;
  }
  handshake->is_work_due = true;
  session->output = handshake->flight;
  session->output_room = sizeof handshake->flight;
  int code = configure(session, host);
  records_attach(session);
  if (code) session_fail_with_code(session, code);
  if (time(NULL) < EARLIEST_CLOCK) session_fail(session, "the clock is not set, so no certificate can be checked");
  return session;
}

bool tls_trust(tls_session *session, const uint8_t *roots, size_t length) {
  return trust_add(&session->handshake->trust, roots, length);
}

void tls_close(tls_session *session) {
  if (atomic_exchange(&session->holder, NOBODY) == CALLER) destroy(session);
}

static void work_on_record(tls_session *session) {
  struct trust *trust = &session->handshake->trust;
  int code = 0;
  if (session->gathered && session->header[0] == MBEDTLS_SSL_MSG_HANDSHAKE)
    code = trust_prepare(trust, session->gathered, session->input_length);
  session->input = session->gathered;
  while (!code && !mbedtls_ssl_is_handshake_over(&session->ssl)) {
    code = mbedtls_ssl_handshake_step(&session->ssl);
    if (!code) records_note_result(session);
  }
  records_free_gathered(session);
  if (code == MBEDTLS_ERR_SSL_WANT_READ) return;
  const char *fault = code ? trust_fault(trust, code) : NULL;
  if (fault) session_fail(session, "%s", fault);
  else if (code) session_fail_with_code(session, code);
  end_handshake(session);
}

static void run_task(tls_session *session) {
  work_on_record(session);
  if (atomic_exchange(&session->holder, CALLER) == NOBODY) destroy(session);
  atomic_store(&task_count, 0);
}

#ifdef ESP_PLATFORM
static void task_main(void *session) {
  run_task(session);
  vTaskDelete(NULL);
}

// Below JavaScript's priority.
static bool start_task(tls_session *session) {
  return xTaskCreate(task_main, "tls", TASK_STACK_BYTES, session, tskIDLE_PRIORITY + 1, NULL) == pdPASS;
}
#else
static void *task_main(void *session) {
  run_task(session);
  return NULL;
}

static bool start_task(tls_session *session) {
  pthread_t thread;
  return !pthread_create(&thread, NULL, task_main, session) && (pthread_detach(thread), true);
}
#endif

tls_progress tls_advance(tls_session *session) {
  if (atomic_load(&task_count)) return TLS_WORKING;
  if (session->failure[0]) return TLS_FAILED;
  if (!session->handshake) return TLS_READY;
  if (!session->handshake->is_work_due) return TLS_WAITING;
  session->handshake->is_work_due = false;
  atomic_store(&task_count, 1);
  atomic_store(&session->holder, TASK);
  if (start_task(session)) return TLS_WORKING;
  atomic_store(&session->holder, CALLER);
  atomic_store(&task_count, 0);
  return session_fail(session, "out of memory");
}

size_t tls_take_flight(tls_session *session, uint8_t *into) {
  uint8_t *flight = session->handshake->flight;
  size_t length = session->output - flight;
  memcpy(into, flight, length);
  session->output = flight;
  session->output_room = TLS_FLIGHT_BYTES;
  return length;
}

static void fail_on_alert(tls_session *session, int alert) {
  const char *meaning = "the server ended the handshake";
  if (alert == MBEDTLS_SSL_ALERT_MSG_PROTOCOL_VERSION) meaning = "the server refuses TLS 1.2";
  if (alert == MBEDTLS_SSL_ALERT_MSG_HANDSHAKE_FAILURE) meaning = "the server has no certificate or cipher suite for this client";
  session_fail(session, "%s (alert %d)", meaning, alert);
}

void tls_give(tls_session *session, const uint8_t *bytes, size_t length) {
  if (session->body_left == 0) {
    if (!records_take_header(session, bytes, length)) return;
    if (session->body_left > MAX_RECORD_BYTES) session_fail(session, "the server's certificates are over %d bytes", MAX_RECORD_BYTES);
    else if (!(session->gathered = malloc(session->body_left))) session_fail(session, "out of memory");
    return;
  }
  memcpy(session->gathered + session->input_length, bytes, length);
  session->input_length += length;
  session->body_left -= length;
  if (session->body_left > 0) return;
  // At once: the server closes next, and that would be reported before a task had ended.
  if (session->header[0] == MBEDTLS_SSL_MSG_ALERT && session->input_length == 2) fail_on_alert(session, session->gathered[1]);
  else session->handshake->is_work_due = true;
}
