import { crc32 } from "node:zlib";
import { zipSync } from "fflate";
import { expect } from "vitest";
import { listZip, unpackEntry } from "../../device/site/admin/backups/zip-format.ts";
import { MANIFEST_SCHEMA, parseManifest, storedFiles } from "../../shared/src/backup-manifest.ts";
import { MAX_URL_LENGTH } from "../../shared/src/limits.ts";
import { cacheKey } from "../../worker/src/common/cache/cache-key.ts";
import { wantedRange } from "../../worker/src/common/cache/conditions.ts";
import { addressGroup } from "../../worker/src/front/identify.ts";
import { isPrivatePath } from "../../worker/src/front/private-paths.ts";
import { fuzz, OFF_CHIP } from "./harness/fuzz.ts";

const LIMITS = { ...OFF_CHIP, steps: 20_000, valueBytes: 65_536 };
const QUERIES = [["/find/*", ["q", "page"]]];

fuzz("a visitor's URL, range and address, at the Worker", {
  samples: {
    url: "/find/%41b/../c%2f?page=2&x=1&q=a+%C3%A9",
    admin: "/%61dmin;x/./",
    range: "bytes=10-99",
    address: "2001:db8::ffff:192.0.2.1",
  },
  maxBytes: MAX_URL_LENGTH,
  runs: 1000,
  limits: LIMITS,
  run(input) {
    const text = input.toString();
    const url = new URL(`https://site.example/${text.replace(/^\//, "")}`);
    const key = cacheKey(url, QUERIES);
    if (isPrivatePath(key.split("?")[0])) expect(isPrivatePath(url.pathname), key).toBe(true);
    const { start = 0, end = 0 } =
      wantedRange(
        new Map([
          ["range", text],
          ["if-range", null],
        ]),
        {},
        1000,
      ) ?? {};
    expect(start >= 0 && end <= 1000).toBe(true);
    expect(addressGroup(text)).toMatch(/^(\d+(\.\d+){3}|([\da-f]+:){4}:\/64)$/);
    return true;
  },
});

const FILES = [
  { path: "www/index.html", size: 5, sha256: "a".repeat(64) },
  { path: "www/big.mp4", size: 9e9, skipped: "too_large" },
];

fuzz("a snapshot's manifest", {
  samples: { manifest: JSON.stringify({ schema: MANIFEST_SCHEMA, firmware: "1.4", files: FILES }) },
  maxBytes: 2000,
  runs: 500,
  limits: LIMITS,
  run(input) {
    let manifest;
    try {
      manifest = parseManifest(JSON.parse(input), "2026-04-20");
    } catch (error) {
      expect([Error, SyntaxError], error.message).toContain(error.constructor);
      return false;
    }
    for (const { path } of storedFiles(manifest))
      expect(`/${path}/`).not.toMatch(/\/\.\.\/|\\|^\/config\.txt\//i);
    return true;
  },
});

const ZIPPED = {
  "www/é.html": [Buffer.from("<p>".repeat(99)), { level: 6 }],
  "a.txt": [Buffer.from("stored"), { level: 0 }],
};

fuzz("a backup's zip", {
  samples: { zip: zipSync(ZIPPED, { mtime: "2026-04-20T09:00" }) },
  maxBytes: 3000,
  runs: 100,
  limits: LIMITS,
  async run(input) {
    const entries = await listZip(new Blob([input])).catch(() => undefined);
    for (const entry of entries ?? []) {
      const bytes = await unpackEntry(entry).then(
        (blob) => blob.bytes(),
        () => undefined,
      );
      if (!bytes) return false;
      expect([bytes.length, crc32(bytes)]).toEqual([entry.size, entry.checksum]);
    }
    return entries !== undefined;
  },
});
