import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import sharp from "sharp";
import { expect, onTestFinished, test } from "vitest";
import { HEIC, holdsLatitude, phonePhoto } from "../../device/common/pictures/testing/pictures.ts";
import { preparePictures } from "./pictures.ts";
import { SiteFolder } from "./site-folder.ts";

const large = await phonePhoto("jpeg", 2400, 1800);
const sizeOf = async (bytes) => (await sharp(bytes).metadata()).autoOrient;

function siteWith(files) {
  const path = mkdtempSync(join(tmpdir(), "chipsite-pictures-"));
  onTestFinished(() => rmSync(path, { recursive: true }));
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), bytes);
  }
  async function prepare(names = Object.keys(files)) {
    const own = new Map(names.map((name) => [`/www/${name.replace(/^www\//, "")}`, files[name]]));
    const warnings = [];
    await preparePictures({ folder: new SiteFolder(path), own, warn: (line) => warnings.push(line) });
    return { own, warnings };
  }
  return { path, prepare };
}

test("photos/ is scaled and upright, other pictures keep their pixels, and none tells its position", async () => {
  const { path, prepare } = siteWith({
    "photos/IMG_1.JPG": large,
    "photos/IMG_1.txt": Buffer.from("A caption"),
    "photos/small.webp": await phonePhoto("webp"),
    "www/photos/post.jpg": large,
    "www/photos/post.jpg.gz": gzipSync(large),
  });
  const { own, warnings } = await prepare();
  expect([own.size, warnings, [...own.values()].some(holdsLatitude)]).toEqual([4, [], false]);
  expect(await sizeOf(own.get("/www/photos/IMG_1.JPG"))).toEqual({ width: 1200, height: 1600 });
  expect(await sizeOf(own.get("/www/photos/small.webp"))).toEqual({ width: 32, height: 48 });
  expect(await sizeOf(own.get("/www/photos/post.jpg"))).toEqual({ width: 1800, height: 2400 });
  expect(readFileSync(join(path, "photos/IMG_1.JPG")).equals(large)).toBe(true);
});

test("what cannot be shown is named, and left out of photos/", async () => {
  const files = { "photos/a.HEIC": HEIC, "photos/b.jpg": HEIC, "photos/c.jpg": large.subarray(0, 9000) };
  const { own, warnings } = await siteWith({ ...files, "www/d.heic": HEIC }).prepare();
  expect([...own.keys()]).toEqual(["/www/d.heic"]);
  expect(warnings).toEqual([
    expect.stringMatching(/^Left out: photos\/a\.HEIC is in HEIC format.*Export it as JPEG/),
    expect.stringMatching(/^Left out: photos\/b\.jpg is in HEIC format/),
    expect.stringMatching(/^Left out: photos\/c\.jpg\. It cannot be read as a picture/),
    expect.stringMatching(/^d\.heic is in HEIC format/),
  ]);
});

test("a second run takes its photos from the cache, which holds only those in use", async () => {
  const { path, prepare } = siteWith({
    "photos/a.jpg": await phonePhoto(),
    "photos/b.png": await phonePhoto("png"),
  });
  const cache = join(path, ".chipsite/pictures");
  await prepare();
  for (const name of readdirSync(cache)) writeFileSync(join(cache, name), "kept");
  expect(String((await prepare(["photos/a.jpg"])).own.get("/www/photos/a.jpg"))).toBe("kept");
  expect(readdirSync(cache)).toHaveLength(1);
});
