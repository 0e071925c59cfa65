import { existsSync, readFileSync, rmSync } from "node:fs";
import { gzipSync, strFromU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { mailedZip } from "../../../worker/src/relay/backups/mailed-zip.ts";
import { backUp, statusWhen, swapCard } from "../../support/backups.ts";
import { accessibilityProblems } from "../../support/browser.ts";
import { noise } from "../../support/noise.ts";

const SECRET_PATH = "/data/secrets/lamp.json";
const LOG_PATH = "/logs/2025/2025-01-03.csv";

export const SERVICES_FILES = {
  "/www/größe.txt": "first",
  [SECRET_PATH]: '"lamp-token"',
  [LOG_PATH]: "timestamp\n",
};

export function testServices(panel) {
  const read = (path) => readFileSync(panel.system.cardPath(path), "utf8");
  const post = (path, form) => panel.system.admin(path, { method: "POST", body: new URLSearchParams(form) });

  async function backUpIdle() {
    await statusWhen(panel.system, "/admin/backup-status", ({ running }) => !running);
    const status = await backUp(panel.system);
    expect(status.last_error).toBe("");
    return status;
  }

  test("sends a test, and says so only if every channel took it", async () => {
    const { press, outcome } = await panel.show("alerts");
    await press("Send a test");
    expect(await outcome()).toBe("The test was sent.");
    expect(panel.system.edge.standIns.mails.map(({ subject }) => subject).join()).toMatch(/test/i);
    panel.system.set({ webhookFails: true });
    await press("Send a test");
    expect(await outcome()).toBe("The test failed: The webhook answered 500. It will be tried again.");
  });

  test("closes the site for maintenance, and opens it again", async () => {
    const { page, press, answer, outcome } = await panel.show("alerts");
    await page.getByLabel("Message for visitors").fill("Dusting");
    await press("Start maintenance");
    await answer("Close the site");
    expect(await outcome()).toBe("Maintenance has started.");
    const closed = await panel.system.visit("/robots.txt");
    expect([closed.status, await closed.text()]).toEqual([503, expect.stringContaining("Dusting")]);
    await press("End maintenance");
    await outcome();
    expect((await panel.system.visit("/robots.txt")).status).toBe(200);
  });

  test("purges the Worker's copies, and says what that cannot reach", async () => {
    const servedBy = async () => (await panel.system.visit("/robots.txt")).headers.get("x-served-by");
    await expect.poll(servedBy).toBe("edge");
    const { page, press, answer, outcome } = await panel.show("alerts");
    await page.getByText("A purge cannot reach").waitFor();
    await press("Purge copies");
    await answer("Purge");
    expect(await outcome()).toBe("The Worker has deleted its copies.");
    expect(await servedBy()).toBe("chip");
  });

  test("zips the card without its secrets, and restores it with them", async () => {
    const { system } = panel;
    await system.visit("/guestbook/submit", {
      method: "POST",
      body: new URLSearchParams({ name: "Eve", message: "Hi" }),
    });
    const { page, press, answer, choose, outcome, foreignRequests } = await panel.show("backups");
    const [download] = await Promise.all([page.waitForEvent("download"), press("Download a zip")]);
    expect(await outcome()).toMatch(/^Saved \d+ files/);
    expect(foreignRequests).toEqual([]);
    const zip = readFileSync(await download.path());
    const files = unzipSync(zip);
    expect(Object.keys(files)).toEqual(
      expect.arrayContaining(["config.txt", "www/größe.txt", LOG_PATH.slice(1)]),
    );
    const everything = Object.values(files)
      .map((bytes) => strFromU8(bytes))
      .join();
    const { admin_pass, worker_key, device_key } = system.config;
    for (const secret of [admin_pass, worker_key, device_key, "lamp-token"])
      expect(everything).not.toContain(secret);

    const config = read("/config.txt");
    const [{ id }] = (await (await system.admin("/guestbook/pending?q=Eve")).json()).entries;
    await post("/guestbook/moderate", { id, status: 3 });
    await post("/admin/settings", { location: "Later" });
    system.writeCard("/www/größe.txt", "second");
    rmSync(system.cardPath(LOG_PATH));

    await choose("Restore from a zip", { "backup.zip": zip });
    await page.getByRole("dialog").getByText("“Later” becomes").waitFor();
    await page.getByLabel("Restore its settings too").check();
    await answer("Restore");
    expect(await outcome()).toMatch(/^Restored \d+ files\.$/);
    expect([read("/www/größe.txt"), read(LOG_PATH), read(SECRET_PATH)]).toEqual([
      "first",
      "timestamp\n",
      '"lamp-token"',
    ]);
    expect(read("/config.txt")).toBe(config);
    expect((await (await system.admin("/guestbook/pending?q=Eve")).json()).entries).toMatchObject([
      { id, name: "Eve" },
    ]);
  });

  test("a zip from before the first backup leaves the settings unless asked, and backups go on", async () => {
    const { system } = panel;
    await post("/admin/settings", { site_title: "Newer" });
    await system.visit("/guestbook/submit", {
      method: "POST",
      body: new URLSearchParams({ name: "Al", message: "Hi" }),
    });
    await backUpIdle();
    const config = read("/config.txt");
    const { page, press, answer, choose, outcome } = await panel.show("backups");
    const older = {
      "config.txt": Buffer.from("site_title=Older\nhostname=older\n"),
      "data/version.txt": Buffer.from("1\n"),
    };
    await choose("Restore from a zip", { "old.zip": zipSync(older) });
    const dialog = page.getByRole("dialog");
    await dialog.getByText("“Newer” becomes “Older”").waitFor();
    await dialog.getByText("“chipsite” becomes “older”").waitFor();
    expect(await accessibilityProblems(page)).toEqual([]);
    await answer("Restore");
    expect(await outcome()).toBe("Restored 1 file.");
    expect(read("/config.txt")).toBe(config);
    await system.waitForLink();
    await press("Back up now");
    expect(await outcome()).toBe("Backed up.");
    expect(existsSync(system.cardPath("/.backup/restored"))).toBe(false);
  });

  test("restores a mailed backup, which holds nothing that Gmail refuses", async () => {
    const script = Buffer.from("alert('é')\n".repeat(20));
    const files = new Map([
      ["www/page.html", Buffer.from("<p>Hi")],
      ["www/app.js", script],
      ["www/app.js.gz", Buffer.from(gzipSync(script))],
      ["www/app.js.base64.txt", Buffer.from("the owner's own")],
      ["www/tools.png", Buffer.from(zipSync({ "setup.exe": script }))],
    ]);
    const skipped = { path: "www/film.mp4", skipped: "bundle_full" };
    const zip = mailedZip(files, { files: [...[...files.keys()].map((path) => ({ path })), skipped] });
    for (const [name, bytes] of Object.entries(unzipSync(zip))) {
      expect([name, strFromU8(bytes)]).toEqual([
        expect.stringMatching(/\.(html|txt|json)$/),
        expect.stringMatching(/^[ -~\n]+$/),
      ]);
    }
    const { page, answer, choose, outcome } = await panel.show("backups");
    await choose("Restore from a zip", { "backup.zip": zip });
    expect(await page.getByRole("dialog").innerText()).toMatch(
      /keys stay\.\nNot in this zip: www\/film\.mp4\./,
    );
    await answer("Restore");
    expect(await outcome()).toBe("Restored 5 files.");
    for (const [path, bytes] of files) expect(readFileSync(panel.system.cardPath(path))).toEqual(bytes);
  });

  test("after a reload, shows a restore's progress and stops it", async () => {
    const { system } = panel;
    system.writeCard("/www/film.bin", noise(100_000));
    const { r2_committed_date: date } = await backUpIdle();
    system.set({ linkBytesPerSecond: 2000 });
    await post("/admin/restore", { date });
    const { page, press, outcome } = await panel.show("overview");
    await page.getByText(/^Fetching the files from R2: \d+ of \d+/).waitFor();
    await press("Stop");
    expect(await outcome()).toBe("Stopped.");
    system.set({ linkBytesPerSecond: 0 });

    await expect.poll(async () => (await post("/admin/restore/begin")).status).toBe(200);
    await system.admin("/admin/restore/file?path=/www/a", { method: "POST", body: "a" });
    await page.reload();
    await page.getByText("A zip is being restored: 1 file so far.").waitFor();
    await press("Stop");
    expect(await outcome()).toBe("Stopped.");
    expect(existsSync(system.cardPath("/.restore"))).toBe(false);
  });

  test("after a reload, shows a backup's progress, and lists the version that it replaced when it has ended", async () => {
    const { system } = panel;
    await backUpIdle();
    system.writeCard("/www/größe.txt", noise(100_000));
    system.set({ linkBytesPerSecond: 2000 });
    await post("/admin/backup-now");
    await statusWhen(system, "/admin/backup-status", ({ step }) => step?.path === "/www/größe.txt");
    const { page } = await panel.show("backups");
    await page.getByText(/^One is under way: sending \/www\/größe\.txt, \d+ files? to go\.$/).waitFor();
    await page.getByRole("button", { name: "Back up now", disabled: true }).waitFor();
    system.set({ linkBytesPerSecond: 0 });
    await page
      .getByText(/\(earlier that day/)
      .first()
      .waitFor();
  });

  test("names what a backup leaves out, and on a full card lists the snapshots and says why none is restored", async () => {
    const { system } = panel;
    const saved = ["/www/router-config.png", "/www/a/b/c/d/e/f/g/page.html"];
    for (const path of saved) system.writeCard(path, "saved");
    system.writeCard("/www/old.txt", "wifi_pass=last year\n");
    const { page, press, answer, outcome } = await panel.show("backups");
    await press("Back up now");
    expect(await outcome()).toBe("Backed up.\nLeft out www/old.txt: it holds a password or a key.");
    await press("Show files");
    for (const path of saved)
      await page.getByRole("button", { name: `Restore ${path.slice(1)}`, disabled: false }).waitFor();

    system.set({ cardFull: true });
    await page.reload();
    await page.getByRole("button", { name: /^Restore all/ }).click();
    await answer("Restore");
    expect(await outcome()).toBe("The card is full. Delete files that you no longer need.");
  });

  test("tests R2, backs up, and restores one file and then a whole snapshot", async () => {
    const { system } = panel;
    system.writeCard("/www/a.txt", "saved a");
    system.writeCard("/www/b.txt", "saved b");
    const { page, press, answer, outcome } = await panel.show("backups");
    await press("Test R2");
    expect(await outcome()).toBe("R2 works.");
    await expect
      .poll(async () => (await (await system.admin("/admin/backup-status")).json()).running)
      .toBe(false);
    await press("Back up now");
    expect(await outcome()).toBe("Backed up.");
    await page.getByText(/^In R2: \d+ files/).waitFor();

    system.writeCard("/www/a.txt", "spoilt");
    system.writeCard("/www/b.txt", "spoilt");
    await page.getByRole("button", { name: "Show files" }).first().click();
    await page.getByLabel("Find a file").fill("a.txt");
    await page.getByText("www/a.txt").waitFor();
    expect(await accessibilityProblems(page)).toEqual([]);
    await press("Restore www/a.txt");
    await answer("Restore");
    expect(await outcome()).toMatch(/^Restored www\/a.txt/);
    expect([read("/www/a.txt"), read("/www/b.txt")]).toEqual(["saved a", "spoilt"]);

    await system.waitForLink();
    await page.reload();
    await page
      .getByRole("button", { name: /^Restore all/ })
      .first()
      .click();
    await answer("Restore");
    expect(await outcome()).toMatch(/^Restored the card/);
    expect(read("/www/b.txt")).toBe("saved b");
  });

  test("holds the backup of a blank card until the owner insists, and the good snapshot can still be restored", async () => {
    const { system } = panel;
    await backUpIdle();
    await swapCard(system);
    const { page, press, answer, outcome } = await panel.show("backups");
    // A new card has no record of the last backup, but the bucket has.
    await page.getByText(/^In R2: .*20\d\d$/).waitFor();
    await press("Back up now");
    expect(await outcome()).toMatch(/^The backup failed: .*This is not the card/);
    await press("Back up anyway");
    await answer("Cancel");
    const status = await (await system.admin("/admin/backup-status")).json();
    expect(status).toMatchObject({ held: true, running: false });
    await press("Back up anyway");
    await answer("Back up");
    expect(await outcome()).toBe("Backed up.");
    await page.getByText(/^In R2: \d+ files/).waitFor();
    expect(await page.getByRole("button", { name: "Back up anyway" }).count()).toBe(0);

    await page.getByText("(kept for good)").waitFor();
    await page.getByRole("button", { name: /^Restore all of .*-kept-1$/ }).click();
    await answer("Restore");
    expect(await outcome()).toMatch(/^Restored the card/);
    expect(read("/www/größe.txt")).toBe("first");
  });
}
