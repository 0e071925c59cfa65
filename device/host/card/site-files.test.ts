import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { temporaryFolder } from "../../sim/testing/probe.ts";
import { installSite } from "./site-files.ts";

function createCard() {
  const folder = temporaryFolder();
  const www = join(folder, "card/WWW");
  mkdirSync(www, { recursive: true });
  return {
    write: (name, text) => writeFileSync(join(www, name), text),
    install(version) {
      const names = ["index.html", "index.html.gz", "about.html", `assets/home-${version}.js`];
      const site = new Map(names.map((name) => [`/www/${name}`, Buffer.from(version)]));
      installSite(join(folder, "card"), join(folder, "installed.json"), site);
      const files = readdirSync(www, { recursive: true }).filter((name) => name !== "assets");
      return Object.fromEntries(files.map((name) => [name, readFileSync(join(www, name), "utf8")]));
    },
  };
}

it("refreshes the files that it installed, and clears out old ones", () => {
  const card = createCard();
  card.install("v1");
  expect(card.install("v2")).toEqual({
    "index.html": "v2",
    "index.html.gz": "v2",
    "about.html": "v2",
    "assets/home-v2.js": "v2",
  });
});

it("leaves an edited page, with the assets that it names and no stale .gz", () => {
  const card = createCard();
  card.install("v1");
  card.write("index.html", "mine");
  card.install("v2");
  expect(card.install("v2")).toEqual({
    "index.html": "mine",
    "about.html": "v2",
    "assets/home-v1.js": "v1",
    "assets/home-v2.js": "v2",
  });
});

it.each(["INDEX.HTML", "index.html.gz"])("adds nothing beside the owner's %s", (name) => {
  const card = createCard();
  card.write(name, "mine");
  expect(card.install("v1")).toEqual({ [name]: "mine", "about.html": "v1", "assets/home-v1.js": "v1" });
});
