// The natives of board/hash.ts.
#include "xsmc.h"

#include "../../tls/c/digest.h"

static void release(void *hash) {
  if (hash) digest_close(hash);
}

#define HASH ((digest *)xsmcGetHostDataValidate(xsArg(0), release))

void xs_hash_open(xsMachine *the) {
  xsResult = xsNewHostObject(release);
  digest *hash = digest_open(xsmcToBoolean(xsArg(0)));
  if (!hash) xsUnknownError("no memory for a hash");
  xsmcSetHostData(xsResult, hash);
}

void xs_hash_update(xsMachine *the) {
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(1), &bytes, &length);
  if (!digest_update(HASH, bytes, length)) xsUnknownError("cannot hash");
}

void xs_hash_finish(xsMachine *the) {
  uint8_t result[MAX_DIGEST_BYTES];
  size_t length = digest_finish(HASH, result);
  digest_close(HASH);
  xsmcSetHostData(xsArg(0), NULL);
  xsmcSetHostDestructor(xsArg(0), NULL);
  if (!length) xsUnknownError("cannot hash");
  xsmcSetArrayBuffer(xsResult, result, length);
}
