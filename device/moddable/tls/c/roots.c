// The roots stay in flash. A parsed one takes over a kilobyte of heap, so only those are parsed whose name occurs
// in the server's certificates. That choice only saves memory: mbedTLS decides what leads to them.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mbedtls/asn1.h"
#include "trust.h"

enum { MAX_CERTIFICATES = 6, MAX_PARSED_ROOTS = 6, MESSAGE_HEADER_BYTES = 4, LENGTH_BYTES = 3 };
enum {
  SEQUENCE = MBEDTLS_ASN1_CONSTRUCTED | MBEDTLS_ASN1_SEQUENCE,
  VERSION = MBEDTLS_ASN1_CONSTRUCTED | MBEDTLS_ASN1_CONTEXT_SPECIFIC,
};

bool trust_init(struct trust *trust, const char *host, const uint8_t *roots, size_t length) {
  mbedtls_x509_crt_init(&trust->roots);
  trust->built_in = (struct bundle){.bytes = roots, .length = length};
  return (trust->host = strdup(host)) != NULL;
}

bool trust_add(struct trust *trust, const uint8_t *roots, size_t length) {
  struct bundle *bundle = malloc(sizeof *bundle + length);
  if (!bundle) return false;
  *bundle = (struct bundle){trust->built_in.next, memcpy(bundle + 1, roots, length), length};
  trust->built_in.next = bundle;
  return true;
}

void trust_free(struct trust *trust, mbedtls_ssl_config *config) {
  mbedtls_ssl_conf_ca_chain(config, NULL, NULL);
  mbedtls_ssl_conf_verify(config, NULL, NULL);
  mbedtls_x509_crt_free(&trust->roots);
  for (struct bundle *bundle = trust->built_in.next, *next; bundle; bundle = next) {
    next = bundle->next;
    free(bundle);
  }
  free(trust->host);
}

bool contains(const uint8_t *bytes, size_t length, const uint8_t *part, size_t part_length) {
  for (size_t at = 0; at + part_length <= length; at++)
    if (bytes[at] == part[0] && !memcmp(bytes + at, part, part_length)) return true;
  return false;
}

static bool skip(uint8_t **at, const uint8_t *end, int tag) {
  size_t length;
  if (mbedtls_asn1_get_tag(at, end, &length, tag)) return false;
  *at += length;
  return true;
}

static bool is_named_in(uint8_t *root, const uint8_t *end, const uint8_t *sent, size_t sent_length) {
  size_t length;
  for (int level = 0; level < 2; level++)
    if (mbedtls_asn1_get_tag(&root, end, &length, SEQUENCE)) return false;
  skip(&root, end, VERSION);
  // The serial number; then the algorithm, the issuer and the dates.
  if (!skip(&root, end, MBEDTLS_ASN1_INTEGER)) return false;
  for (int field = 0; field < 3; field++)
    if (!skip(&root, end, SEQUENCE)) return false;
  const uint8_t *subject = root;
  return skip(&root, end, SEQUENCE) && contains(sent, sent_length, subject, root - subject);
}

static int parse_named_roots(struct trust *trust, const uint8_t *sent, size_t sent_length) {
  int count = 0;
  for (const struct bundle *bundle = &trust->built_in; bundle; bundle = bundle->next) {
    const uint8_t *end = bundle->bytes + bundle->length;
    uint8_t *next = (uint8_t *)bundle->bytes;
    for (uint8_t *root = next; count < MAX_PARSED_ROOTS && skip(&next, end, SEQUENCE); root = next) {
      if (!is_named_in(root, next, sent, sent_length)) continue;
      // One damaged file on the card must not hide the other roots.
      int code = mbedtls_x509_crt_parse_der_nocopy(&trust->roots, root, next - root);
      if (code == MBEDTLS_ERR_X509_ALLOC_FAILED) return code;
      if (!code) count++;
    }
  }
  return 0;
}

static size_t read_length(const uint8_t *bytes) { return bytes[0] << 16 | bytes[1] << 8 | bytes[2]; }

int trust_prepare(struct trust *trust, const uint8_t *record, size_t length) {
  for (size_t at = 0; !trust->is_prepared && at + MESSAGE_HEADER_BYTES <= length;) {
    const uint8_t *body = record + at + MESSAGE_HEADER_BYTES;
    size_t body_length = read_length(record + at + 1);
    trust->is_prepared = record[at] == MBEDTLS_SSL_HS_CERTIFICATE;
    at += MESSAGE_HEADER_BYTES + body_length;
    if (!trust->is_prepared || at > length) continue;
    // Counted here, before mbedTLS spends heap and time on each.
    int count = 0;
    for (size_t item = LENGTH_BYTES; item + LENGTH_BYTES <= body_length; item += LENGTH_BYTES + read_length(body + item)) count++;
    if (count <= MAX_CERTIFICATES) return parse_named_roots(trust, body, body_length);
    snprintf(trust->fault, sizeof trust->fault, "the server sent over %d certificates", MAX_CERTIFICATES);
    return MBEDTLS_ERR_SSL_BAD_CERTIFICATE;
  }
  return 0;
}
