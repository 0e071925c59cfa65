/**
 * Each request is billed, so the relay can hand a page several of the chip's answers in one. Every part is still
 * asked for, kept and withdrawn under its own URL. A page fetches for itself whatever a bundle lacks.
 */
export type Bundle = Readonly<Record<string, string>>;

/** What `/_stream?with=NAME,NAME` encloses. */
export const ENCLOSURES = {
  frame: ["/site.json", "/favicon.svg"],
  console: ["/console.json"],
} as const;
export type Enclosure = keyof typeof ENCLOSURES;

export const HOME_BUNDLE_PATH = "/_home.json";
/** All that the home page shows below its first screen, until the visitor chooses another chart. */
export const HOME_BUNDLE_PARTS = [
  "/api/history",
  "/api/things/temperature/history?range=day",
  "/api/things/visitors.new/history?range=day",
  "/countries",
  "/photos.json",
  "/changelog.json",
] as const;
