// The chip's TLS with standard input and output for its socket. It echoes what the server sends.
// Usage: client HOST PIECE_BYTES ROOTS [MORE_ROOTS...]. NOW sets the clock, and ABANDON starts with sessions that
// are closed at once. A failure goes to standard error, with status 3.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "../c/tls.h"

enum { RECORD_BYTES = 4104, SEAL_BYTES = 29, FILE_BYTES = 32768 };

static tls_session *session;
static uint8_t piece[16384];
static size_t piece_bytes;

time_t time(time_t *unused) {
  struct timeval now;
  gettimeofday(&now, NULL);
  return getenv("NOW") ? atol(getenv("NOW")) : now.tv_sec;
}

static void end(int status, const char *reason) {
  fputs(reason, stderr);
  tls_close(session);
  session = NULL;
  exit(status);
}

static int check(int result) {
  if (result == TLS_FAILED) end(3, tls_failure(session));
  return result;
}

static size_t receive(void) {
  size_t wanted = tls_wanted(session);
  ssize_t count = read(0, piece, wanted < piece_bytes ? wanted : piece_bytes);
  if (count <= 0) end(0, "end of input");
  return count;
}

static void transmit(const uint8_t *bytes, size_t length) {
  if (length > 0 && write(1, bytes, length) != (ssize_t)length) end(0, "end of output");
}

static size_t read_file(const char *path, uint8_t *into) {
  FILE *file = fopen(path, "rb");
  size_t length = fread(into, 1, FILE_BYTES, file);
  fclose(file);
  return length;
}

int main(int count, char **values) {
  static uint8_t roots[FILE_BYTES], more[FILE_BYTES], buffer[RECORD_BYTES + SEAL_BYTES];
  signal(SIGPIPE, SIG_IGN);
  piece_bytes = atoi(values[2]);
  size_t length = read_file(values[3], roots);
  for (int left = getenv("ABANDON") ? atoi(getenv("ABANDON")) : 0; left > 0; left--) {
    tls_session *abandoned = tls_open(values[1], roots, length);
    tls_advance(abandoned);
    tls_close(abandoned);
  }
  session = tls_open(values[1], roots, length);
  for (int index = 4; index < count; index++) tls_trust(session, more, read_file(values[index], more));
  for (int progress; (progress = check(tls_advance(session))) != TLS_READY;) {
    if (progress == TLS_WORKING) {
      usleep(200);
      continue;
    }
    transmit(buffer, tls_take_flight(session, buffer));
    tls_give(session, piece, receive());
  }
  for (;;) {
    int plain = check(tls_read(session, NULL, 0, buffer, RECORD_BYTES));
    while (plain == 0) plain = check(tls_read(session, piece, receive(), buffer, RECORD_BYTES));
    transmit(buffer, check(tls_seal(session, buffer, plain, sizeof buffer)));
  }
}
