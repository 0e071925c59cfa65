import { describe } from "vitest";
import { describeInBrowser } from "../support/browser.ts";
import { usePanel } from "./panel.ts";
import { testApp } from "./panel-tests/app.ts";
import { CHIP_FILES, testChipCare } from "./panel-tests/chip.ts";
import { CONTENT_FILES, testContent } from "./panel-tests/content.ts";
import { SERVICES_FILES, testServices } from "./panel-tests/services.ts";

// One file, since starting a system and a browser costs more than most of these tests.
describeInBrowser("the panel", () => {
  const files = { ...CHIP_FILES, ...CONTENT_FILES, ...SERVICES_FILES };
  const panel = usePanel({ installsSite: false, files });
  describe("care of the chip", () => testChipCare(panel));
  describe("guestbook and files", () => testContent(panel));
  describe("backups and alerts", () => testServices(panel));
  describe("the owner's app", () => testApp(panel));
});
