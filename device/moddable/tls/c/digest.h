// Hashes and random bytes by mbedTLS, which on the chip uses its hardware.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct digest digest;
enum { MAX_DIGEST_BYTES = 32 };

// SHA-1 or SHA-256. NULL without memory.
digest *digest_open(bool is_sha1);
bool digest_update(digest *, const uint8_t *bytes, size_t length);
// Returns the count of bytes written, or 0 on failure.
size_t digest_finish(digest *, uint8_t into[MAX_DIGEST_BYTES]);
void digest_close(digest *);

bool fill_random(uint8_t *into, size_t length);
