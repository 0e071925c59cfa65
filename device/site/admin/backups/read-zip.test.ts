import { gzipSync, strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { MAX_BACKUP_FILE_BYTES } from "#shared/backup-paths";
import { readZip } from "./read-zip.ts";

const read = (bytes) => readZip(new Blob([bytes]), { report() {}, signal: new AbortController().signal });

function zipOf(files) {
  const asBytes = ([name, content]) => [name, typeof content === "string" ? strToU8(content) : content];
  return zipSync(Object.fromEntries(Object.entries(files).map(asBytes)), { level: 0 });
}

test.each([
  { "www/a.html": "a", "config.txt": "c" },
  { "backup/www/a.html": "a", "backup/config.txt": "c", "__MACOSX/backup/._www": "", ".DS_Store": "" },
  { "backup\\www\\a.html": "a", "backup\\config.txt": "c" },
  { "./www/a.html": "a", "./config.txt": "c" },
])("finds the card in %j", async (files) => {
  const contents = await read(zipOf(files));
  expect([...contents.files.keys()]).toEqual(["/www/a.html"]);
  expect(await contents.config.text()).toBe("c");
});

test("leaves out secrets, paths that climb, and a .gz that differs from its page", async () => {
  const { files, ignored } = await read(
    zipOf({
      "www/a": "new",
      "www/a.gz": gzipSync(strToU8("old")),
      "www/b": "same",
      "www/b.gz": gzipSync(strToU8("same")),
      "www/../x": "",
      "data/secrets/lamp": "",
    }),
  );
  expect([...files.keys()]).toEqual(["/www/a", "/www/b", "/www/b.gz"]);
  expect(ignored).toHaveLength(3);
});

test("refuses what is no zip, no backup, cut short or changed", async () => {
  const good = Buffer.from(zipOf({ "www/a": "precious" }));
  await expect(read(strToU8("hello"))).rejects.toThrow("not a zip");
  await expect(read(zipOf({ "holiday/1.jpg": "" }))).rejects.toThrow("no backup");
  await expect(read(good.subarray(0, -30))).rejects.toThrow("damaged");
  good.write("x", good.indexOf("precious"));
  await expect(read(good)).rejects.toThrow("damaged at /www/a");
});

test("skips a file that is too large to restore, without unpacking it", async () => {
  const zip = Buffer.from(zipOf({ "www/a": "a", "www/film": "" }));
  const sizeField = zip.lastIndexOf("PK\x01\x02") + 24;
  zip.writeUInt32LE(MAX_BACKUP_FILE_BYTES + 1, sizeField);
  const { files, ignored } = await read(zip);
  expect([[...files.keys()], ignored]).toEqual([["/www/a"], ["/www/film"]]);
});
