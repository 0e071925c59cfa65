import { expect, test } from "vitest";
import { parseBrokerUrl } from "../../device/common/config/broker-url.ts";
import { editConfig } from "../../device/common/config/edit-config.ts";
import { DEFAULT_CONFIG } from "../../device/common/config/keys.ts";
import { MAX_CONFIG_BYTES, parseConfig } from "../../device/common/config/parse-config.ts";
import { HttpError } from "../../device/common/errors.ts";
import { parseTimeZone } from "../../device/common/time/time-zone.ts";
import { redactedConfig } from "../../device/src/system/admin/settings/redact.ts";
import { MemoryVolume } from "../../device/src/testing/memory-volume.ts";
import { createTestBoard } from "../../device/src/testing/test-core.ts";
import { attempt, fuzz } from "./harness/fuzz.ts";

const CONFIG = `# Mine
wifi_ssid = Café
wifi_pass = p#ss=word
hostname=Chip.local # on the LAN
worker_url=https://site.example:8443/
worker_key=0123456789
public_url=site.example
timezone="Europe/Berlin"
ntp_servers=a.example; b.example
latitude=52,5°
longitude=-13.4
mqtt_url=mqtt://ada:p%40ss@broker.example:1883
content_security_policy=default-src 'self'
status_led=GPIO 2
notify_led=none
`;

const configFile = {
  samples: { plain: CONFIG, notepad: Buffer.from(`\ufeff${CONFIG.replaceAll("\n", "\r\n")}`, "utf16le") },
  maxBytes: MAX_CONFIG_BYTES + 100,
  runs: 100,
  // Reading, redacting and editing pass over the file a fixed number of times. Empty lines cost most.
  limits: { steps: 200 * MAX_CONFIG_BYTES, valueBytes: MAX_CONFIG_BYTES },
  run(input) {
    const { config, problems } = parseConfig(input);
    expect(Object.keys(config)).toEqual(Object.keys(DEFAULT_CONFIG));
    expect(problems.length).toBeLessThanOrEqual(9);
    parseTimeZone(config.timezone);
    parseBrokerUrl(config.mqtt_url);
    if (input.length > MAX_CONFIG_BYTES) return false;
    try {
      redactedConfig(createTestBoard({ card: new MemoryVolume({ "/config.txt": input }) }));
      const edited = parseConfig(editConfig(input, { hostname: "edited" }));
      expect(edited.config.wifi_pass).toBe(config.wifi_pass);
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
    }
    return problems.length === 0;
  },
};

fuzz("config.txt", configFile);

test.each(["\n", " \n", "a\n", "=\n"])("a config.txt full of %j is read within the limits", async (line) => {
  const input = Buffer.from(line.repeat((MAX_CONFIG_BYTES - 20) / line.length));
  expect(await attempt(configFile, input, "plain")).toBeTypeOf("boolean");
});

const HOUR_SECONDS = 3600;

fuzz("time zones", {
  samples: {
    name: "America/Argentina/Buenos Aires",
    north: "CET-1CEST,M3.5.0,M10.5.0/3",
    south: "<+1030>-10:30<+11>-11,M10.1.0,M4.1.0",
    days: "EST5EDT4:00:00,J60/-1,300/167",
  },
  // The most that config.txt takes.
  maxBytes: 64,
  runs: 1000,
  limits: { steps: 2000, valueBytes: 1024 },
  run(input) {
    let zone;
    try {
      zone = parseTimeZone(input.toString());
    } catch (error) {
      expect(error.message).toMatch(/^not a time zone/);
      return false;
    }
    for (const unixMs of [0, Date.UTC(2026, 0, 1), Date.UTC(2028, 6, 1)]) {
      expect(Math.abs(zone.offsetSecondsAt(unixMs))).toBeLessThan(26 * HOUR_SECONDS);
    }
    return true;
  },
});
