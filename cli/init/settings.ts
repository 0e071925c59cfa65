import { randomBytes, randomInt } from "node:crypto";
import { type ConfigChanges, editConfig } from "../../device/common/config/edit-config.ts";
import { DEFAULT_CONFIG } from "../../device/common/config/keys.ts";
import { findMistakes } from "../../device/common/config/parse-config.ts";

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

/** Why the firmware would not take these settings as they are meant. No value is quoted. */
export function findMistake(settings: ConfigChanges): string | undefined {
  for (const [key, value] of Object.entries(settings)) {
    if (/\p{Cc}|[\u2028\u2029]/u.test(value)) return `${key} must be one line of text`;
    if (value !== value.trim()) return `${key} cannot start or end with a space`;
    if (value.length > 400) return `${key} is too long`;
  }
  return findMistakes(editConfig(new Uint8Array(0), settings))[0]?.message;
}

/** Reads `52.52, 13.40` as maps copy it, or `52,52 13,40`. */
export function splitCoordinates(text: string): ConfigChanges {
  const parts = text.trim().split(/\s*;\s*|,?\s+/);
  const [latitude = "", ...rest] = parts.length === 1 ? text.trim().split(",") : parts;
  return { latitude, longitude: rest.join(" ") };
}
