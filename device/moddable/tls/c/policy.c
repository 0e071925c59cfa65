// mbedTLS builds and checks the chain. This refuses a few more than it does, and puts the reason into words.
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "mbedtls/oid.h"
#include "trust.h"

#ifndef MBEDTLS_HAVE_TIME_DATE
#error "Without MBEDTLS_HAVE_TIME_DATE, mbedTLS accepts expired certificates."
#endif

static const uint8_t NAME_CONSTRAINTS[] = {MBEDTLS_ASN1_OID, 3, 0x55, 0x1d, 0x1e};

static bool spells(const uint8_t *name, size_t length, const char *text) {
  return strlen(text) == length && !strncasecmp((const char *)name, text, length);
}

// mbedTLS would also take a common name, a URI, `*.com`, and a DNS name that matches an address's text.
static bool names_host(const mbedtls_x509_crt *leaf, const char *host) {
  uint32_t address[4];
  size_t address_length = mbedtls_x509_crt_parse_cn_inet_pton(host, address);
  const char *domain = strchr(host, '.');
  bool takes_wildcard = domain && strchr(domain + 1, '.');
  for (const mbedtls_x509_sequence *item = &leaf->subject_alt_names; item && item->buf.p; item = item->next) {
    const mbedtls_x509_buf *name = &item->buf;
    int kind = name->tag & MBEDTLS_ASN1_TAG_VALUE_MASK;
    if (address_length) {
      if (kind == MBEDTLS_X509_SAN_IP_ADDRESS && name->len == address_length && !memcmp(name->p, address, name->len)) return true;
    } else if (kind == MBEDTLS_X509_SAN_DNS_NAME && name->len > 0) {
      if (name->p[0] == '*' ? takes_wildcard && spells(name->p + 1, name->len - 1, domain) : spells(name->p, name->len, host)) return true;
    }
  }
  return false;
}

static uint32_t find_more_faults(const struct trust *trust, const mbedtls_x509_crt *certificate, bool is_leaf) {
  uint32_t flags = 0;
  // mbedTLS does not enforce name constraints, and ignores them unless they are marked critical.
  if (contains(certificate->v3_ext.p, certificate->v3_ext.len, NAME_CONSTRAINTS, sizeof NAME_CONSTRAINTS))
    flags |= MBEDTLS_X509_BADCERT_OTHER;
  if (mbedtls_x509_crt_check_extended_key_usage(certificate, MBEDTLS_OID_SERVER_AUTH, MBEDTLS_OID_SIZE(MBEDTLS_OID_SERVER_AUTH)))
    flags |= MBEDTLS_X509_BADCERT_EXT_KEY_USAGE;
  if (is_leaf && mbedtls_x509_crt_check_key_usage(certificate, MBEDTLS_X509_KU_DIGITAL_SIGNATURE))
    flags |= MBEDTLS_X509_BADCERT_KEY_USAGE;
  if (is_leaf && !names_host(certificate, trust->host)) flags |= MBEDTLS_X509_BADCERT_CN_MISMATCH;
  return flags;
}

static mbedtls_x509_crt *find_issuer(const mbedtls_x509_crt *child, mbedtls_x509_crt *list) {
  const mbedtls_x509_buf *name = &child->issuer_raw;
  while (list && (list->subject_raw.len != name->len || memcmp(list->subject_raw.p, name->p, name->len))) list = list->next;
  return list;
}

// mbedTLS gives one flag for every reason that a certificate has no issuer.
static const char *explain_distrust(struct trust *trust, const mbedtls_x509_crt *child) {
  const mbedtls_x509_crt *root = find_issuer(child, &trust->roots);
  const mbedtls_x509_crt *issuer = root ? root : find_issuer(child, child->next);
  bool is_self_signed = find_issuer(child, (mbedtls_x509_crt *)child) == child;
  if (!issuer || is_self_signed) return "the certificate chain leads to no trusted root";
  if (mbedtls_x509_crt_get_ca_istrue(issuer) != 1) return "an issuer's certificate is not a CA";
  if (mbedtls_x509_crt_check_key_usage(issuer, MBEDTLS_X509_KU_KEY_CERT_SIGN)) return "an issuer's certificate may not sign certificates";
  if (root) return "a certificate's signature is wrong, or the chain too long for its root";
  return child == trust->top ? "the certificate chain is longer than an issuer allows" : "a certificate's signature is wrong";
}

#define SAY(...) snprintf(trust->fault, sizeof trust->fault, __VA_ARGS__)

static void explain(struct trust *trust, const mbedtls_x509_crt *certificate, bool is_leaf, uint32_t flags) {
  const char *whose = is_leaf ? "the server's certificate" : "an issuer's certificate";
  bool has_expired = flags & MBEDTLS_X509_BADCERT_EXPIRED;
  const mbedtls_x509_time *date = has_expired ? &certificate->valid_to : &certificate->valid_from;
  if (flags & MBEDTLS_X509_BADCERT_BAD_MD) SAY("a certificate's signature algorithm is weak or unsupported");
  else if (flags & MBEDTLS_X509_BADCERT_NOT_TRUSTED) SAY("%s", explain_distrust(trust, certificate));
  else if (has_expired || flags & MBEDTLS_X509_BADCERT_FUTURE)
    SAY("%s %s %04d-%02d-%02dT%02d:%02d:%02dZ", whose, has_expired ? "expired at" : "is not valid until", date->year,
        date->mon, date->day, date->hour, date->min, date->sec);
  else if (flags & MBEDTLS_X509_BADCERT_CN_MISMATCH) SAY("%s is not for %s", whose, trust->host);
  else if (flags & MBEDTLS_X509_BADCERT_EXT_KEY_USAGE) SAY("%s is not for TLS servers", whose);
  else if (flags & MBEDTLS_X509_BADCERT_KEY_USAGE) SAY("%s may not sign a handshake", whose);
  else if (flags & MBEDTLS_X509_BADCERT_OTHER) SAY("%s has name constraints, which are not supported", whose);
  else SAY("a certificate's key is not P-256, P-384 or RSA of 2048 to 4096 bits");
}

// mbedTLS looks for an issuer only after its child. Puts each there, and says whether any has moved.
static bool sort_issuers(mbedtls_x509_crt *child) {
  bool has_moved = false;
  for (mbedtls_x509_crt *issuer; (issuer = find_issuer(child, child->next)); child = issuer) {
    if (issuer == child->next) continue;
    mbedtls_x509_crt *before = child;
    while (before->next != issuer) before = before->next;
    before->next = issuer->next;
    issuer->next = child->next;
    child->next = issuer;
    has_moved = true;
  }
  return has_moved;
}

// Called for each certificate of the path, from the top. The verdict on all of them is given at the leaf.
static int judge(void *context, mbedtls_x509_crt *certificate, int depth, uint32_t *flags) {
  struct trust *trust = context;
  bool is_leaf = depth == 0;
  uint32_t faults = *flags | find_more_faults(trust, certificate, is_leaf);
  if (!trust->top) trust->top = certificate;
  if (faults && !trust->flags) explain(trust, certificate, is_leaf, faults);
  trust->flags |= faults;
  *flags = is_leaf ? trust->flags : 0;
  if (!is_leaf || !(trust->flags & MBEDTLS_X509_BADCERT_NOT_TRUSTED) || !sort_issuers(certificate)) return 0;
  trust->flags = trust->fault[0] = 0;
  trust->top = NULL;
  int code = mbedtls_x509_crt_verify(certificate, &trust->roots, NULL, trust->host, flags, judge, trust);
  return code == MBEDTLS_ERR_X509_CERT_VERIFY_FAILED ? 0 : code;
}

void trust_attach(struct trust *trust, mbedtls_ssl_config *config) {
  mbedtls_ssl_conf_authmode(config, MBEDTLS_SSL_VERIFY_REQUIRED);
  mbedtls_ssl_conf_ca_chain(config, &trust->roots, NULL);
  mbedtls_ssl_conf_verify(config, judge, trust);
}

const char *trust_fault(const struct trust *trust, int code) {
  if (trust->fault[0]) return trust->fault;
  // The ranges of X.509's and of the key parser's codes, which both come from reading a certificate.
  bool is_unreadable = (-code >= 0x2000 && -code < 0x4000) || (-code >= 0x60 && -code <= 0x6c);
  return is_unreadable ? "a certificate is malformed, or has an unsupported key, algorithm or critical extension" : NULL;
}
