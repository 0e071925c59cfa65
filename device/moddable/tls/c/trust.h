// Which roots mbedTLS is shown for a handshake, and what is asked of a chain besides its own check.
#pragma once

#include <stdbool.h>

#include "mbedtls/ssl.h"

// DER certificates, end to end.
struct bundle {
  struct bundle *next;
  const uint8_t *bytes;
  size_t length;
};

struct trust {
  char *host;
  struct bundle built_in;
  // Only the roots that the server's certificates name. They point into the bundles.
  mbedtls_x509_crt roots;
  bool is_prepared;
  // Of the path that is being judged: the faults of its certificates so far, and its topmost one.
  uint32_t flags;
  const mbedtls_x509_crt *top;
  char fault[120];
};

// roots.c
bool trust_init(struct trust *, const char *host, const uint8_t *roots, size_t length);
bool trust_add(struct trust *, const uint8_t *roots, size_t length);
// Shown each handshake record before mbedTLS is. Returns 0 or an error code.
int trust_prepare(struct trust *, const uint8_t *record, size_t length);
void trust_free(struct trust *, mbedtls_ssl_config *);
bool contains(const uint8_t *bytes, size_t length, const uint8_t *part, size_t part_length);

// policy.c
void trust_attach(struct trust *, mbedtls_ssl_config *);
// Why a handshake has failed with `code`, or NULL if not for its certificates.
const char *trust_fault(const struct trust *, int code);
