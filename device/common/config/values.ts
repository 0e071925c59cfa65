import { encodeUtf8 } from "@chipsite/shared/text";
import { describeError } from "../errors.ts";
import { parseTimeZone } from "../time/time-zone.ts";
import type { Config } from "./keys.ts";
import { pinProblem } from "./pins.ts";
import { parseWorkerAddress } from "./worker-address.ts";

export type ConfigValue = Config[keyof Config];

/** Never shown, logged or sent anywhere. A broker's URL can hold a password. */
export const SECRET_KEYS: readonly string[] = Object.freeze([
  "wifi_pass",
  "admin_pass",
  "worker_key",
  "device_key",
  "mqtt_url",
]);

function limited(text: string, maxBytes: number): string {
  if (encodeUtf8(text).length > maxBytes) throw new Error(`is longer than ${maxBytes} bytes`);
  return text;
}

function matching(text: string, pattern: RegExp, expectation: string): string {
  if (!pattern.test(text)) throw new Error(`must be ${expectation}`);
  return text;
}

function degrees(text: string, limit: number): number {
  const plain = text.replace(",", ".").replace("\u2212", "-").replace("°", "");
  const value = /^[+-]?\d{1,9}(\.\d{1,30})?$/.test(plain) ? Number(plain) : Number.NaN;
  if (!(Math.abs(value) <= limit)) throw new Error(`must be a number of degrees from -${limit} to ${limit}`);
  return value;
}

function pin(text: string, direction: "input" | "output"): number {
  const digits = /^(?:gpio|io|d)?\s{0,9}(\d{1,3})$/i.exec(text)?.[1];
  if (!digits) throw new Error("must be a GPIO number");
  const problem = pinProblem(Number(digits), direction);
  if (problem) throw new Error(`cannot be used: ${problem}`);
  return Number(digits);
}

function timeZone(text: string): string {
  try {
    parseTimeZone(text);
  } catch (error) {
    throw new Error(`is not understood: ${describeError(error)}`);
  }
  return text;
}

/** Names and passwords are taken to the letter, since any character can be part of one. */
export function isLiteral(key: keyof Config): boolean {
  return key === "wifi_ssid" || key === "admin_user" || (SECRET_KEYS.includes(key) && key !== "mqtt_url");
}

/** Checks one setting that is not empty. The error's message completes a sentence that starts with the key. */
export function parseValue(key: keyof Config, text: string): ConfigValue {
  switch (key) {
    case "wifi_ssid":
      return limited(text, 32);
    case "wifi_pass":
    case "admin_pass":
    case "site_title":
    case "location":
      return limited(text, 64);
    case "admin_user":
      return matching(limited(text, 32), /^[^:]+$/, "a name without a colon");
    case "worker_key":
    case "device_key":
    case "contact":
      return limited(text, 128);
    case "site_description":
      return limited(text, 300);
    case "content_security_policy":
      return matching(limited(text, 400), /^[ -~]+$/, "plain ASCII");
    case "hostname":
      return matching(
        text.toLowerCase().replace(/\.local$/, ""),
        /^[a-z0-9]([a-z0-9-]{0,30}[a-z0-9])?$/,
        "up to 32 letters, digits and hyphens",
      );
    case "worker_url":
      if (!parseWorkerAddress(limited(text, 128)))
        throw new Error("must be a host, such as site.example.com");
      return text;
    case "public_url":
      return matching(
        limited(text.includes("://") ? text : `https://${text}`, 128).replace(/\/$/, ""),
        /^https?:\/\/[a-z0-9.-]+(:\d+)?$/i,
        "an address without a path, such as https://site.example.com",
      );
    case "mqtt_url":
      return matching(limited(text, 200), /^mqtt:\/\/\S+$/, "like mqtt://user:password@host:1883");
    case "ntp_servers":
      return matching(limited(text, 128).replace(/[\s,;]+/g, ","), /^[a-z0-9.,-]+$/i, "a list of host names");
    case "timezone":
      return timeZone(limited(text, 64));
    case "latitude":
      return degrees(text, 90);
    case "longitude":
      return degrees(text, 180);
    case "status_led":
    case "notify_led":
      return /^(none|off)$/i.test(text) ? null : pin(text, "output");
    case "sd_miso":
      return pin(text, "input");
    case "i2c_sda":
    case "i2c_scl":
    case "sd_cs":
    case "sd_mosi":
    case "sd_sck":
      return pin(text, "output");
  }
}
