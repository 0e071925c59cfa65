#include "digest.h"

#include <stdlib.h>

#include "psa/crypto.h"

struct digest {
  psa_hash_operation_t operation;
};

digest *digest_open(bool is_sha1) {
  digest *hash = calloc(1, sizeof *hash);
  if (hash && !psa_crypto_init() && !psa_hash_setup(&hash->operation, is_sha1 ? PSA_ALG_SHA_1 : PSA_ALG_SHA_256)) return hash;
  free(hash);
  return NULL;
}

bool digest_update(digest *hash, const uint8_t *bytes, size_t length) { return !psa_hash_update(&hash->operation, bytes, length); }

size_t digest_finish(digest *hash, uint8_t into[MAX_DIGEST_BYTES]) {
  size_t length;
  return psa_hash_finish(&hash->operation, into, MAX_DIGEST_BYTES, &length) ? 0 : length;
}

void digest_close(digest *hash) {
  psa_hash_abort(&hash->operation);
  free(hash);
}

bool fill_random(uint8_t *into, size_t length) { return !psa_crypto_init() && !psa_generate_random(into, length); }
