import { readFileSync, rmSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { backUp, statusWhen } from "../../support/backups.ts";
import { accessibilityProblems } from "../../support/browser.ts";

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

  test("sends a test mail", async () => {
    const { press, outcome } = await panel.show("alerts");
    await press("Send a test");
    expect(await outcome()).toBe("The test was sent.");
    expect(panel.system.edge.standIns.mails.map(({ subject }) => subject).join()).toMatch(/test/i);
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

  test("holds the backup of a blank card until the owner insists", async () => {
    const { system } = panel;
    await statusWhen(system, "/admin/backup-status", ({ running }) => !running);
    expect((await backUp(system)).last_error).toBe("");
    system.set({ power: false });
    rmSync(system.cardPath("/data"), { recursive: true });
    await system.powerCycle();
    const { page, press, answer, outcome } = await panel.show("backups");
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
  });
}
