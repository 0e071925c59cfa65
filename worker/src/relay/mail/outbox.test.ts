import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { TEST_MAIL_PATH } from "#shared/edge-services";
import { MAX_MESSAGE_TO_CHIP_BYTES } from "#shared/limits";
import { fetchInTime } from "../../common/fetch-in-time.ts";
import { Scheduler } from "../../common/scheduler.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../common/time.ts";
import { advance, testClock } from "../../testing/clock.ts";
import {
  callService,
  configure,
  introduce,
  lastEvent,
  pass,
  SITE,
  useOutside,
} from "../../testing/outside.ts";
import { linkChip } from "../../testing/scripted-chip.ts";
import { evict, inRelay, isSame, noise } from "../../testing/site.ts";
import { MAX_ATTACHMENT_BYTES } from "./alert.ts";
import { MAX_WAITING_PER_CHANNEL, Outbox } from "./outbox.ts";

const outside = useOutside();
const alert = (kind, text = "") => ({ kind, subject: kind, text });

async function sendTest(facts?) {
  const chip = await introduce(await linkChip(), facts);
  await callService(chip, "POST", TEST_MAIL_PATH);
  await pass(0, chip);
  return chip;
}

const withOutbox = (run) =>
  inRelay(({ storage }) => {
    const scheduler = new Scheduler(storage, testClock);
    const options = { storage, env, clock: testClock, scheduler, site: { facts: SITE }, onChange() {} };
    return run(new Outbox(options), scheduler);
  });

test("an alert goes to every address and to the webhook, with the title on one line", async () => {
  configure({ NOTIFY_EMAIL: " a@example.com, b@example.com\n" });
  const chip = await sendTest({ title: "Shed\r\nBcc: x" });
  const text = expect.stringContaining("Alerts reach you");
  expect(outside.calls.mail).toMatchObject([
    {
      url: "https://api.smtp2go.com/v3/email/send",
      headers: { "x-smtp2go-api-key": "key" },
      body: {
        sender: "site@example.com",
        to: ["a@example.com", "b@example.com"],
        subject: "[Shed Bcc: x] Test mail",
        text_body: text,
        fastaccept: false,
      },
    },
  ]);
  expect(outside.calls.webhook).toMatchObject([{ body: { kind: "test", url: SITE.url, text } }]);
  const delivered = { configured: true, waiting: 0, last: { pass: true } };
  expect(lastEvent(chip, "mail")).toMatchObject({
    mail: delivered,
    webhook: delivered,
    test: { pass: true },
  });
});

test.each([
  ["500", () => Response.json({ data: { error: "Oops" } }, { status: 500 }), "answered 500: Oops"],
  [
    "200 with failed: 1",
    () => Response.json({ data: { failed: 1, failures: ["unverified"] } }),
    "unverified",
  ],
  ["a flat error", () => Response.json({ error: "Bad key" }, { status: 401 }), "answered 401: Bad key"],
  ["200 with a web page", () => new Response("<html>"), "not with a result"],
  ["nothing", () => Promise.reject(new Error("reset")), "could not be reached"],
])("when SMTP2GO answers %s, the owner sees it and the mail is retried", async (_, answer, detail) => {
  outside.answers.mail = answer;
  const chip = await sendTest();
  const failure = { pass: false, detail: expect.stringContaining(detail) };
  expect(lastEvent(chip, "mail")).toMatchObject({ mail: { waiting: 1, last: failure }, test: failure });

  outside.mend();
  await evict();
  await pass(15_000, chip);
  expect(lastEvent(chip, "mail").mail).toMatchObject({ waiting: 0, last: { pass: true } });
  expect([outside.calls.mail.length, outside.calls.webhook.length]).toEqual([2, 1]);
});

test("a test fails while the webhook refuses it, although the mail went", async () => {
  outside.answers.webhook = () => new Response(null, { status: 404 });
  const chip = await sendTest();
  expect(chip.events.filter(({ data }) => data?.test?.pass)).toEqual([]);
  expect(lastEvent(chip, "mail").test.detail).toBe("The webhook answered 404. Check NOTIFY_WEBHOOK.");
  outside.mend();
  await pass(15_000, chip);
  expect(lastEvent(chip, "mail").test.pass).toBe(true);
});

test("the longest reasons fit in one message to the chip, and never name the webhook's URL", async () => {
  outside.answers.mail = () => Response.json({ error: "😀".repeat(5000) }, { status: 500 });
  outside.answers.webhook = () => Promise.reject(new Error(`No route to ${env.NOTIFY_WEBHOOK}`));
  const chip = await sendTest();
  expect(lastEvent(chip, "mail")).toMatchObject({
    mail: { last: { detail: expect.stringContaining("😀…") } },
    webhook: { last: { detail: "The webhook could not be reached" } },
  });
  expect(Math.max(...chip.messages.map((message) => message.byteLength))).toBeLessThan(
    MAX_MESSAGE_TO_CHIP_BYTES,
  );
});

test("a service that hangs is given up", async () => {
  outside.answers.webhook = (signal) => new Promise((_, reject) => signal.addEventListener("abort", reject));
  await expect(fetchInTime("It", env.NOTIFY_WEBHOOK, 1)).rejects.toThrow("It did not answer in time");
});

test("with nothing set up, nothing is sent and the test says what is missing", async () => {
  configure({ SMTP2GO_KEY: " ", NOTIFY_WEBHOOK: undefined });
  const status = lastEvent(await sendTest(), "mail");
  expect(status).toMatchObject({ mail: { configured: false }, webhook: { configured: false } });
  expect(status.test).toMatchObject({ pass: false, detail: expect.stringContaining("SMTP2GO_KEY") });
  expect(outside.calls).toMatchObject({ mail: [], webhook: [] });
});

test("retries back off to an hour, keep the alert's id, and end after three days", () =>
  withOutbox(async (outbox, scheduler) => {
    outside.answers.webhook = () => new Response(null, { status: 302 });
    outbox.send(alert("offline"));
    const waits = [];
    while (scheduler.dueAt("outbox")) {
      waits.push(scheduler.dueAt("outbox") - testClock.now());
      advance(waits.at(-1));
      await scheduler.runDue();
    }
    expect([...waits.slice(0, 4), waits.at(-1)]).toEqual([0, 15_000, 30_000, 60_000, HOUR_MS]);
    expect(Math.floor(waits.reduce((sum, ms) => sum + ms) / DAY_MS)).toBe(3);
    expect(new Set(outside.calls.webhook.map(({ body }) => body.id)).size).toBe(1);
    expect(outbox.status().webhook.last.detail).toBe(
      "Given up: The webhook answered 302. Check NOTIFY_WEBHOOK.",
    );
  }));

test("a full outbox makes room among the kind that floods it", () =>
  withOutbox(async (outbox, scheduler) => {
    outbox.send(alert("backup-failed"));
    for (let count = 0; count < 60; count++) outbox.send(alert("guestbook", `entry ${count}`));
    while (scheduler.dueAt("outbox")) await scheduler.runDue();
    const sent = outside.calls.webhook.map(({ body }) => body.text || body.kind);
    expect(sent).toHaveLength(MAX_WAITING_PER_CHANNEL);
    expect([sent[0], sent[1], sent.at(-1)]).toEqual(["backup-failed", "entry 11", "entry 59"]);
  }));

test("a throttled kind goes once in its interval, and holds back no other", () =>
  withOutbox((outbox) => {
    const send = (kind) => outbox.sendAtMostEvery(HOUR_MS, alert(kind));
    expect([send("a"), send("a"), send("b")]).toEqual([true, false, true]);
    advance(HOUR_MS);
    expect(send("a")).toBe(true);
  }));

test.each([
  ["mail is rationed", "key", [19, 8]],
  ["a webhook alone is not", undefined, [48, 48]],
])("for a kind that never stops, %s", (_, SMTP2GO_KEY, expected) => {
  configure({ SMTP2GO_KEY });
  return withOutbox((outbox) => {
    const sentByDay = [0, 0];
    for (let halfHours = 0; halfHours < 96; halfHours++) {
      if (outbox.sendAtMostEvery(5 * MINUTE_MS, alert("a"))) sentByDay[Math.floor(halfHours / 48)]++;
      outbox.withdraw("a");
      advance(HOUR_MS / 2);
    }
    expect(sentByDay).toEqual(expected);
    expect(outbox.sendAtMostEvery(HOUR_MS, alert("b"))).toBe(true);
  });
});

test("an attachment larger than a row arrives whole, by mail alone", () =>
  withOutbox(async (outbox, scheduler) => {
    const attach = (bytes) => ({
      ...alert("backup"),
      attachment: { filename: "a.zip", mimetype: "a/b", bytes },
    });
    const bytes = noise(2_200_000);
    outbox.send(attach(bytes));
    await scheduler.runDue();
    const [{ filename, fileblob }] = outside.calls.mail[0].body.attachments;
    expect([filename, isSame(Uint8Array.fromBase64(fileblob), bytes)]).toEqual(["a.zip", true]);
    expect(outside.calls.webhook).toEqual([]);
    expect(() => outbox.send(attach(new Uint8Array(MAX_ATTACHMENT_BYTES + 1)))).toThrow(RangeError);
  }));
