import { expect, test } from "vitest";
import { parseManifest } from "./backup-manifest.ts";
import { exceedsLimits, isBackedUp } from "./backup-paths.ts";

test.each([
  "/www/index.html",
  "/www/.well-known/keys.txt",
  "/www/photos/Café #1~2.jpg",
  "/www/configuring.txt",
  "/data/guestbook/000/00.jsonl",
  "/guestbook.csv",
  "/logs/2026/2026-04-20.csv",
  "/www/b/c/d/e/f/g/h/i/file",
  "/router-config.png",
  "/www/pi/config.txt",
])("backs up %s", (path) => {
  expect(isBackedUp(path)).toBe(true);
});

test.each([
  ...["/config.txt", "/CONFIG.TXT", "/config.txt.txt", "/config.txt.old"],
  ...[
    "/config.txt.",
    "/config.txt ",
    "/ config.txt",
    "/CONFIG~1.TXT",
    "/confıg.txt",
    "/old/data/secrets/key",
  ],
  ...[
    "/data/secrets/key",
    "/DATA/Secrets/key",
    "/data./secrets/key",
    "/data\\secrets\\key",
    "/data//secrets/key",
  ],
  ...["/../x", "/www/../config.txt", "/www/./x", "/www/..", "x", "", "/", "/www/", "/C:/x", "/a\0b", "/data"],
  ...[
    "/a.tmp",
    "/data/visitors.json.BAK",
    "/a.damaged",
    "/before-restore.bak/data/x",
    "/.restore/marker.json",
  ],
  ...[
    "/System Volume Information/x",
    "/fw/1.bin",
    "/_manifest.json",
    "/logs/errors.log",
    "/logs/hourly/a/b.csv",
  ],
  ...["/data/guestbook/index1.bin", "/a/b/c/d/e/f/g/h/i/j/file", `/${"é".repeat(128)}`],
])("neither backs up nor restores %j", (path) => {
  expect(isBackedUp(path)).toBe(false);
});

test("names the limit that a file is past", () => {
  expect(exceedsLimits("/www/film.mp4", 104_857_600)).toBeUndefined();
  expect(exceedsLimits("/www/film.mp4", 104_857_601)).toBe("file_too_large");
  expect(exceedsLimits("/a/b/c/d/e/f/g/h/i/j/", 0)).toBe("depth_exceeded");
});

test("a manifest's forbidden paths become skipped, and a malformed one is an error", () => {
  const parse = (files, schema = "helloesp-backup/2") => parseManifest({ schema, files }, "2026-04-20");
  const file = (path) => ({ path, size: 1, sha256: "a".repeat(64) });
  expect(parse(["visitors.txt", "config.txt", "/etc/passwd", "../x"].map(file))).toMatchObject({
    original_size: 1,
    files: [file("visitors.txt"), ...Array(3).fill({ skipped: "rejected_name" })],
  });
  expect(() => parse([{ ...file("a"), size: -1 }])).toThrow("a has no valid size and hash");
  expect(() => parse([{ ...file("a"), sha256: "abc" }])).toThrow("a has no valid size and hash");
  expect(() => parse([null])).toThrow("no path");
  expect(() => parse([], "helloesp-backup/3")).toThrow("schema");
});

test("a skipped file whose size is no number counts as empty", () => {
  const files = [{ path: "www/a", size: { toString: 0 }, skipped: "too_large" }];
  expect(parseManifest({ schema: "helloesp-backup/2", files }, "2026-04-20").files[0].size).toBe(0);
});
