import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { accessibilityProblems, describeInBrowser } from "../support/browser.ts";
import { CARD, MARKUP, NOW } from "./card.ts";
import { expectText, useSite } from "./site.ts";

async function sign(page: Page, name: string, message: string) {
  await page.locator("[name=name]").fill(name);
  await page.locator("[name=message]").fill(message);
  const answer = page.waitForResponse("**/guestbook/submit");
  await page.getByRole("button", { name: /^(Sign|Try again)$/ }).click();
  return answer;
}

describeInBrowser("the guestbook page", () => {
  const site = useSite({ settings: { clock: NOW }, files: CARD });

  test("lists approved notes as text, twenty a page, with a working back button", async () => {
    const { page, errors } = await site.open("/guestbook");
    await expectText(page, "#dddddddd").toBe(`${MARKUP} <i>Eve</i> 🇩🇪Germany 3 Feb 2027 Reply`);
    await expectText(page, "#tally").toBe("25 NOTES · 1 COUNTRY");
    expect(await page.locator(".threads > li").count()).toBe(20);

    await page.getByRole("link", { name: "Older" }).click();
    await expectText(page, "#aaaaaaaa p").toBe("The oldest note");
    await page.getByRole("button", { name: "1 more reply" }).click();
    await expectText(page, ".replies p").toBe(
      "First reply Second reply This note was removed. Reply to a removed reply",
    );
    expect(await page.locator("#cccccccc button").count()).toBe(0);
    await page.goBack();
    await page.locator("#dddddddd").waitFor();
    expect(errors).toEqual([]);
  });

  test("searches", async () => {
    const { page } = await site.open("/guestbook?q=OLDEST&page=nonsense");
    await expectText(page, "#tally").toBe("1 MATCH IN 25 NOTES");
    await page.getByRole("searchbox").fill("<b>& nothing");
    await page.keyboard.press("Enter");
    await expectText(page, "#threads").toBe("No note mentions “<b>& nothing”.");
    await page.getByRole("searchbox").fill("TO A RÉMOVED");
    await page.keyboard.press("Enter");
    await expectText(page, "#cccccccc p").toBe("Reply to a removed reply");
    await page.getByRole("searchbox").clear();
    await page.locator("#dddddddd").waitFor();
  });

  test("a permalink finds a folded reply on a later page, or says that it cannot", async () => {
    const { page } = await site.open("/guestbook#cccccccc");
    await expectText(page, ".linked:focus p").toBe("Reply to a removed reply");
    await page.goto(`${site.system.urls.site}/guestbook#eeeeeeee`);
    await expectText(page, "#threads .notice").toContain("The note in that link is not here.");
  });

  test("takes a reply of 200 emoji, and keeps the text of a post that is refused", async () => {
    const { page } = await site.open("/guestbook");
    await page.getByLabel("Reply to <i>Eve</i>").click();
    await page.getByLabel("Message").fill("🌱".repeat(201));
    await expectText(page, "#message-room").toBe("1 character too many");

    const accepted = await sign(page, "Bo", "🌱".repeat(200));
    expect(accepted.status()).toBe(200);
    expect(accepted.request().postDataJSON()).toMatchObject({ reply_to: "dddddddd", website: "" });
    await expectText(page, "#outcome.accepted").not.toBe("");
    expect(await page.getByLabel("Message").inputValue()).toBe("");

    expect((await sign(page, "Bo", "Once more")).status()).toBe(429);
    await expectText(page, "#outcome.problem").toMatch(/hour.* Your text is still here\.$/);
    expect(await accessibilityProblems(page)).toEqual([]);
    await page.reload();
    await expect.poll(() => page.getByLabel("Message").inputValue()).toBe("Once more");
  });

  test("a phone shows the thanks, and a deleted note that is posted again gets none", async () => {
    const { system } = site;
    const { page } = await site.open("/guestbook", { viewport: { width: 390, height: 664 } });
    await page.locator("#dddddddd").waitFor();
    await page.getByLabel("Name").fill("Flo");
    await page.getByLabel("Message").fill("From a phone");
    await page
      .locator("#send")
      .evaluate((button) => button.scrollIntoView({ block: "end", behavior: "instant" }));
    await page.locator("#send").dblclick();
    await expectText(page, "#outcome.accepted").toContain("will appear");
    await expect
      .poll(() => page.locator("#outcome").evaluate((line) => line.getBoundingClientRect().bottom))
      .toBeLessThan(664);

    const { entries } = await (await system.admin("/guestbook/pending?q=Flo")).json();
    expect(entries).toHaveLength(1);
    const body = new URLSearchParams({ id: entries[0].id, status: "3" });
    await system.admin("/guestbook/moderate", { method: "POST", body });
    await sign(page, "Flo", "From a phone");
    await expectText(page, "#outcome.problem").toMatch(/try again in \d+ minutes\. Your text is still here/);
  });

  test("an open page, and the element on an owner's, drop a note that the owner deletes", async () => {
    const { system } = site;
    system.writeCard(
      "/www/mine.html",
      '<script src="/chipsite.js"></script><chip-guestbook></chip-guestbook>',
    );
    const pages = [(await site.open("/guestbook")).page, (await site.open("/mine")).page];
    for (const page of pages) await page.getByText("Note 22").waitFor();
    await expectText(pages[0], "#connection").toBe("Live");
    await pages[1].locator("[data-connection=live]").waitFor();
    const { entries } = await (await system.visit("/guestbook/entries?q=Note+22")).json();
    const body = new URLSearchParams({ id: entries[0].id, status: "3" });
    await system.admin("/guestbook/moderate", { method: "POST", body });
    for (const page of pages) await page.getByText("Note 22").waitFor({ state: "detached" });
    await expectText(pages[0], "#tally").toMatch(/^24 NOTES/);
  });

  test("signs without JavaScript, and keeps the text when that fails", async () => {
    const { page } = await site.open("/guestbook", { javaScriptEnabled: false });
    expect((await sign(page, "x".repeat(33), MARKUP)).status()).toBe(400);
    await page.waitForURL("**/guestbook/submit");
    expect(await page.locator("[name=message]").inputValue()).toBe(MARKUP);
    expect((await sign(page, "Cy", MARKUP)).status()).toBe(200);
  });

  test("without JavaScript, the longest text that the form holds comes back too", async () => {
    const { page } = await site.open("/guestbook", { javaScriptEnabled: false });
    for (const _form of ["the page's", "the answer's"]) {
      const loaded = page.waitForEvent("load");
      expect((await sign(page, "語".repeat(100), "語".repeat(1000))).status()).toBe(400);
      await loaded;
      expect(await page.locator("[name=message]").inputValue()).toBe("語".repeat(400));
    }
  });

  test("keeps the text while the chip is away", async () => {
    const { page } = await site.open("/guestbook");
    await page.locator("#dddddddd").waitFor();
    site.system.set({ power: false });
    await site.system.waitForLink(false);
    await sign(page, "Di", "Anyone home?");
    await expectText(page, "#outcome.problem").toMatch(/^[^<]+ Your text is still here\.$/);
    expect(await page.getByLabel("Message").inputValue()).toBe("Anyone home?");
  });
});
