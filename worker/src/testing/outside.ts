import { env } from "cloudflare:workers";
import { afterEach, beforeEach, vi } from "vitest";
import { advance } from "./clock.ts";
import { runAlarm } from "./site.ts";

const SETTINGS = {
  SMTP2GO_KEY: "key",
  NOTIFY_EMAIL: "owner@example.com",
  NOTIFY_FROM: "site@example.com",
  NOTIFY_WEBHOOK: "https://webhook.example.com/secret-path",
  DEADMAN_HOURS: undefined,
};
const SERVICES = {
  "api.smtp2go.com": "mail",
  "api.open-meteo.com": "weather",
};
const CONDITIONS = {
  temperature_2m: -3.5,
  relative_humidity_2m: 80,
  weather_code: 73,
  wind_speed_10m: 10,
  surface_pressure: 990,
};
const GOOD_ANSWERS = {
  mail: () => Response.json({ data: { succeeded: 1, failed: 0, failures: [] } }),
  webhook: () => new Response(null, { status: 204 }),
  weather: () => Response.json({ current: CONDITIONS }),
};

/** Sets the Worker's variables. The relay reads them when it is next constructed. */
export const configure = (settings) => Object.assign(env, settings);

/** Stands in for SMTP2GO, the webhook and Open-Meteo in each test of a file. No fetch leaves the runtime. */
export function useOutside() {
  const outside = {
    /** Every request, by service. */
    calls: undefined,
    answers: undefined,
    mend: () => Object.assign(outside, { answers: { ...GOOD_ANSWERS } }),
    subjects: () => outside.calls.mail.map(({ body }) => body.subject),
  };
  beforeEach(() => {
    configure(SETTINGS);
    outside.calls = { mail: [], webhook: [], weather: [] };
    outside.mend();
    vi.spyOn(console, "warn").mockImplementation(() => {});
    vi.spyOn(globalThis, "fetch").mockImplementation(async (url, { headers, body, signal }) => {
      const service = SERVICES[new URL(url).hostname] ?? "webhook";
      const isJson = headers?.["content-type"] === "application/json";
      outside.calls[service].push({ url, headers, body: isJson ? JSON.parse(body) : body });
      return outside.answers[service](signal);
    });
  });
  afterEach(() => {
    vi.restoreAllMocks();
    for (const name of Object.keys(SETTINGS)) delete env[name];
  });
  return outside;
}

/** Moves the clock and runs what is due, then what that made due. A chip that is given keeps its link alive. */
export async function pass(ms, chip?) {
  advance(ms);
  await chip?.sync();
  await runAlarm();
  await runAlarm();
  await chip?.sync();
}

export const SITE = {
  title: "Shed",
  url: "https://shed.example.com",
  adminUrl: "http://shed.local/admin",
  location: "Oslo",
  latitude: null,
  longitude: null,
};

export async function introduce(chip, facts = {}) {
  chip.emit("site", { ...SITE, ...facts });
  await chip.sync();
  return chip;
}

/** Calls one of the relay's services as the chip does, and gives the status. */
export async function callService(chip, method, path, json?) {
  const call = chip.call(method, path);
  if (json !== undefined) await call.write(JSON.stringify(json));
  call.end();
  call.grant(2048);
  await chip.until(() => call.hasEnded);
  return call.head.status;
}

export const lastEvent = (chip, name) => chip.events.findLast((event) => event.name === name)?.data;
