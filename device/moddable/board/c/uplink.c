// The natives of board/net/uplink: TLS, and the WebSocket's masking.
#include "xsmc.h"

#include <string.h>

#include "../../tls/c/digest.h"
#include "../../tls/c/tls.h"

enum { KEY_BYTES = 4 };

typedef struct {
  uint8_t *bytes;
  xsUnsignedValue length;
} span;

static void release(void *session) {
  if (session) tls_close(session);
}

#define SESSION ((tls_session *)xsmcGetHostDataValidate(xsArg(0), release))

static span readable(xsMachine *the, int index) {
  span buffer;
  xsmcGetBufferReadable(xsArg(index), (void **)&buffer.bytes, &buffer.length);
  return buffer;
}

static span writable(xsMachine *the, int index) {
  span buffer;
  xsmcGetBufferWritable(xsArg(index), (void **)&buffer.bytes, &buffer.length);
  return buffer;
}

// The first bytes of a buffer, whose count is the next argument.
static span received(xsMachine *the, int index) {
  xsUnsignedValue count = xsmcToInteger(xsArg(index + 1));
  span buffer = readable(the, index);
  if (count > buffer.length || count > tls_wanted(SESSION)) xsRangeError("more bytes than are wanted");
  return (span){buffer.bytes, count};
}

static void answer(xsMachine *the, int result) {
  if (result == TLS_FAILED) xsUnknownError("TLS: %s", tls_failure(SESSION));
  xsmcSetInteger(xsResult, result);
}

// The roots must be a resource: XS moves other buffers.
void xs_tls_open(xsMachine *the) {
  xsResult = xsNewHostObject(release);
  span roots = readable(the, 1);
  tls_session *session = tls_open(xsmcToString(xsArg(0)), roots.bytes, roots.length);
  if (!session) xsUnknownError("TLS: out of memory");
  xsmcSetHostData(xsResult, session);
}

void xs_tls_trust(xsMachine *the) {
  span roots = readable(the, 1);
  if (!tls_trust(SESSION, roots.bytes, roots.length)) xsUnknownError("TLS: out of memory");
}

void xs_tls_close(xsMachine *the) {
  tls_close(SESSION);
  xsmcSetHostData(xsArg(0), NULL);
  xsmcSetHostDestructor(xsArg(0), NULL);
}

void xs_tls_advance(xsMachine *the) { answer(the, tls_advance(SESSION)); }

void xs_tls_take_flight(xsMachine *the) {
  uint8_t flight[TLS_FLIGHT_BYTES];
  size_t length = tls_take_flight(SESSION, flight);
  if (length) xsmcSetArrayBuffer(xsResult, flight, length);
}

void xs_tls_wanted(xsMachine *the) { xsmcSetInteger(xsResult, tls_wanted(SESSION)); }

void xs_tls_give(xsMachine *the) {
  span input = received(the, 1);
  tls_give(SESSION, input.bytes, input.length);
}

void xs_tls_read(xsMachine *the) {
  span input = xsmcArgc > 2 ? received(the, 2) : (span){0};
  span into = writable(the, 1);
  answer(the, tls_read(SESSION, input.bytes, input.length, into.bytes, into.length));
}

void xs_tls_seal(xsMachine *the) {
  xsUnsignedValue length = xsmcToInteger(xsArg(2));
  span buffer = writable(the, 1);
  if (length > buffer.length) xsRangeError("more bytes than the buffer has");
  answer(the, tls_seal(SESSION, buffer.bytes, length, buffer.length));
}

// Writes a fresh key into a frame at an offset, and after it the payload, masked a word at a time.
void xs_websocket_mask(xsMachine *the) {
  typedef uint32_t __attribute__((may_alias)) word;
  xsUnsignedValue offset = xsmcToInteger(xsArg(1));
  span frame = writable(the, 0), payload = readable(the, 2);
  if (offset > frame.length || KEY_BYTES + payload.length > frame.length - offset) xsRangeError("the frame is too short");
  uint8_t *key = frame.bytes + offset, *bytes = key + KEY_BYTES;
  if (!fill_random(key, KEY_BYTES)) xsUnknownError("no random bytes");
  memcpy(bytes, payload.bytes, payload.length);
  size_t at = 0;
  for (; at < payload.length && (uintptr_t)(bytes + at) % sizeof(word); at++) bytes[at] ^= key[at % KEY_BYTES];
  uint8_t turned[KEY_BYTES];
  word mask;
  for (int index = 0; index < KEY_BYTES; index++) turned[index] = key[(at + index) % KEY_BYTES];
  memcpy(&mask, turned, sizeof mask);
  for (; at + sizeof(word) <= payload.length; at += sizeof(word)) *(word *)(bytes + at) ^= mask;
  for (; at < payload.length; at++) bytes[at] ^= key[at % KEY_BYTES];
}
