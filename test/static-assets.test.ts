import { afterAll, beforeAll, expect, test } from "vitest";
import { loadSite } from "../device/host/build/site.ts";
import { EDGE_SECURITY_HEADERS } from "../shared/src/edge-headers.ts";
import { startSystem } from "./support/system.ts";

const OTHER_VERSION = "/assets/home-0THERVER.js";
const site = await loadSite();
const pathsIn = (folder) =>
  [...site.keys()].filter((path) => path.startsWith(folder)).map((path) => path.replace(/\.gz$/, ""));
const hashed = [...new Set(pathsIn("/www/assets/"))].map((path) => path.slice("/www".length));

let system;
beforeAll(async () => {
  system = await startSystem({ hasStaticAssets: true, files: { [`/www${OTHER_VERSION}`]: "other();" } });
});
afterAll(() => system?.stop());

test("the standard hashed files are static, with the bytes and headers of the chip and the Worker", async () => {
  const relayed = await system.visit(OTHER_VERSION);
  expect([relayed.headers.get("x-served-by"), await relayed.text()]).toEqual(["chip", "other();"]);
  // The owner's scripts have the owner's policy, so the standard one is read from a standard page.
  const page = await system.visit("/console");
  await page.arrayBuffer();
  expect(hashed.length).toBeGreaterThan(10);
  for (const path of hashed) {
    const [response, onLan] = [await system.visit(path), await system.lan(path)];
    expect(response.headers.get("x-served-by"), path).toBe("static");
    for (const name of Object.keys(EDGE_SECURITY_HEADERS))
      expect(response.headers.get(name), name).toBe(page.headers.get(name));
    expect(response.headers.get("cache-control"), path).toBe(onLan.headers.get("cache-control"));
    const [type, typeOnLan] = [response, onLan].map(
      ({ headers }) => headers.get("content-type").split(";")[0],
    );
    expect(type).toBe(typeOnLan);
    expect(await response.text()).toBe(await onLan.text());
  }
});

test("pages and files without a hash stay the chip's", async () => {
  for (const path of ["/", "/history", "/favicon.svg", "/plain.css"]) {
    const response = await system.visit(path);
    await response.arrayBuffer();
    expect([response.status, response.headers.get("x-served-by")], path).toEqual([200, "chip"]);
  }
});

test("nothing of the panel is published, nor the list of headers", async () => {
  const panel = pathsIn("/admin/assets/");
  expect(panel).not.toEqual([]);
  for (const path of [...panel, ...panel.map((path) => path.slice("/admin".length)), "/_headers"]) {
    const response = await system.visit(path);
    await response.arrayBuffer();
    expect(response.status, path).toBe(404);
  }
});
