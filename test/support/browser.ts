import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { describe } from "vitest";
import { BROWSER_AGENT } from "./agent.ts";

const BROWSER_NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const WAIT_TIMEOUT_MS = 30_000;
/** The browser finds this name on loopback. */
export const ROUTER_NAME = "chipsite.fritz.box";

const executablePath = BROWSER_NAMES.flatMap((name) =>
  (process.env.PATH ?? "").split(delimiter).map((directory) => join(directory, name)),
).find((path) => existsSync(path));

/** `describe` for tests that need Chromium. Without one they are skipped with a warning, and in CI they fail. */
export function describeInBrowser(name: string, body: () => void): void {
  if (!executablePath) {
    const problem = `"${name}" needs one of these on PATH: ${BROWSER_NAMES.join(", ")}.`;
    if (process.env.CI) throw new Error(problem);
    process.stderr.write(`\n*** SKIPPED: ${problem}\n\n`);
  }
  describe.skipIf(!executablePath)(name, body);
}

/** Launch one for a test file, and close it in `afterAll`. */
export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      `--host-resolver-rules=MAP ${ROUTER_NAME} 127.0.0.1`,
      `--user-agent=${BROWSER_AGENT}`,
    ],
  });
}

export interface Tab {
  readonly page: Page;
  /** Console errors, failed loads and CSP violations among them, and uncaught exceptions. */
  readonly errors: string[];
  /** The URL of every request to another origin. */
  readonly foreignRequests: string[];
  /** The path and query of every request to the page's own origin. */
  readonly requests: string[];
  close(): Promise<void>;
}

/** Opens `url` in a fresh profile. `prepare` runs first, to install a clock or a route. */
export async function openTab(
  browser: Browser,
  url: string,
  { prepare, ...options }: BrowserContextOptions & { prepare?: (page: Page) => Promise<unknown> } = {},
): Promise<Tab> {
  const context = await browser.newContext({ locale: "en-GB", timezoneId: "UTC", ...options });
  context.setDefaultTimeout(WAIT_TIMEOUT_MS);
  const page = await context.newPage();
  const tab: Tab = { page, errors: [], foreignRequests: [], requests: [], close: () => context.close() };
  page.on("console", (message) => {
    if (message.type() === "error") tab.errors.push(`${message.text()} (${message.location().url})`);
  });
  page.on("pageerror", (error) => tab.errors.push(String(error)));
  page.on("request", (request) => {
    const target = new URL(request.url());
    if (target.protocol === "data:") return;
    if (target.origin === new URL(url).origin) tab.requests.push(target.pathname + target.search);
    else tab.foreignRequests.push(target.href);
  });
  await prepare?.(page);
  await page.goto(url);
  return tab;
}

/** axe-core's serious and critical findings on the page as it stands, one line each. */
export async function accessibilityProblems(page: Page): Promise<string[]> {
  // Evaluated rather than added as a script, which the site's CSP would refuse.
  if (await page.evaluate("typeof axe === 'undefined'")) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>(
    `axe.run({ resultTypes: ["violations"], preload: false })`,
  );
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
}
