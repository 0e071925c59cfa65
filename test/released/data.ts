import { readFileSync } from "node:fs";
import { join } from "node:path";

/** Just after the data was written, and past the minute in which the chip would add a sample to it. */
export const RELEASED_TIME = "2026-04-06T11:01:00Z";

export const readData = (name) => readFileSync(join(import.meta.dirname, "data", name), "utf8");

/** The data holds bytes as text where they are text. */
export const bytesOf = (content) =>
  typeof content === "string" ? Buffer.from(content) : Buffer.from(content.base64, "base64");

/** The path of every key, such as `.things[].id`. */
export function keysOf(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => [
    `${path}.${key}`,
    ...keysOf(item, `${path}.${key}`),
  ]);
}

export const missingFrom = (found, wanted) => wanted.filter((each) => !found.includes(each));
