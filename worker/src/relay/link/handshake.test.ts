import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { CloseCode } from "#shared/frames";
import { proofText } from "#shared/handshake";
import { HANDSHAKE_TIMEOUT_MS } from "#shared/limits";
import { advance, testClock } from "../../testing/clock.ts";
import { CHIP_NONCE, dial, hmac, knock, linkChip } from "../../testing/scripted-chip.ts";
import { evict, inRelay, statusOf, textOf, visit } from "../../testing/site.ts";
import { Gate } from "./gate.ts";
import { answerHello } from "./proofs.ts";

const STRANGER = { "cf-connecting-ip": "203.0.113.9" };

test("the relay proves both keys in return, and only then is the chip online", async () => {
  const chip = await dial();
  expect(await statusOf(visit("/ping"))).toBe(503);
  await chip.hello();
  const text = proofText("relay", chip.challenge.nonce, CHIP_NONCE);
  expect(chip.welcome).toEqual({
    proof: await hmac(env.WORKER_SECRET, text),
    deviceProof: await hmac(env.HMAC_SECRET, text),
  });
  expect(await textOf(visit("/ping"))).toBe("pong");
});

test("without HMAC_SECRET, the documented proof alone is enough", async () => {
  const proof = "b1bf124dba97dc7f7a009035fae43f00dd795504ac554d30f3976f35bd23ce4e";
  const answer = await answerHello({ workerKey: "secret" }, "0".repeat(32), { nonce: CHIP_NONCE, proof });
  expect(answer).toEqual({ proof: expect.stringMatching(/^[0-9a-f]{64}$/) });
});

test.each([
  [{ proof: "0".repeat(64) }, CloseCode.badProof],
  [{ proof: undefined }, CloseCode.badProof],
  [{ deviceProof: undefined }, CloseCode.badProof],
  [{ version: 99 }, CloseCode.version],
  [{ maxStreams: 0 }, CloseCode.protocol],
])("a second client that says %o is closed, and the chip stays linked", async (hello, code) => {
  const chip = await linkChip(() => ({ body: "mine" }));
  const second = await linkChip(undefined, hello);
  expect([second.closed.code, second.welcome]).toEqual([code, undefined]);
  expect(await textOf(visit("/"))).toBe("mine");
  expect(chip.closed).toBeUndefined();
});

test("a probe learns that its keys are right, and never becomes the chip", async () => {
  const probe = async () => (await (await linkChip(undefined, { probe: true })).closure()).code;
  expect(await probe()).toBe(1000);
  expect(await statusOf(visit("/ping"))).toBe(503);
  const chip = await linkChip(() => ({ body: "mine" }));
  expect(await probe()).toBe(1000);
  expect(await textOf(visit("/"))).toBe("mine");
  expect(chip.closed).toBeUndefined();
});

test("a Worker with no secret links nobody and says why", async () => {
  const answer = await inRelay(async (state) => {
    const response = new Gate({ state, env: {}, clock: testClock }).admit(
      new Request("http://localhost/_ws"),
    );
    return [response.status, await response.text()];
  });
  expect(answer).toEqual([503, expect.stringContaining("WORKER_SECRET")]);
});

test("unproven sockets are capped for each address and in all, and time out", async () => {
  const silent = [];
  for (let count = 0; count < 4; count++) silent.push(await dial(STRANGER));
  expect(await statusOf(knock(STRANGER))).toBe(503);
  while (silent.length < 32) silent.push(await dial());
  expect((await linkChip()).welcome, "the chip gets past a full house").toBeDefined();
  expect((await silent[0].closure()).reason).toBe("too many unproven sockets");
  expect(silent[1].closed).toBeUndefined();
  advance(HANDSHAKE_TIMEOUT_MS);
  for (const socket of silent) expect((await socket.closure()).code).toBe(CloseCode.timeout);
});

test("five failures in a minute block that address for ten, across an eviction", async () => {
  for (let count = 0; count < 5; count++) await (await dial(STRANGER)).hello({ proof: "wrong" });
  await evict({ webSockets: "close" });
  const refusal = await knock(STRANGER);
  expect([refusal.status, refusal.headers.get("retry-after")]).toEqual([429, "600"]);
  expect((await linkChip()).welcome).toBeDefined();
  advance(600_000);
  expect((await (await dial(STRANGER)).hello()).welcome).toBeDefined();
});
