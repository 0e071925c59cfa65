import { expect, test } from "vitest";
import { WAITING_ENTRIES_PATH } from "#shared/edge-services";
import { encodeUtf8 } from "#shared/text";
import { callService, configure, introduce, pass, useOutside } from "../../testing/outside.ts";
import { linkChip } from "../../testing/scripted-chip.ts";

const outside = useOutside();
const MARKUP = "@everyone <!channel> ``` [prize](https://spam.example) <https://spam.example|R&D> *bold*";
const TITLE = "[Zoë's shed] 1 new guestbook entry is waiting";
const LONGEST = Array(50).fill("😀`&".repeat(60));

/** What the webhook at `address` is sent when visitors have written `messages`. */
async function sentTo(address, messages = [MARKUP]) {
  configure({ NOTIFY_WEBHOOK: address });
  const chip = await introduce(await linkChip(), { title: "Zoë's shed" });
  const entries = messages.map((message, id) => ({
    id: `${id}`,
    country: "NO",
    name: "Eve",
    message,
    reply_to: "",
  }));
  await callService(chip, "POST", WAITING_ENTRIES_PATH, { entries, counts: { new: entries.length } });
  await pass(0, chip);
  expect(outside.calls.webhook).toHaveLength(1);
  return outside.calls.webhook[0];
}

test.each([
  "https://discord.com/api/webhooks/1/token?thread_id=2",
  "https://discordapp.com/api/webhooks/1/token/slack?thread_id=2",
])("Discord at %s gets one code block that mentions nobody", async (address) => {
  const { url, body } = await sentTo(address);
  expect(url).toMatch(/\/token\?thread_id=2&wait=true$/);
  expect(body).toEqual({ content: expect.any(String), allowed_mentions: { parse: [] }, flags: 4 });
  const [before, inside, after, ...more] = body.content.split("```");
  expect([before, after, more]).toEqual(["", "", []]);
  expect(inside.replaceAll("\u200b", "")).toContain(`\n${TITLE}\n\n> Eve (NO) wrote:\n> ${MARKUP}\n`);
});

test("Slack gets plain text, with its three control characters escaped", async () => {
  const { body } = await sentTo("https://hooks.slack.com/services/T/B/token");
  expect(body).toMatchObject({ text: TITLE, mrkdwn: false, unfurl_links: false });
  expect(body.blocks.map(({ text }) => text.type)).toEqual(["plain_text", "plain_text"]);
  expect(body.blocks[1].text.text).toContain("&lt;https://spam.example|R&amp;D&gt; *bold*");
  expect(JSON.stringify(body)).not.toMatch(/[<>]/);
});

test.each([
  "https://ntfy.sh/shed",
  "https://ntfy.example.com/shed?auth=a",
  "https://push.example.com/shed#ntfy",
])("ntfy at %s gets the text as it is, and the title in a header", async (address) => {
  const { url, headers, body } = await sentTo(address);
  expect(url).toBe(address.replace("#ntfy", ""));
  expect(headers.title).toBe(`=?UTF-8?B?${encodeUtf8(TITLE).toBase64()}?=`);
  expect(body).toContain(`> Eve (NO) wrote:\n> ${MARKUP}\n`);
});

test.each([
  ["https://discord.com/api/webhooks/1/token", 2000, ({ content }) => content, /…\n```$/],
  ["https://hooks.slack.com/services/T/B/token", 3000, ({ blocks }) => blocks[1].text.text, /(😀|`|;)…$/u],
  ["https://ntfy.sh/shed", 4095, (text) => text, /…$/],
])("fifty long entries are cut to what %s takes", async (address, limit, textOf, ending) => {
  const text = textOf((await sentTo(address, LONGEST)).body);
  const size = address.includes("ntfy") ? encodeUtf8(text).length : text.length;
  expect([size <= limit, size > limit - 100, text.isWellFormed()]).toEqual([true, true, true]);
  expect(text).toMatch(ending);
});

test.each([
  "https://notdiscord.com/api/webhooks/1/token",
  "https://hooks.slack.com/triggers/T/1/token",
  "https://ntfy.sh/shed?tpl=yes&m=a",
])("%s gets chipsite's own JSON", async (address) => {
  const { url, body } = await sentTo(address);
  expect(url).toBe(address);
  expect(Object.keys(body)).toEqual(["version", "id", "kind", "at", "site", "url", "subject", "text"]);
});
