import { randomBytes, randomInt } from "node:crypto";
import type { ConfigChanges } from "../../device/common/config/edit-config.ts";
import { CONFIG_KEYS, type Config, DEFAULT_CONFIG, SETTINGS } from "../../device/common/config/keys.ts";
import { fromField } from "../../device/common/config/syntax.ts";

/** 32 characters, none of which looks like another. */
const PASSWORD_ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";

export const CONFIG_TEMPLATE = `# chipsite's settings. This file holds secrets: keep it out of git, and keep a copy somewhere safe.

site_title=
# The chip answers at http://HOSTNAME.local
hostname=

# A 2.4 GHz network
wifi_ssid=
wifi_pass=

# The place's name is public. Its coordinates are used only for the weather.
location=
latitude=
longitude=
timezone=

# The login at http://HOSTNAME.local/admin
admin_user=admin
admin_pass=

# \`chipsite deploy\` fills in the address, and gives the Worker these two keys.
worker_url=
worker_key=
device_key=
`;

export function newKey(): string {
  return randomBytes(32).toString("hex");
}

/** 100 bits, in groups that can be typed on a phone. */
export function newPassword(): string {
  const group = (): string =>
    Array.from({ length: 5 }, () => PASSWORD_ALPHABET[randomInt(PASSWORD_ALPHABET.length)]).join("");
  return Array.from({ length: 4 }, group).join("-");
}

/** A name that suits a host, a Worker and a bucket alike. */
export function hostnameFor(title: string): string {
  const letters = title
    .normalize("NFKD")
    .replace(/[\p{M}'’]/gu, "")
    .toLowerCase();
  const slug = letters
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-/, "")
    .slice(0, 32)
    .replace(/-$/, "");
  return slug || DEFAULT_CONFIG.hostname;
}

/** Settings as they were typed into flags or answers, without the empty ones. */
export function fromTyped(typed: Readonly<Partial<Record<keyof Config, string>>>): ConfigChanges {
  const given = CONFIG_KEYS.map((key) => [key, fromField(typed[key] ?? "", SETTINGS[key].syntax)]);
  return Object.fromEntries(given.filter(([, text]) => text));
}

/** Reads `52.52, 13.40` or `52.52° N, 13.40° E` as maps copy it, or `52,52 13,40`. */
export function splitCoordinates(text: string): ConfigChanges {
  const parts = text.trim().split(/[NS]/i.test(text) ? /(?<=[NS])[\s,;]*/i : /\s*;\s*|,?\s+/);
  const [latitude = "", ...rest] = parts.length === 1 ? text.trim().split(",") : parts;
  return { latitude, longitude: rest.join(" ") };
}
