import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { BoardSpec } from "../../common/boards.ts";
import { editConfig } from "../../common/config/edit-config.ts";
import { boardNamedIn, parseConfig } from "../../common/config/parse-config.ts";
import { locate } from "../../host/card/folder-paths.ts";

/** Lines of `config.txt`. Undefined leaves a key out. */
export type ConfigLines = Readonly<Record<string, string | number | undefined>>;
export type CardConfig = ReturnType<typeof parseConfig>["config"];

function findConfig(card: string): string | undefined {
  const place = locate(card, "/config.txt", true);
  return place?.stats?.isFile() ? place.hostPath : undefined;
}

/** Writes a `config.txt` with fresh secrets, unless the card has one. */
export function ensureConfig(card: string, overrides: ConfigLines): void {
  if (findConfig(card)) return;
  const settings: ConfigLines = {
    wifi_ssid: "simulated",
    wifi_pass: "simulated",
    admin_user: "admin",
    admin_pass: randomBytes(10).toString("hex"),
    worker_url: "localhost",
    worker_key: randomBytes(32).toString("hex"),
    device_key: randomBytes(32).toString("hex"),
    timezone: "UTC0",
    ...overrides,
  };
  const lines = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}=${value}\n`],
  );
  const heading = "# The simulated board's settings. Cut and restore its power to apply a change.\n";
  writeFileSync(join(card, "config.txt"), heading + lines.join(""), { mode: 0o600, flag: "wx" });
}

function readBytes(card: string): Uint8Array {
  const file = findConfig(card);
  return file ? readFileSync(file) : new Uint8Array(0);
}

export function readBoard(card: string): BoardSpec {
  return boardNamedIn(readBytes(card));
}

/** The card's settings as the firmware reads them. */
export function readConfig(card: string, board?: BoardSpec): CardConfig {
  return parseConfig(readBytes(card), board).config;
}

/** A card that names no real Worker gets the running site as its address, for its feeds and share tags. */
export function pointAtSite(card: string, url: string): void {
  const file = findConfig(card);
  const { worker_url, public_url } = readConfig(card);
  const isOurs = public_url === "" || /^http:\/\/(localhost|127\.0\.0\.1):\d+$/.test(public_url);
  if (file && worker_url === "localhost" && isOurs && public_url !== url)
    writeFileSync(file, editConfig(readFileSync(file), { public_url: url }));
}
