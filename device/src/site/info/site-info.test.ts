import { describe, expect, it } from "vitest";
import { ask } from "../../testing/ask.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { siteInfoRoutes } from "./routes.ts";

function site(options = {}) {
  const core = createTestCore(options);
  core.mount();
  return (path, init) => ask(core, [siteInfoRoutes(core)], path, init);
}

describe("site info", () => {
  it.each([
    [{ public_url: "https://wall.example", worker_url: "w.example" }, "https://wall.example"],
    [{ worker_url: "w.example" }, "https://w.example"],
    [{ worker_url: "ws://127.0.0.1:8787/_ws" }, "http://127.0.0.1:8787"],
    [{ hostname: "shelf" }, "http://shelf.local"],
  ])("takes its address from %j", async (config, url) => {
    const get = site({ config });
    expect((await get("/site.json")).json().url).toBe(url);
    expect((await get("/sitemap.xml")).text).toContain(`<loc>${url}/guestbook</loc>`);
    expect((await get("/robots.txt")).text).toContain(`Sitemap: ${url}/sitemap.xml`);
  });

  it("shows the owner's words and no other setting", async () => {
    const words = {
      site_title: "Shelf",
      site_description: "Small",
      contact: "a@b.example",
      location: "Oslo",
    };
    const get = site({ config: { ...words, admin_pass: "secret", latitude: 59.9 } });
    const answer = await get("/site.json");
    const url = "http://chipsite.local";
    expect(answer.json()).toEqual({
      title: "Shelf",
      description: "Small",
      url,
      contact: "a@b.example",
      location: "Oslo",
    });
    expect((await get("/site.json", { headers: { "if-none-match": answer.headers.etag } })).status).toBe(304);
    expect((await get("/humans.txt")).text).toContain(
      "Name: Shelf\nAbout: Small\nContact: a@b.example\nLocation: Oslo\n",
    );
    expect((await get("/coffee")).status).toBe(418);
  });

  it.each([
    ["Ada <ada@b.example>", "mailto:ada@b.example"],
    ["https://b.example/contact", "https://b.example/contact"],
    ["@ada@social.example", "http://chipsite.local/guestbook"],
    ["", "http://chipsite.local/guestbook"],
  ])("makes the contact %j a URI in security.txt", async (contact, uri) => {
    const { text } = await site({ config: { contact } })("/.well-known/security.txt");
    expect(text).toContain(`Contact: ${uri}\nExpires: 2026-10-17T00:00:00Z\n`);
  });

  it("does not let security.txt expire in 1970", async () => {
    expect((await site({ now: "1970-01-01T00:00:00Z" })("/.well-known/security.txt")).status).toBe(503);
  });

  it.each(["/robots.txt", "/sitemap.xml", "/humans.txt", "/.well-known/security.txt", "/photos.json"])(
    "prefers the owner's %s",
    async (path) => {
      expect((await site({ card: new MemoryVolume({ [`/www${path}`]: "mine" }) })(path)).text).toBe("mine");
    },
  );

  it("lists the owner's pages in the sitemap", async () => {
    const pages = "index.html about.html about.html.gz blog/index.html blog/v1.2/Q&A#é.html sign.tpl.html";
    const others = "404.html lite.tpl.html .old/a.html _next/a.html a.css";
    const names = `${pages} ${others}`.split(" ");
    const card = new MemoryVolume(Object.fromEntries(names.map((name) => [`/www/${name}`, "x"])));
    const { text } = await site({ card })("/sitemap.xml");
    expect(
      text
        .match(/(?<=\.local)[^<]+/g)
        .sort()
        .join(" "),
    ).toBe("/ /about /blog/ /blog/v1.2/Q&#38;A%23%C3%A9 /chip /console /guestbook /history /sign");
    expect(card.openHandles).toBe(0);
  });

  it("lists the card's photos by name", async () => {
    const names = ["02-on_the-wall.JPG", "Zoo #1.png", "a.webp", "._a.webp", "Thumbs.db"];
    const card = new MemoryVolume(Object.fromEntries(names.map((name) => [`/www/photos/${name}`, "x"])));
    card.put("/www/photos/a.txt", '\ufeffThe "first" day\r\n');
    expect((await site({ card })("/photos.json")).json()).toEqual([
      { url: "/photos/02-on_the-wall.JPG", caption: "on the wall" },
      { url: "/photos/a.webp", caption: 'The "first" day' },
      { url: "/photos/Zoo%20%231.png", caption: "Zoo #1" },
    ]);
    expect((await site()("/photos.json")).json()).toEqual([]);
  });
});
