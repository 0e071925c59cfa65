import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { buildSite } from "./build-site.ts";
import { worldDots } from "./world-dots.ts";

const FIRMWARE_IMAGE_SHARE_BYTES = 165_000;
const site = await buildSite();
const plainFiles = [...site].filter(([path]) => path.startsWith("/www/") && !path.endsWith(".gz"));

test("the same sources give the same bytes, and few enough for the firmware image", async () => {
  const asText = (files) => [...files].map(([path, bytes]) => [path, Buffer.from(bytes).toString("base64")]);
  expect(asText(await buildSite())).toEqual(asText(site));
  // The image holds a file in one form only, gzipped where there is that.
  const inImage = [...site].filter(([path]) => !site.has(`${path}.gz`));
  expect(inImage.reduce((sum, [, bytes]) => sum + bytes.length, 0)).toBeLessThan(FIRMWARE_IMAGE_SHARE_BYTES);
});

test("every file but a page or a picture has a gzipped twin", () => {
  expect(plainFiles.map(([path]) => path)).toEqual(
    expect.arrayContaining(["/www/index.html", "/www/404.html", "/www/plain.css"]),
  );
  for (const [path, bytes] of plainFiles.filter(([path]) => !/\.(html|png)$/.test(path)))
    expect(gunzipSync(site.get(`${path}.gz`)).equals(bytes), path).toBe(true);
});

test("the assets are exactly those that something refers to, each under a hashed name", () => {
  const mentioned = plainFiles.flatMap(
    ([, bytes]) =>
      Buffer.from(bytes)
        .toString()
        .match(/(?<=\/assets\/|import\("\.\/)[\w-]+-[A-Z\d]{8}\.\w+/g) ?? [],
  );
  const assets = plainFiles
    .filter(([path]) => path.startsWith("/www/assets/"))
    .map(([path]) => path.slice("/www/assets/".length));
  expect(new Set(mentioned)).toEqual(new Set(assets));
});

test("every country has dots on the map, in the right place", () => {
  const { width, height, countries } = worldDots();
  const dotsOf = (path) => [...path.matchAll(/M(-?\d+) (-?\d+)/g)].map(([, x, y]) => ({ x: +x, y: +y }));
  expect(Object.keys(countries).length).toBeGreaterThan(230);
  const strays = Object.values(countries)
    .flatMap(dotsOf)
    .filter(({ x, y }) => !(x >= 0 && x < width && y >= 0 && y < height));
  expect(strays).toEqual([]);
  const ordered = (axis, codes) =>
    codes.toSorted((one, other) => dotsOf(countries[one])[0][axis] - dotsOf(countries[other])[0][axis]);
  expect(ordered("x", ["NZ", "MT", "MX", "SG", "BR"])).toEqual(["MX", "BR", "MT", "SG", "NZ"]);
  expect(ordered("y", ["NZ", "MT", "IS", "SG"])).toEqual(["IS", "MT", "SG", "NZ"]);
});
