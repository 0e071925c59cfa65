import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

/** The SDK's queue, and an upload that has more to read after every turn. */
const PROGRAM = `
#include <stdint.h>
#include <stdio.h>
typedef void xsMachine;
typedef void (*deliverer)(void *, void *, uint8_t *, uint16_t);
enum { LWIP_SOCKET_OFFSET = 48, UPLOAD = 50 };
static int room, queued, most_queued, delivered;
static int modMessagePostToMachineFromISR(xsMachine *the, deliverer deliver, void *context) {
  if (queued == room) return -1;
  if (++queued > most_queued) most_queued = queued;
  return 0;
}
static void sockets_deliver(xsMachine *the, int fd);
#include "c/socket-news.h"
static void sockets_deliver(xsMachine *the, int fd) {
  delivered += fd == UPLOAD;
  news_add(the, fd);
}
int main(void) {
  news_add(0, UPLOAD);
  room = 10;
  for (int turn = 0; turn < 100; turn++) {
    news_retry(0);
    news_add(0, UPLOAD + 1);
    if (queued) queued--, news_deliver(0, 0, 0, 0);
  }
  printf("%d delivered, at most %d queued", delivered, most_queued);
}`;

test.skipIf(spawnSync("cc", ["--version"]).status !== 0)(
  "busy sockets take one place in the machine's queue, and news outlasts a full one",
  () => {
    const folder = mkdtempSync(join(tmpdir(), "chipsite-news-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const program = join(folder, "test");
    execFileSync("cc", ["-I", import.meta.dirname, "-xc", "-", "-o", program], { input: PROGRAM });
    expect(execFileSync(program, { encoding: "utf8" })).toBe("100 delivered, at most 1 queued");
  },
);
