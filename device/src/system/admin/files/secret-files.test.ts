import { gzipSync } from "node:zlib";
import { gzipSync as gzipWithName, zipSync } from "fflate";
import { expect, test } from "vitest";
import { changePieces } from "../../../site/feeds/changelog.ts";
import { photoPieces } from "../../../site/info/photos.ts";
import { bootOn } from "../testing/card.ts";

const KEY = "0f3a9c1e5b7d2f4a6c8e";
const OLDER = Buffer.from("wifi_ssid=Home\r\nWiFi_Pass = last year\r\n");
const COMMENTS = Array.from({ length: 250 }, (_, line) => `# Note ${line * 7919}, on nothing\n`).join("");
const WIDE = Buffer.from(`\ufeff${OLDER}`, "utf16le");
const PI = Buffer.from("dtparam=audio=on\ngpu_mem=128\n");
const pages = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, page) => [`www/${page}.html`, Buffer.from("<p>Hi")]));

const SECRET = {
  "config.txt": OLDER,
  "card/config.txt.txt": OLDER,
  "holiday.jpg": OLDER,
  "page.html": OLDER,
  "wide.txt": WIDE,
  "wide-be.txt": Buffer.from(WIDE).swap16(),
  "cyrillic.txt": Buffer.from(`\ufeff# Настройки\r\n${OLDER}`, "utf16le"),
  "marked.txt": "\ufeffadmin_pass=no newline",
  "commented.txt": "# worker_key=retired\n",
  "quoted.txt": '"wifi_pass=ends in a space "\r',
  "broker.txt": "mqtt_url=mqtt://me:pw@broker\n",
  "text-edit.rtf": "{\\rtf1\\ansi\nwifi_pass=last year\\\n}",
  "long.txt": COMMENTS + OLDER,
  "present-key.html": `<p>${COMMENTS} My key is ${KEY}.`,
  "settings.gz": gzipSync(OLDER),
  "named.bin": gzipWithName(WIDE, { filename: "config.txt" }),
  "long.gz": gzipSync(COMMENTS + OLDER),
  "backup.zip": zipSync({ ...pages(100), "card/Config copy.txt": OLDER }),
  "stored.dat": zipSync({ "notes.txt": WIDE }, { level: 0 }),
  "things.zip": zipSync({ ...pages(100), "data/secrets/settings/a.json": Buffer.from("{}") }),
  "cut-off.zip": zipSync({ "config.txt": OLDER, ...pages(9) }).subarray(0, 400),
  "too-many.zip": zipSync(pages(2001), { level: 0 }),
  "card/data/secrets/settings/token.json": '{"version":1,"value":"token"}',
};
const INNOCENT = {
  "config.txt": PI,
  "router-config.png": Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01", "latin1"),
  "config.example.txt": "wifi_pass=\nadmin_pass=change-me\nworker_key=<yours>\nmqtt_url=mqtt://broker\n",
  "downloaded.txt": "wifi_ssid=Home\nwifi_pass=(hidden)\n",
  "tutorial.html": "<!doctype html><pre>\nwifi_pass=hunter22\n</pre> I like sunshine.",
  "notes.md": "Set `wifi_pass=hunter22` first.\n",
  "notes.gz": gzipSync(COMMENTS),
  "damaged.gz": gzipSync(COMMENTS).fill(0xff, 10, 40),
  "pi.zip": zipSync({ ...pages(100), "boot/config.txt": PI }),
  empty: "",
};

function boot(files) {
  const chip = bootOn(files);
  Object.assign(chip.core.config, { worker_key: KEY, wifi_pass: "sunshine" });
  return chip;
}

test.each(Object.entries(SECRET))(
  "%s never leaves the card, and is not taken into /www",
  async (name, content) => {
    const path = `/www/${name}`;
    const { card, send, get, put } = boot({ [path]: content });
    for (const options of [{}, { via: "lan" }, { headers: { range: "bytes=12-" } }]) {
      expect((await send(`/${name}`, options)).status).toBe(404);
    }
    expect((await get("download", path)).status).toBe(403);
    expect((await get("backup/list", "/www")).json()).toMatchObject([{ path, skipped: expect.any(String) }]);
    expect((await put(`/www/new/${name}`, content)).status).toBe(400);
    expect([card.filePaths(), card.openHandles]).toEqual([[path], 0]);
  },
);

test.each(Object.entries(INNOCENT))("%s is an ordinary file", async (name, content) => {
  const { send, get, put } = boot({ [`/${name}.old`.replace("/config.txt", "/pi/config.txt")]: content });
  expect((await put(`/www/${name}`, content)).status).toBe(200);
  expect((await send(`/${name}`)).bytes).toEqual(Buffer.from(content));
  expect((await get("backup/list", "/")).text).not.toContain("skipped");
});

test("neither a .gz, a template nor the 404 page gives one away", async () => {
  const page = `<p>${KEY}`;
  const { send } = boot({
    "/www/a.txt.gz": gzipSync(OLDER),
    "/www/b.html": page,
    "/www/b.html.gz": gzipSync(page),
    "/www/c.tpl.html": page,
    "/www/404.html": OLDER,
  });
  for (const url of ["/a.txt", "/b", "/c", "/none"]) {
    expect(await send(url, { headers: { "accept-encoding": "gzip" } })).toMatchObject({
      status: 404,
      text: "Not found.",
    });
  }
});

test("nor does a photo's caption or the changelog", () => {
  const { core } = boot({
    "/www/photos/cat.jpg": "",
    "/www/photos/cat.txt": "admin_pass=first line\n",
    "/changelog.txt": `2026-04-20\n${OLDER}`,
  });
  expect(JSON.parse([...photoPieces(core)].join(""))).toMatchObject([{ caption: "cat" }]);
  expect([...changePieces(core, { open: () => "", text: String, close: "" })].join("")).toBe("");
});

test("a secret is found wherever a piece of the file ends", async () => {
  for (let padding = 980; padding < 1030; padding++) {
    const lead = `${"#".repeat(padding)}\n`;
    const { send } = boot({ "/www/a": lead + OLDER, "/www/b": `${lead}wifi_pass=(hidden)\n` });
    expect([(await send("/a")).status, (await send("/b")).status]).toEqual([404, 200]);
  }
});

test("a picture is known by its first piece", async () => {
  const picture = Buffer.from(Array.from({ length: 6000 }, (_, index) => (index * 7) % 256));
  const { card, send } = boot({ "/www/a.jpg": picture });
  await send("/a.jpg");
  expect(card.bytesRead).toBeLessThan(picture.length + 600);
});

test("a file is searched once, and again when it has changed", async () => {
  const { card, send } = boot({ "/www/a.txt": COMMENTS });
  await send("/a.txt");
  const before = card.bytesRead;
  await send("/a.txt");
  expect(card.bytesRead - before).toBe(COMMENTS.length);
  card.put("/www/a.txt", OLDER + COMMENTS.slice(OLDER.length));
  expect((await send("/a.txt")).status).toBe(404);
});
