import { type Request, Response } from "miniflare";
import * as v from "valibot";
import type { Conditions } from "../board/conditions.ts";
import type { Mail } from "./mail.ts";

const KEPT_MESSAGES = 500;

const MailRequest = v.object({
  sender: v.string(),
  to: v.pipe(v.array(v.string()), v.minLength(1)),
  subject: v.string(),
  text_body: v.string(),
});

/** One fair afternoon, in Open-Meteo's default units. */
const WEATHER: Readonly<Record<string, number>> = {
  temperature_2m: 14.2,
  apparent_temperature: 13.1,
  relative_humidity_2m: 62,
  weather_code: 2,
  wind_speed_10m: 11.5,
  surface_pressure: 1008.4,
  pressure_msl: 1014.6,
  is_day: 1,
};
const KMH_IN: Readonly<Record<string, number>> = { mph: 0.621371, ms: 1 / 3.6, kn: 0.539957 };

function keep<T>(list: T[], item: T): void {
  if (list.push(item) > KEPT_MESSAGES) list.shift();
}

function inUnits(name: string, value: number, query: URLSearchParams): number {
  const isFahrenheit = name.includes("temperature") && query.get("temperature_unit") === "fahrenheit";
  const factor = name === "wind_speed_10m" ? (KMH_IN[query.get("wind_speed_unit") ?? ""] ?? 1) : 1;
  return Math.round((isFahrenheit ? value * 1.8 + 32 : value * factor) * 10) / 10;
}

/** Answers everything that the Worker fetches, so that nothing leaves this computer. */
export class StandIns {
  readonly mails: Mail[] = [];
  /** The bodies posted to the Worker's `NOTIFY_WEBHOOK`. */
  readonly webhooks: unknown[] = [];
  readonly #conditions: Conditions;
  readonly #webhookCall: string | undefined;

  constructor(conditions: Conditions, webhookUrl: string | undefined) {
    this.#conditions = conditions;
    const url = URL.parse(webhookUrl ?? "");
    this.#webhookCall = url ? `POST ${url.origin}${url.pathname}` : undefined;
  }

  async answer(request: Request): Promise<Response> {
    const url = new URL(request.url);
    const call = `${request.method} ${url.origin}${url.pathname}`;
    if (call === "POST https://api.smtp2go.com/v3/email/send") return this.#sendMail(request);
    if (call === "GET https://api.open-meteo.com/v1/forecast") return this.#tellWeather(url.searchParams);
    if (call === this.#webhookCall) return this.#takeWebhook(request);
    return new Response(`The simulator has no stand-in for ${call}`, { status: 502 });
  }

  async #sendMail(request: Request): Promise<Response> {
    const refuse = (status: number, error: string): Response =>
      Response.json({ data: { error } }, { status });
    if (this.#conditions.mailFails) return refuse(500, "The workbench has made mail fail");
    if (!request.headers.get("x-smtp2go-api-key")) return refuse(401, "No API key");
    const mail = v.safeParse(MailRequest, await request.json().catch(() => undefined));
    if (!mail.success) return refuse(400, v.summarize(mail.issues));
    const { to, subject, text_body: text } = mail.output;
    keep(this.mails, { to: to.join(", "), subject, text });
    return Response.json({ data: { succeeded: to.length, failed: 0, failures: [] } });
  }

  #tellWeather(query: URLSearchParams): Response {
    const refuse = (status: number, reason: string): Response =>
      Response.json({ error: true, reason }, { status });
    if (this.#conditions.weatherFails) return refuse(500, "The workbench has made weather fail");
    const [latitude, longitude] = ["latitude", "longitude"].map((name) => Number(query.get(name) || NaN));
    if (!Number.isFinite(latitude) || !Number.isFinite(longitude)) return refuse(400, "No place given");
    const current: Record<string, number | string> = { time: new Date().toISOString().slice(0, 16) };
    for (const name of query.get("current")?.split(",") ?? []) {
      const value = WEATHER[name];
      if (value === undefined) return refuse(400, `The stand-in does not know ${name}`);
      current[name] = inUnits(name, value, query);
    }
    return Response.json({ latitude, longitude, current });
  }

  async #takeWebhook(request: Request): Promise<Response> {
    if (this.#conditions.webhookFails) return new Response(null, { status: 500 });
    const isText = request.headers.get("content-type")?.startsWith("text/plain");
    const body = await (isText ? request.text() : request.json().catch(() => undefined));
    if (body === undefined) return new Response("Not JSON", { status: 400 });
    keep(this.webhooks, body);
    return new Response(null, { status: 204 });
  }
}
