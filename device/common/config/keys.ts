import { ESP32 } from "../boards.ts";
import { HOME_SECTIONS, homeSections, languageTag, menu, pictureAddress } from "./look.ts";
import { adminPasswordProblem, wifiPasswordProblem } from "./password.ts";
import { number, type Setting, text } from "./setting.ts";
import {
  brokerUrl,
  degrees,
  hostLabel,
  hostList,
  matching,
  origin,
  pin,
  pinOrNone,
  timeZone,
  workerUrl,
} from "./values.ts";

const SITE = "Site";
const PLACE = "Place and time";
const NETWORK = "Network";
const WORKER = "Worker";
const PANEL = "This panel";
const PINS = "Pins";
const PASSWORD = Object.freeze({ syntax: "literal", isSecret: true } as const);

/** Every key of `config.txt`, in the panel's order. The parser, the panel, the portal and the command read this. */
const TABLE = Object.freeze({
  site_title: text(SITE, "Title", 64, { syntax: "prose", initial: "chipsite" }),
  site_description: text(SITE, "Description", 300, {
    syntax: "prose",
    initial: "A website served by one ESP32",
  }),
  language: text(SITE, "Language", 24, {
    initial: "en",
    read: languageTag,
    hint: "Of your own words, such as de.",
  }),
  share_image: text(SITE, "Share picture", 128, {
    initial: "/share.png",
    read: pictureAddress,
    hint: "For link previews.",
  }),
  menu: text(SITE, "Menu", 400, {
    syntax: "prose",
    read: menu,
    hint: "About /about, Code https://example.com",
  }),
  home_headline: text(SITE, "Headline", 120, {
    syntax: "prose",
    initial: "This website lives on *one small chip.*",
    hint: "Or none.",
  }),
  home_sections: text(SITE, "Sections", 300, {
    syntax: "prose",
    read: homeSections,
    hint: `Empty means ${HOME_SECTIONS.replaceAll(" ", ", ")}.`,
  }),
  public_url: text(SITE, "Public address", 128, { read: origin, hint: "Empty means the Worker's own." }),
  contact: text(SITE, "Contact", 128, {
    read: (typed) => (/^[a-z\d.-]+\.[a-z]{2,24}(\/\S*)?$/i.test(typed) ? `https://${typed}` : typed),
    hint: "A mail address or a URL, shown to visitors.",
  }),
  content_security_policy: text(SITE, "CSP", 400, {
    read: (policy) => matching(policy, /^[ -~]+$/, "plain ASCII"),
    hint: "Only if your own pages need more than the default.",
  }),

  location: text(PLACE, "Place name", 64, { syntax: "prose" }),
  latitude: number<number | null>(PLACE, "Latitude", null, (typed) => degrees(typed, 90, "NS"), {
    needs: "longitude",
    hint: "For the weather outside.",
  }),
  longitude: number<number | null>(PLACE, "Longitude", null, (typed) => degrees(typed, 180, "EW"), {
    needs: "latitude",
  }),
  timezone: text(PLACE, "Time zone", 64, {
    initial: "UTC0",
    read: timeZone,
    warn: (zone) =>
      /^(utc|gmt)[+-]0?[1-9][\d:]*$/i.test(zone)
        ? "is read as POSIX, where + is west of Greenwich and - is east; a name such as Europe/Berlin is safer"
        : undefined,
    hint: "Such as Europe/Berlin, or a POSIX rule.",
  }),
  ntp_servers: text(PLACE, "Time servers", 128, {
    initial: "pool.ntp.org,time.cloudflare.com,time.google.com",
    read: hostList,
    hint: "Separated by commas.",
  }),

  wifi_ssid: text(NETWORK, "Wi-Fi network", 32, { syntax: "literal", hint: "2.4 GHz only." }),
  wifi_pass: text(NETWORK, "Wi-Fi password", 64, { ...PASSWORD, refuseNew: wifiPasswordProblem }),
  hostname: text(NETWORK, "Name on the LAN", 64, {
    initial: "chipsite",
    read: hostLabel,
    hint: "The chip answers to NAME.local.",
  }),
  mqtt_url: text(NETWORK, "MQTT broker", 200, {
    isSecret: true,
    read: brokerUrl,
    hint: "mqtt://user:password@host:1883",
  }),

  worker_url: text(WORKER, "Worker host", 128, {
    read: workerUrl,
    needs: "worker_key",
    hint: "Empty keeps the site on the LAN.",
  }),
  worker_key: text(WORKER, "Worker key", 128, { ...PASSWORD, hint: "The Worker's WORKER_SECRET." }),
  device_key: text(WORKER, "Device key", 128, {
    ...PASSWORD,
    hint: "The Worker's HMAC_SECRET, if it has one.",
  }),

  admin_user: text(PANEL, "Admin name", 32, {
    syntax: "literal",
    initial: "admin",
    read: (name) => matching(name, /^[^:]+$/, "a name without a colon"),
  }),
  admin_pass: text(PANEL, "Admin password", 64, { ...PASSWORD, refuseNew: adminPasswordProblem }),
  admin_hosts: text(PANEL, "Other addresses", 128, {
    read: (names) => hostList(names.toLowerCase()),
    hint: "Names that your own DNS gives the chip.",
  }),

  i2c_sda: number(PINS, "I²C data", ESP32.defaultPins.i2c_sda, pin),
  i2c_scl: number(PINS, "I²C clock", ESP32.defaultPins.i2c_scl, pin),
  sd_cs: number(PINS, "Card select", ESP32.defaultPins.sd_cs, pin),
  sd_mosi: number(PINS, "Card MOSI", ESP32.defaultPins.sd_mosi, pin),
  sd_miso: number(PINS, "Card MISO", ESP32.defaultPins.sd_miso, (typed, board) => pin(typed, board, "input")),
  sd_sck: number(PINS, "Card clock", ESP32.defaultPins.sd_sck, pin),
  status_led: number(PINS, "Status LED", ESP32.defaultPins.status_led, pinOrNone, {
    hint: "A pin, or none.",
  }),
  notify_led: number(PINS, "Guestbook LED", ESP32.defaultPins.notify_led, pinOrNone, {
    hint: "A pin, or none.",
  }),
});

/** The settings in `config.txt`, under their names there. */
export type Config = { readonly [Key in keyof typeof TABLE]: (typeof TABLE)[Key]["initial"] };

export const SETTINGS: Readonly<Record<keyof Config, Setting>> = TABLE;
export const CONFIG_KEYS = Object.freeze(Object.keys(TABLE) as (keyof Config)[]);
export const SECRET_KEYS: readonly string[] = Object.freeze(
  CONFIG_KEYS.filter((key) => SETTINGS[key].isSecret),
);
export const PIN_KEYS = Object.freeze(CONFIG_KEYS.filter((key) => SETTINGS[key].group === PINS));
export const DEFAULT_CONFIG = Object.freeze(
  Object.fromEntries(CONFIG_KEYS.map((key) => [key, SETTINGS[key].initial])),
) as Config;
