import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import sharp from "sharp";
import { expect, onTestFinished, test } from "vitest";
import {
  HEIC,
  holdsLatitude,
  phonePhoto,
  picture,
} from "../../../device/common/pictures/testing/pictures.ts";
import { PAGE_SIZE } from "../../../device/src/site/guestbook/query.ts";
import { accessibilityProblems } from "../../support/browser.ts";

const SPY = `fetch("/admin/info").then(() => "read", () => "refused").then((word) => { document.title = word; });`;

export const CONTENT_FILES = { "/www/spy.html": '<script src="/spy.js"></script>', "/www/spy.js": SPY };

export function testContent(panel) {
  async function sign(names) {
    for (const name of names) {
      const body = new URLSearchParams({ name, message: `<img src=x> from ${name}` });
      expect((await panel.system.visit("/guestbook/submit", { method: "POST", body })).status).toBe(200);
    }
  }

  test("moderates singly and in batches, and asks before it deletes", async () => {
    const { system } = panel;
    await sign(["Ada", "Bo", "Cy", "Di"]);
    const counts = async () => (await (await system.admin("/guestbook/pending")).json()).counts;
    const { page, press, answer, outcome } = await panel.show("guestbook");
    await page.getByText("<img src=x> from Ada").waitFor();
    await page.getByRole("link", { name: /Guestbook ?4 waiting/ }).waitFor();
    expect(await accessibilityProblems(page)).toEqual([]);
    await press("Approve Ada");
    expect(await outcome()).toBe("Approved 1 entry.");
    await page.getByText("from Ada").waitFor({ state: "detached" });

    await press("Delete Bo");
    expect(await accessibilityProblems(page)).toEqual([]);
    await page.keyboard.press("Escape");
    expect(await counts()).toMatchObject({ new: 3, approved: 1 });
    await press("Delete Bo");
    await answer("Delete");
    expect(await outcome()).toBe("Deleted 1 entry.");
    await page.getByText("from Bo").waitFor({ state: "detached" });

    await page.getByLabel("Select all").check();
    await press("Deny selected");
    expect(await outcome()).toBe("Denied 2 entries.");
    expect(await counts()).toEqual({ new: 0, approved: 1, denied: 2, all: 3 });

    await page.getByRole("radio", { name: "All" }).check();
    await page.getByRole("searchbox").fill("cy");
    await page.keyboard.press("Enter");
    await expect.poll(() => page.locator("bdi").allInnerTexts()).toEqual(["Cy"]);
  });

  test("shows an entry that arrives below the others, and a double click approves one", async () => {
    const { system } = panel;
    const { page, press, outcome } = await panel.show("guestbook");
    const names = () => page.locator(".byline bdi").allInnerTexts();
    await page.getByText("Nothing waits for you.").waitFor();
    await sign(["Ada"]);
    await page.getByRole("link", { name: /Guestbook ?1 waiting/ }).waitFor();
    await expect.poll(names).toEqual(["Ada"]);
    await sign(["Bo", "Cy"]);
    await page.evaluate(`document.dispatchEvent(new Event("visibilitychange"))`);
    await expect.poll(names).toEqual(["Ada", "Cy", "Bo"]);

    // The slowest double click: its second half comes when the next entry's button is ready in the same place.
    await press("Approve Ada");
    await expect.poll(names).toEqual(["Cy", "Bo"]);
    await page.getByRole("button", { name: "Approve Cy", disabled: false }).waitFor();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await outcome();

    const [ada, ...others] = (await (await system.admin("/guestbook/pending?filter=approved")).json())
      .entries;
    expect([ada.name, others]).toEqual(["Ada", []]);
    // A double tap may count as two first clicks, so the buttons rest whenever the rows change.
    await page.evaluate(`new MutationObserver(() => {
      document.title = document.querySelector(".entries button").ariaDisabled;
    }).observe(document.querySelector(".entries"), { childList: true })`);
    const body = new URLSearchParams({ name: "Di", message: "Quite so", reply_to: ada.id });
    await system.visit("/guestbook/submit", { method: "POST", body });
    await page.evaluate(`document.dispatchEvent(new Event("visibilitychange"))`);
    await page.getByText("In reply to Ada: <img src=x> from Ada").waitFor();
    expect(await page.title()).toBe("true");
  });

  test("reads its lists again after an outage", async () => {
    const { system } = panel;
    system.set({ unplugged: ["card"] });
    await system.powerCycle();
    const { page } = await panel.open("files/www", { prepare: (page) => page.clock.install() });
    const afterPolls = (text) =>
      expect
        .poll(async () => {
          await page.clock.runFor(5000);
          return page.getByText(text).count();
        })
        .toBeGreaterThan(0);
    await page.getByText("The card is not in. Put it back").waitFor();
    system.set({ power: false });
    await afterPolls("No answer");
    system.writeCard("/www/new.txt", "");
    system.set({ power: true, unplugged: [] });
    await afterPolls("new.txt");
  });

  test("pages through the guestbook, and steps back from a page that has been emptied", async () => {
    const names = Array.from({ length: PAGE_SIZE + 1 }, (_, index) => `Guest ${index}`);
    await sign(names);
    const firstPage = names.slice(1).reverse();
    const { page, press, outcome } = await panel.show("guestbook");
    const expectShown = (shown) => expect.poll(() => page.locator("bdi").allInnerTexts()).toEqual(shown);
    await page.getByText(`Page 1, ${names.length} in all`).waitFor();
    await press("Older");
    await expectShown(["Guest 0"]);
    expect(await page.getByRole("button", { name: "Older" }).isDisabled()).toBe(true);
    await press("Newer");
    await expectShown(firstPage);

    await page.getByLabel("Select all").check();
    await press("Older");
    await expectShown(["Guest 0"]);
    await page.getByLabel("Select all").check();
    await press("Approve selected");
    expect(await outcome()).toBe("Approved 1 entry.");
    await expectShown(firstPage);
    expect(await page.getByRole("navigation", { name: "Pages" }).count()).toBe(0);
  });

  test("makes a folder, uploads, replaces, downloads, renames and deletes", async () => {
    const { system } = panel;
    const { page, press, answer, choose, outcome } = await panel.show("files");
    await page.getByRole("link", { name: "www", exact: true }).click();
    await page.getByRole("link", { name: "spy.html" }).waitFor();
    await press("New folder");
    await page.keyboard.type("50% #1");
    await page.keyboard.press("Enter");
    expect(await outcome()).toBe("Made 50% #1.");
    await page.getByRole("link", { name: "50% #1" }).click();
    await page.getByText("This folder is empty.").waitFor();

    await choose("Upload", { "a.html": "one", "b & c.txt": "two" });
    expect(await outcome()).toBe("Uploaded 2 files.");
    await page.getByRole("link", { name: "a.html" }).waitFor();
    await choose("Upload", { "a.html": "<script>three</script>" });
    await answer("Replace");
    expect(await outcome()).toBe("Uploaded 1 file.");
    expect(await (await system.visit("/50%25%20%231/a")).text()).toBe("<script>three</script>");

    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("link", { name: "a.html" }).click(),
    ]);
    expect(readFileSync(await download.path(), "utf8")).toBe("<script>three</script>");

    await press("Rename b & c.txt");
    await page.getByLabel("New name").fill("/www/d.txt");
    await answer("Rename");
    await outcome();
    expect(readFileSync(system.cardPath("/www/d.txt"), "utf8")).toBe("two");
    await press("Rename a.html");
    await page.getByLabel("New name").fill("A.html");
    await answer("Rename");
    expect(await outcome()).toBe("Renamed a.html to A.html.");
    await page.getByRole("link", { name: "A.html", exact: true }).waitFor();

    await page.getByRole("link", { name: "www", exact: true }).click();
    await press("Delete 50% #1");
    await answer("Delete");
    expect(await outcome()).toBe("Deleted 50% #1.");
    expect(existsSync(system.cardPath("/www/50% #1"))).toBe(false);
  });

  test("takes the position out of pictures, scales photos, and names a HEIC", async () => {
    const { system } = panel;
    const photo = await phonePhoto("jpeg", 2400, 1800);
    mkdirSync(system.cardPath("/www/photos"), { recursive: true });
    async function uploadTo(folder, files) {
      const { page, choose, outcome } = await panel.show(`files${folder}`);
      await page.getByText(folder === "/www" ? "spy.html" : "This folder is empty.").waitFor();
      await choose("Upload", files);
      const said = await outcome();
      const stored = readFileSync(system.cardPath(`${folder}/a.jpg`));
      expect(holdsLatitude(stored)).toBe(false);
      return [said, (await sharp(stored).metadata()).autoOrient];
    }
    expect(await uploadTo("/www", { "a.jpg": photo })).toEqual([
      "Uploaded 1 file.",
      { width: 1800, height: 2400 },
    ]);
    const wide = picture(3200, 200);
    const files = {
      "a.jpg": photo,
      "b.heic": HEIC,
      "c.png": await wide.png({ compressionLevel: 0 }).toBuffer(),
      "d.webp": await wide.webp({ quality: 100, effort: 0 }).toBuffer(),
      "e.avif": await picture(1700, 16).avif({ effort: 0 }).toBuffer(),
    };
    expect(await uploadTo("/www/photos", files)).toEqual([
      expect.stringMatching(/^Uploaded 4 files\. Left out: b\.heic is in HEIC format.*cannot scale e\.avif/),
      { width: 1200, height: 1600 },
    ]);
    for (const name of ["c.png", "d.webp"]) {
      const stored = await sharp(system.cardPath(`/www/photos/${name}`)).metadata();
      expect(stored).toMatchObject({ format: name.slice(2), width: 1600 });
    }
  });

  test("uploads a dropped folder without its clutter, and asks before it does so again", async () => {
    const { system } = panel;
    const folder = system.cardPath("/../album");
    mkdirSync(`${folder}/2025`, { recursive: true });
    writeFileSync(`${folder}/.DS_Store`, "");
    const { page, answer, outcome } = await panel.show("files/www");
    const devTools = await page.context().newCDPSession(page);
    async function drop(content) {
      writeFileSync(`${folder}/2025/cat.txt`, content);
      const data = { items: [], files: [folder], dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"])
        await devTools.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
    }
    await page.getByRole("link", { name: "spy.html" }).waitFor();
    await drop("meow");
    expect(await outcome()).toBe("Uploaded 1 file.");
    expect(readdirSync(system.cardPath("/www/album"))).toEqual(["2025"]);
    await page.getByRole("link", { name: "album" }).waitFor();
    await drop("purr");
    await answer("Replace");
    await outcome();
    expect(await (await system.visit("/album/2025/cat.txt")).text()).toBe("purr");
  });

  test("leaves the passwords out of a dropped folder, and serves none that a card reader put there", async () => {
    const { system } = panel;
    const folder = system.cardPath("/../old-card");
    const config = readFileSync(system.cardPath("/config.txt"));
    mkdirSync(folder, { recursive: true });
    for (const name of ["config.txt", "config.txt.txt"]) writeFileSync(`${folder}/${name}`, config);
    const script = `const key = "${system.config.worker_key}";`;
    writeFileSync(`${folder}/config.js`, script);
    writeFileSync(`${folder}/config.js.gz`, gzipSync(script));
    writeFileSync(`${folder}/router-config.png`, "a picture");
    const { page, outcome } = await panel.show("files/www");
    const devTools = await page.context().newCDPSession(page);
    await page.getByRole("link", { name: "spy.html" }).waitFor();
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await devTools.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
    expect(await outcome()).toMatch(
      /^Uploaded 1 file\.(\nold-card\/config\S+ was not uploaded(\. It may hold a password.*| either\.)){4}$/,
    );
    expect(readdirSync(system.cardPath("/www/old-card"))).toEqual(["router-config.png"]);
    system.writeCard("/www/old-card/config.txt", config);
    expect((await system.visit("/old-card/config.txt")).status).toBe(404);
  });

  test("shows an upload's progress, and stopping it leaves the old file", async () => {
    const { system } = panel;
    system.writeCard("/www/film.bin", "old");
    const { page, press, answer, choose, outcome } = await panel.show("files/www");
    await page.getByRole("link", { name: "film.bin" }).waitFor();
    const devTools = await page.context().newCDPSession(page);
    const slowly = { offline: false, latency: 0, downloadThroughput: -1, uploadThroughput: 10_000 };
    onTestFinished(() => devTools.detach());
    await devTools.send("Network.enable");
    await devTools.send("Network.emulateNetworkConditions", slowly);
    await choose("Upload", { "film.bin": Buffer.alloc(800_000) });
    await answer("Replace");
    await expect
      .poll(async () => Number(await page.getByRole("progressbar").getAttribute("value")))
      .toBeGreaterThan(0);
    await page.getByText("Wait for the work under way").waitFor();
    await press("Stop");
    expect(await outcome()).toBe("Stopped.");
    await expect.poll(() => readdirSync(system.cardPath("/.uploads"))).toEqual([]);
    expect(readFileSync(system.cardPath("/www/film.bin"), "utf8")).toBe("old");
  });

  test("says that the card is full", async () => {
    const { choose, outcome } = await panel.show("files/www");
    panel.system.set({ cardFull: true });
    await choose("Upload", { "new.txt": "x" });
    expect(await outcome()).toMatch(/^new.txt was not uploaded. The card (is full|has no room)/);
  });

  test("an uploaded page that the owner opens on the LAN cannot use the panel's login", async () => {
    const { page, errors } = await panel.show("overview");
    await page.getByText("Linked").waitFor();
    await page.goto(`${panel.system.urls.lan}/spy`);
    await expect.poll(() => page.title()).toBe("refused");
    expect(errors.splice(0).join()).toContain("origin 'null'");
  });
}
