import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { helloEspFiles } from "../../device/src/helloesp/testing/helloesp-card.ts";
import { MemoryVolume } from "../../device/src/testing/memory-volume.ts";
import { bootChip, CONFIG, GUESTBOOK_CSV, THINGS, usedCard } from "./chip.ts";
import { attempt, fuzz } from "./harness/fuzz.ts";

const EXAMPLES = new URL("../../examples/", import.meta.url);
const HELLOESP = { ...helloEspFiles(2), "/guestbook.csv": GUESTBOOK_CSV };
const RECORDS = [
  ...["/stats", "/countries", "/records.json", "/stats/current", "/history.json", "/stats/weekly/2026-W16"],
  ...["/api/things/co2/history?range=month", "/api/things/co2/records"],
  ...["/logs/hourly/2026-03", "/guestbook/entries", "/guestbook/pending", "/guestbook.rss"],
];

const COMPLAINT = /\| (things|changelog|card|link) \||\| import \| \/(?!.*finished)/;

const blank = new MemoryVolume({ "/config.txt": CONFIG });
const used = await usedCard(HELLOESP);
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

/** Boots with a mutant in the place of a file, and asks for what is made from it. A sample is named `PATH NOTE`. */
function bootWith(card, urls) {
  return async (input, sample) => {
    const copy = card.clone();
    copy.put(sample.split(" ")[0], input);
    const chip = await bootChip(copy);
    for (const url of urls) {
      const { isJson, text } = await chip.get(url);
      if (isJson) JSON.parse(text);
    }
    await chip.expectUnharmed();
    return !chip.board.system.printed.some((line) => COMPLAINT.test(line));
  };
}

const examples = readdirSync(EXAMPLES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && existsSync(new URL(`${entry.name}/things.json`, EXAMPLES)))
  // Its kind comes with its app.
  .filter(({ name }) => name !== "driver")
  .map(({ name }) => [`/things.json ${name}`, readFileSync(new URL(`${name}/things.json`, EXAMPLES))]);

fuzz("things.json", {
  samples: {
    ...Object.fromEntries(examples),
    "/things.json UTF-16": utf16(`// Mine\r\n/* all */ ${JSON.stringify(THINGS)}`),
  },
  maxBytes: 70_000,
  runs: 100,
  limits: { steps: 3_000_000, valueBytes: 4096 },
  run: bootWith(blank, ["/admin/things", "/api/things", "/metrics", "/stats"]),
});

const CHANGELOG = "# 2026-04-20 Moved in\r\nA <new> home.\r\n\r\nWith é.\r\n[2026/3/1]: First\r\n";

fuzz("templates, the changelog and certificate files", {
  samples: {
    "/www/page.tpl.html":
      "<p>%site.title% %lamp.label% %note% %site.things% 100%% caf%C3%A9 %meter.PAPP%</p>",
    "/changelog.txt": CHANGELOG,
    "/changelog.txt UTF-16": utf16(CHANGELOG),
    "/certs/root.pem": "-----BEGIN CERTIFICATE-----\r\nMAMCAQE=\r\n-----END CERTIFICATE-----\r\n",
  },
  maxBytes: 20_000,
  runs: 50,
  limits: { steps: 3_000_000, valueBytes: 8192 },
  run: bootWith(await usedCard(), ["/page", "/changelog.json", "/changelog.rss"]),
});

fuzz("HelloESP's files", {
  samples: { ...HELLOESP, "/guestbook.csv UTF-16": utf16(GUESTBOOK_CSV.replaceAll(",", ";")) },
  maxBytes: 20_000,
  runs: 60,
  limits: { steps: 3_000_000, valueBytes: 8192 },
  run: bootWith(blank, RECORDS),
});

test.each([
  ["/daily.txt", `${";".repeat(700)}e`],
  ["/data/guestbook/import.json", '{"version":{"toString":0}}'],
])("a damaged %s is refused within the limits", async (path, text) => {
  const run = bootWith(path.startsWith("/data") ? used : blank, RECORDS);
  expect(await attempt({ limits: {}, run }, Buffer.from(text), path)).toBe(false);
});

const ownFiles = used.filePaths().filter((path) => path.startsWith("/data/") && !path.endsWith(".bak"));

fuzz("the firmware's own files", {
  samples: Object.fromEntries(ownFiles.map((path) => [path, used.bytes(path)])),
  maxBytes: 10_000,
  runs: 60,
  limits: { steps: 3_000_000, valueBytes: 8192 },
  run: bootWith(used, RECORDS),
});
