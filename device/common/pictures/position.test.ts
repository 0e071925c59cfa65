import { crc32, deflateSync } from "node:zlib";
import * as fc from "fast-check";
import sharp from "sharp";
import { expect, test } from "vitest";
import { uint32 } from "./bytes.ts";
import { unshownMessage } from "./formats.ts";
import { tellsPosition, withoutPosition } from "./position.ts";
import { GPS, HEIC, holdsLatitude, phonePhoto, picture, xmp } from "./testing/pictures.ts";

const FORMATS = ["jpeg", "png", "webp", "avif"];
const LATITUDE = "51,28.6688N";
const IN_XMP = xmp(`exif:GPSLatitude="${LATITUDE}">`);
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
const shown = (bytes) => sharp(bytes).autoOrient().raw().toBuffer({ resolveWithObject: true });
const box = (type, content) => join(uint32(8 + content.length), type, content);

const tagged = await phonePhoto();
const { exif } = await sharp(tagged).metadata();
const jpeg = await picture().jpeg({ progressive: true }).toBuffer();
const png = await picture().png().toBuffer();

function withSegment(code, content) {
  return join(jpeg.subarray(0, 2), uint32(code * 0x10000 + content.length + 2), content, jpeg.subarray(2));
}

function withChunk(type, ...parts) {
  const chunk = join(type, ...parts);
  return join(png.subarray(0, 33), uint32(chunk.length - 4), chunk, uint32(crc32(chunk)), png.subarray(33));
}

async function strip(original) {
  const before = Buffer.from(original);
  const stripped = await withoutPosition(original);
  expect(original.equals(before)).toBe(true);
  expect(await shown(stripped)).toEqual(await shown(original));
  expect([holdsLatitude(stripped), Buffer.from(stripped).includes(LATITUDE)]).toEqual([false, false]);
  return Buffer.from(stripped);
}

test.each(FORMATS)(
  "%s loses a position in EXIF or XMP, and looks the same, on its side too",
  async (format) => {
    const photo = await phonePhoto(format);
    expect(holdsLatitude(photo)).toBe(true);
    expect((await shown(await strip(photo))).info).toMatchObject({ width: 32, height: 48 });
    for (const packet of [IN_XMP, xmp(`><exif:GPSLatitude>${LATITUDE}</exif:GPSLatitude>`)]) {
      const stripped = await strip(
        await picture().withXmp(packet).withIccProfile("p3").toFormat(format).toBuffer(),
      );
      const metadata = await sharp(stripped).metadata();
      expect([String(metadata.xmp).includes(LATITUDE), metadata.hasProfile]).toEqual([false, true]);
    }
    await strip(join(await picture().toFormat(format).toBuffer(), tagged));
  },
);

test.each([
  ["a thumbnail", withSegment(0xffed, join("Photoshop 3.0\0", tagged)), jpeg],
  ["a thumbnail in XMP", withSegment(0xffe1, xmp(`image="${tagged.toString("base64")}">`)), jpeg],
  ["a motion photo's video", join(jpeg, box("\xa9xyz", "\0\x12\x15\xc7+51.4778-000.0015/")), jpeg],
  ["packed XMP", withChunk("iTXt", "XML:com.adobe.xmp\0\x01\0\0\0", deflateSync(IN_XMP)), png],
  [
    "EXIF in hexadecimal",
    withChunk(
      "zTXt",
      "Raw profile type exif\0\0",
      deflateSync(`\nexif\n ${exif.length}\n${exif.toString("hex")}\n`),
    ),
    png,
  ],
  ["a text chunk", withChunk("tEXt", "exif:GPSLatitude\0", "51/1, 28/1, 40/1"), png],
])("a position in %s goes, and leaves the bare picture", async (_, original, bare) => {
  expect((await strip(original)).equals(bare)).toBe(true);
});

test("a video keeps its length, so that its offsets hold", async () => {
  const video = join(
    box("ftyp", "qt  \0\0\0\0"),
    box("data", "\0\0\0\x01\0\0\0\0+51.4778-000.0015+045.000/"),
  );
  expect(join(await withoutPosition(video))).toEqual(join(video.subarray(0, 32), " ".repeat(26)));
});

test("what tells no position stays as it is", async () => {
  const noFix = { ...GPS, GPSLatitude: "0/1 0/1 0/1", GPSLongitude: "0/1 0/1 0/1" };
  const files = [
    await picture()
      .withExif({ IFD0: { Copyright: "Mine" }, IFD3: noFix })
      .jpeg()
      .toBuffer(),
    await picture().withXmp(xmp('title="On latitude: 5 notes">')).png().toBuffer(),
    Buffer.from(`<p>${IN_XMP}`),
    Buffer.alloc(0),
  ];
  for (const file of files) expect(await withoutPosition(file)).toBeUndefined();
});

test("a damaged picture ends without a position, or with a sentence", async () => {
  const photos = await Promise.all(FORMATS.map((format) => phonePhoto(format)));
  const damage = fc.array(fc.tuple(fc.nat(1200), fc.nat(255)), { maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...photos), damage, fc.nat(3000), async (photo, changes, length) => {
      const bytes = Uint8Array.from(photo.subarray(0, length));
      for (const [at, byte] of changes) bytes[at] = byte;
      const result = await withoutPosition(bytes).catch((error) => error);
      if (result instanceof Error) expect(result.message).toMatch(/cannot be removed/);
      else if (result) expect(await tellsPosition(result)).toBe(false);
    }),
  );
});

test("formats that browsers cannot show are told by content, and else by name", () => {
  expect(unshownMessage("a.jpg", HEIC)).toMatch(/^a\.jpg is in HEIC format/);
  expect(unshownMessage("a.NEF", join("MM\0*"))).toMatch(/NEF format/);
  expect(unshownMessage("a.psd", join("8BPS"))).toMatch(/PSD format/);
  expect([unshownMessage("a.heic", jpeg), unshownMessage("a.txt", join("Hi"))]).toEqual([
    undefined,
    undefined,
  ]);
});
