import { createHmac } from "node:crypto";
import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { CloseCode, encodeFrame, encodeJsonFrame, FrameType } from "#shared/frames";
import { proofText } from "#shared/handshake";
import { FakeNetwork } from "../../testing/fake-network.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestBoard, createTestCore } from "../../testing/test-core.ts";
import { hmacSha256 } from "./handshake.ts";
import { Link } from "./link.ts";

function startLink({ config, ...parts } = {}) {
  const network = new FakeNetwork();
  const core = createTestCore({
    network,
    ...parts,
    config: { worker_url: "w.example", worker_key: "key", ...config },
  });
  core.mount();
  const link = new Link(core);
  link.start({ handler: {}, buffer: new Uint8Array(2048), listQueries: () => [["/search", ["q"]]] });
  return { link, network, core, clock: core.board.clock, uplink: network.uplinks[0] };
}

test("a withdrawal is repeated, with any others, until the relay has recorded it", () => {
  const { link, core } = startLink();
  const sent = [];
  link.sendEvent = (_name, data) => sent.push(data) > 0;
  const recorded = ({ withdrawal }) => link.onEvent("withdrawal-recorded", { id: withdrawal });
  link.withdraw("/blog/one");
  link.withdraw("/blog/two");
  recorded(sent[0]);
  link.onLinked();
  for (let beat = 0; beat < 12; beat++) link.onBeat();
  expect(sent.map(({ prefix }) => prefix)).toEqual(["/blog/one", "/blog/two", "/blog/", "/blog/"]);
  expect(core.board.flash.filePaths()).toContain("/withdrawal-owed");
  recorded(sent[3]);
  link.onLinked();
  expect([sent.length, core.board.flash.stat("/withdrawal-owed")]).toEqual([4, undefined]);
});

test("HMAC agrees with Node's and with the protocol's example", async () => {
  const { crypto } = createTestBoard();
  await fc.assert(
    fc.property(fc.string({ unit: "grapheme", size: "medium" }), fc.string(), (key, text) => {
      expect(hmacSha256(crypto, key, text)).toBe(createHmac("sha256", key).update(text).digest("hex"));
    }),
  );
  const example = hmacSha256(crypto, "secret", proofText("chip", "0".repeat(32), "f".repeat(32)));
  expect(readFileSync(new URL("../../../../docs/reference/formats.md", import.meta.url), "utf8")).toContain(
    example,
  );
});

test("the chip proves both keys without sending either", () => {
  const { link, uplink } = startLink({ config: { worker_key: "first-secret", device_key: "second-secret" } });
  const hello = uplink.greet("first-secret", "second-secret");
  const sign = (key) =>
    createHmac("sha256", key)
      .update(proofText("chip", "0".repeat(32), hello.nonce))
      .digest("hex");
  expect(hello).toMatchObject({
    version: 1,
    proof: sign("first-secret"),
    deviceProof: sign("second-secret"),
  });
  expect(hello.queries).toEqual([["/search", ["q"]]]);
  expect(JSON.stringify([hello, uplink.options])).not.toContain("secret");
  expect(uplink.options).toMatchObject({ host: "w.example", port: 443, secure: true, path: "/_ws" });
  expect(link.isUp).toBe(true);
});

test.each([
  ["wrong", undefined],
  ["key", "wrong"],
])("a Worker with the keys %s and %s is not trusted", (key, deviceKey) => {
  const { link, uplink } = startLink({ config: { device_key: "device" } });
  uplink.greet(key, deviceKey);
  expect([link.isUp, uplink.closed.code]).toEqual([false, CloseCode.badProof]);
});

test("a Worker that asks for a page before it has proved itself gets none", () => {
  const { uplink } = startLink();
  uplink.listener.onOpen();
  uplink.deliver(encodeJsonFrame(FrameType.request, 1, { method: "GET", url: "/", headers: {} }));
  expect([uplink.frames, uplink.closed.code]).toEqual([[], CloseCode.protocol]);
});

test("a site with no Worker settings opens no socket and sets no timer", () => {
  const { network, clock } = startLink({ config: { worker_url: "" } });
  expect([network.uplinks, clock.pendingTimers]).toEqual([[], 0]);
});

test.each([
  ["accepts and then says nothing", (uplink) => uplink.listener.onOpen()],
  ["links and then says nothing", (uplink) => uplink.greet("key")],
])("a Worker that %s is noticed and retried, with no restart", (_name, begin) => {
  const { network, clock, uplink, core } = startLink();
  begin(uplink);
  clock.advanceSync(21_000);
  expect(uplink.closed.code).toBe(CloseCode.timeout);
  expect([network.uplinks.length, core.board.system.restarts]).toEqual([2, 0]);
});

test("pongs keep the link up, and unknown frames and events are skipped", () => {
  const { link, clock, uplink } = startLink();
  uplink.greet("key");
  for (let beat = 0; beat < 20; beat++) {
    clock.advanceSync(5001);
    uplink.deliver(
      encodeFrame(99, 7),
      encodeJsonFrame(FrameType.event, 0, { name: "new" }),
      encodeFrame(FrameType.pong, 0),
    );
  }
  expect([link.isUp, uplink.sent(FrameType.ping).length]).toEqual([true, 20]);
});

test.each([
  ["a truncated frame", Uint8Array.of(18, 0, 0, 0, 1, 0, 9, 1), "truncated frame"],
  ["a head that is not JSON", encodeFrame(FrameType.request, 1, Buffer.from("{")), "payload is not JSON"],
  ["a head of the wrong shape", encodeJsonFrame(FrameType.request, 1, { url: 7 }), "bad request head"],
])("%s closes the link with a reason, and the chip links again within a second", (_name, message, reason) => {
  const { link, network, clock, uplink } = startLink();
  uplink.greet("key");
  uplink.deliver(message);
  expect(uplink.closed).toEqual({ code: CloseCode.protocol, reason });
  clock.advanceSync(999);
  network.uplinks[1].greet("key");
  expect([link.isUp, link.lastFailure, link.linkCount]).toEqual([true, reason, 2]);
});

test("through 1,000 mixed failures exactly one retry is always pending, and never more than 300 s away", async () => {
  const { network, clock, link } = startLink();
  const failures = [
    (uplink) => uplink.listener.onClosed("DNS failed"),
    (uplink) => uplink.listener.onClosed("HTTP 503"),
    (uplink) => {
      uplink.greet("key");
      uplink.listener.onClosed("reset");
      uplink.listener.onClosed("reset, and a late second word of it");
    },
    (uplink) => {
      while (!uplink.closed) clock.advanceSync(100);
    },
  ];
  const delays = (await fc.sample(fc.constantFrom(...failures), { numRuns: 1000 })).map((fail, attempt) => {
    fail(network.uplinks[attempt]);
    expect([clock.pendingTimers, network.uplinks.length]).toEqual([1, attempt + 1]);
    const failedAtMs = clock.monotonicMs();
    while (network.uplinks.length === attempt + 1) clock.advanceSync(100);
    return clock.monotonicMs() - failedAtMs;
  });
  expect(delays[0]).toBeLessThan(1000);
  expect(Math.max(...delays)).toBeLessThanOrEqual(300_000);
  expect(Math.min(...delays.slice(10))).toBeGreaterThanOrEqual(150_000);
  expect(new Set(delays).size).toBeGreaterThan(50);

  network.uplinks.at(-1).listener.onClosed("reset");
  link.start({});
  expect([clock.pendingTimers, network.uplinks.length]).toEqual([1, 1002]);
});

test("names itself and its version in the upgrade", () => {
  expect(startLink().uplink.options.userAgent).toMatch(/^chipsite\/\d+\.\d+\.\d+$/);
});

test("the owner's roots are read as PEM or DER, and a stray file is only logged", () => {
  const pem = "-----BEGIN CERTIFICATE-----\r\nMAEC\r\n-----END CERTIFICATE-----\r\n";
  const card = new MemoryVolume({
    "/certs/a.pem": pem,
    "/certs/b.der": [0x30, 5],
    "/certs/notes.txt": "hello",
  });
  const { uplink } = startLink({ card });
  expect(uplink.options.extraRoots.map((root) => [...root]).sort()).toEqual([
    [0x30, 1, 2],
    [0x30, 5],
  ]);
  expect(card.text("/logs/errors.log")).toContain("/certs/notes.txt: not a PEM or DER certificate");
});
