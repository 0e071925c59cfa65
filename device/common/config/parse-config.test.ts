import * as fc from "fast-check";
import { expect, test } from "vitest";
import { editConfig } from "./edit-config.ts";
import { DEFAULT_CONFIG, SETTINGS } from "./keys.ts";
import { describeProblem, parseConfig } from "./parse-config.ts";
import { fromField } from "./syntax.ts";
import { parseWorkerAddress } from "./worker-address.ts";

const parse = (text) => parseConfig(Buffer.from(text));
const utf16 = (text) => Buffer.from(text, "utf16le");

const SAVED_AS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16 LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16 BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 without a mark": utf16,
};

test("a HelloESP file is read as it is", () => {
  const { config, problems } = parse(
    [
      "# my chip",
      "wifi_ssid = Café #2",
      "wifi_pass=a=b # not a comment",
      "worker_url=old.example.com",
      "worker_url=site.example.com",
      "worker_key=k",
      "timezone=MST7MDT,M3.2.0,M11.1.0",
      "worker_exclusive=true",
      "shelly_url=",
    ].join("\r\n"),
  );
  expect(problems).toEqual([]);
  expect(config).toEqual({
    ...DEFAULT_CONFIG,
    wifi_ssid: "Café #2",
    wifi_pass: "a=b # not a comment",
    worker_url: "site.example.com",
    worker_key: "k",
    timezone: "MST7MDT,M3.2.0,M11.1.0",
  });
});

test("any password survives any editor", async () => {
  const password = fc
    .string({ unit: "grapheme", minLength: 1, maxLength: 8 })
    .filter((text) => text === text.trim() && Buffer.byteLength(text) <= 64 && !text.includes("\ufffd"));
  const saveAs = fc.constantFrom(...Object.values(SAVED_AS));
  const newline = fc.constantFrom("\n", "\r\n", "\r");
  const gap = fc.constantFrom("", " ", "\t", "\u00a0");
  await fc.assert(
    fc.property(password, saveAs, newline, gap, (secret, save, end, space) => {
      const text = ["hostname=wall", "", `${space}WiFi_Pass${space}=${space}${secret}${space}`, "oops"].join(
        end,
      );
      const { config, problems } = parseConfig(save(text));
      expect(config).toMatchObject({ hostname: "wall", wifi_pass: secret });
      expect(problems.at(-1).line).toBe(4);
    }),
    { numRuns: 300 },
  );
});

test("any bytes give a usable config and a bounded list of problems", async () => {
  const line = fc.tuple(fc.constantFrom(...Object.keys(DEFAULT_CONFIG)), fc.string({ unit: "binary" }));
  const settings = fc.array(line).map((lines) => Buffer.from(lines.map((pair) => pair.join("=")).join("\n")));
  await fc.assert(
    fc.property(fc.oneof(fc.uint8Array({ size: "large" }), settings), (bytes) => {
      const { config, problems } = parseConfig(bytes);
      expect(Object.keys(config)).toEqual(Object.keys(DEFAULT_CONFIG));
      expect(problems.length).toBeLessThanOrEqual(9);
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['site_title="My wall"', "site_title", "My wall"],
  ["site_title=Wall #1", "site_title", "Wall #1"],
  ["status_led = GPIO2  # on the board", "status_led", 2],
  ["notify_led=none", "notify_led", null],
  ["latitude=52,52\nlongitude=−13.4°", "longitude", -13.4],
  ["latitude=52.5° N\nlongitude=0.25° W", "longitude", -0.25],
  [`latitude=33°52'30.0"S\nlongitude=151°12′e`, "latitude", -33.875],
  ["notify_led=-1", "notify_led", null],
  ["mqtt_url=homeassistant.local:1883", "mqtt_url", "homeassistant.local:1883"],
  ["hostname=Wall.local", "hostname", "wall"],
  ["public_url=wall.example.com/", "public_url", "https://wall.example.com"],
  ["i2c_sda=22\ni2c_scl=21", "i2c_sda", 22],
  ['site_title="Hi" said the "chip"', "site_title", '"Hi" said the "chip"'],
  ['site_title="The "best" chip"', "site_title", 'The "best" chip'],
  ["site_title='Tom's 'best' wall'", "site_title", "Tom's 'best' wall"],
  [`site_title="It's me" said the "chip"`, "site_title", `"It's me" said the "chip"`],
  [`site_title="The kids' 'lab'"`, "site_title", "The kids' 'lab'"],
  ['contact="Room #5" # upstairs', "contact", "Room #5"],
  ["contact=example.com/me", "contact", "https://example.com/me"],
  ['"wifi_ssid=Home "', "wifi_ssid", "Home "],
  ["admin_pass=a #b", "admin_pass", "a #b"],
  ["mqtt_url=mqtt://me:50% off@broker # mine", "mqtt_url", "mqtt://me:50% off@broker"],
  ['mqtt_url="mqtt://me:a #1@broker"', "mqtt_url", "mqtt://me:a #1@broker"],
  ["admin_hosts=Wall.example.net, wall", "admin_hosts", "wall.example.net,wall"],
  ["admin_user=", "admin_user", "admin"],
])("%j is understood", (text, key, value) => {
  const { config, problems } = parse(text);
  expect([config[key], problems]).toEqual([value, []]);
});

test.each([
  ["wifi_ssid: home", "expected key=value"],
  ["wifi_sid=home", 'unknown setting "wifi_sid"'],
  [`wifi_ssid=${"x".repeat(33)}`, "wifi_ssid is longer than 32 bytes"],
  ['wifi_pass="hunter2"', "the quotes count as part of wifi_pass"],
  ['wifi_ssid="Home "', "to keep a space, quote the whole line"],
  ["wifi_ssid=Home  # checked", "the # and what follows count as part of wifi_ssid"],
  ["wifi_pass=hunter2\t# the new one", "the # and what follows count as part of wifi_pass"],
  ["device_key=hunter2 # from the dashboard", "the # and what follows count as part of device_key"],
  ["mqtt_url=mqtts://me:hunter2@broker", "no MQTT over TLS"],
  ["mqtt_url=mqtt://broker:70000", "must be like"],
  ["mqtt_url=mqtt://me:hunter2 #1@broker", "in quotes if it holds a space and a #"],
  ["worker_url=site.example.com", "worker_url needs worker_key too"],
  ["worker_url=https://site.example.com/page", "worker_url must be a host"],
  ["hostname=.local", "hostname must be up to 32 letters"],
  ["latitude=91", "latitude must be one number of degrees"],
  ["latitude=13.4° E", "latitude must be one number"],
  ["latitude=-13.4 S", "latitude must be one number"],
  ["latitude=52.52, 13.40", "latitude must be one number"],
  ["longitude=13.4", "longitude needs latitude too"],
  ["wifi_password=hunter2", "write wifi_pass"],
  ["Time Zone=UTC", "write timezone"],
  ["ssid=Home", "write wifi_ssid"],
  ["mqtt_url=none", "must be like"],
  ["admin_hosts=http://wall.example.net/", "without http://"],
  ["timezone=Mars/Olympus", "timezone is not a time zone: write a name"],
  ["sd_cs=7", "wired to the flash chip"],
  ["status_led=36", "input-only"],
  ["status_led=21", "pin 21 is also i2c_sda"],
])("%j is a mistake, named with its line", (text, message) => {
  const messages = parse(`# first\n\n${text}`).problems.map(describeProblem);
  expect(messages).toEqual([expect.stringContaining(message)]);
  expect(messages[0]).toMatch(/^config\.txt line 3: /);
  expect(messages[0]).not.toContain("hunter2");
});

test("what is typed into a field is what the file gives back", async () => {
  const typed = fc.string({ unit: fc.constantFrom(..."a \"'“”#="), minLength: 1, maxLength: 9 });
  const key = fc.constantFrom("site_title", "wifi_ssid", "contact");
  await fc.assert(
    fc.property(key, typed, (name, text) => {
      fc.pre(name === "wifi_ssid" || text === text.trim());
      // Nothing can quote a value that may end in a comment, and that holds a double quote too.
      fc.pre(name !== "contact" || !/".*#|#.*"/.test(text));
      const file = editConfig(Buffer.from(`${name} = old`), {
        [name]: fromField(text, SETTINGS[name].syntax),
      });
      expect(parseConfig(file).config[name]).toBe(text);
    }),
    { numRuns: 2000, seed: 1 },
  );
});

test("a legacy code page is not guessed at", () => {
  const { config, problems } = parseConfig(Buffer.from("# é\nwifi_ssid=Café", "latin1"));
  expect(config.wifi_ssid).toBe("");
  expect(problems).toEqual([{ line: 2, message: expect.stringContaining("save the file as UTF-8") }]);
});

test("rich text and an oversized file are each refused once", () => {
  expect(parse("{\\rtf1\\ansi\nwifi_ssid=x\\\n}").problems).toEqual([
    { line: 1, message: expect.stringContaining("plain text") },
  ]);
  expect(parse("#\n".repeat(7000)).problems).toEqual([
    { line: 1, message: expect.stringContaining("longer") },
  ]);
});

test.each([
  ["Site.example.com", { host: "site.example.com", port: 443, secure: true }],
  ["https://site.example.com:8443/", { host: "site.example.com", port: 8443, secure: true }],
  ["ws://127.0.0.1:8787/_ws", { host: "127.0.0.1", port: 8787, secure: false }],
  ["site.example.com:0", undefined],
  ["", undefined],
])("the Worker's address %j", (url, address) => {
  expect(parseWorkerAddress(url)).toEqual(address);
});

test("a line of erased flash is named, and the lines after it count", () => {
  const { config, problems } = parseConfig(
    Buffer.from(`a=${"\xff".repeat(12_000)}\nhostname=wall`, "latin1"),
  );
  expect([config.hostname, problems]).toEqual(["wall", [{ line: 1, message: "longer than 512 characters" }]]);
});

test("a long list of problems says that it is cut, and its warnings hide no mistake", () => {
  const { problems } = parse(`${"wifi_ssid=Home # checked\n".repeat(12)}led_pin=x\nsda_pin=x\n`);
  expect(problems.map(({ isWarning }) => isWarning)).toEqual([...Array(8).fill(true), undefined]);
  expect(describeProblem(problems[8])).toMatch(/13.*led_pin.*further problems are not listed/);
});
