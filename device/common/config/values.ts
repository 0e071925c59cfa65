import { encodeUtf8 } from "#shared/text";
import type { BoardSpec } from "../boards.ts";
import { describeError } from "../errors.ts";
import { parseTimeZone } from "../time/time-zone.ts";
import { parseBrokerUrl } from "./broker-url.ts";
import { pinProblem } from "./pins.ts";
import { parseWorkerAddress } from "./worker-address.ts";

export function limited(text: string, maxBytes: number): string {
  if (encodeUtf8(text).length > maxBytes) throw new Error(`is longer than ${maxBytes} bytes`);
  return text;
}

export function matching(text: string, pattern: RegExp, expectation: string): string {
  if (!pattern.test(text)) throw new Error(`must be ${expectation}`);
  return text;
}

/** `52.52`, or as maps show it: `52.52° N` or `52°31'12"N`. `sides` is the positive letter, then the negative. */
export function degrees(text: string, limit: number, sides: string): number {
  const [, sign, whole, minutes = 0, seconds = 0, side = ""] =
    /^([+\u2212-]?)([\d.]{1,40})(?:° ?(?:([\d.]{1,9})['′’] ?(?:([\d.]{1,9})["″”])?)?)? ?([A-Z]?)$/.exec(
      text.toUpperCase().replace(",", "."),
    ) ?? [];
  const size = Number(whole) + Number(minutes) / 60 + Number(seconds) / 3600;
  if (!(size <= limit) || !sides.includes(side) || (sign && side))
    throw new Error(`must be one number of degrees from -${limit} to ${limit}, such as 52.52`);
  return (sign && sign !== "+") || side === sides[1] ? -size : size;
}

export function pin(text: string, board: BoardSpec, direction: "input" | "output" = "output"): number {
  const digits = /^(?:gpio|io|d)?\s{0,9}(\d{1,3})$/i.exec(text)?.[1];
  if (!digits) throw new Error("must be a GPIO number");
  const problem = pinProblem(Number(digits), direction, board);
  if (problem) throw new Error(`cannot be used: ${problem}`);
  return Number(digits);
}

export function pinOrNone(text: string, board: BoardSpec): number | null {
  return /^(none|off|-1)$/i.test(text) ? null : pin(text, board);
}

export function timeZone(text: string): string {
  try {
    parseTimeZone(text);
  } catch (error) {
    throw new Error(`is ${describeError(error)}`);
  }
  return text;
}

export function hostLabel(text: string): string {
  const label = text.toLowerCase().replace(/\.local$/, "");
  return matching(label, /^[a-z0-9]([a-z0-9-]{0,30}[a-z0-9])?$/, "up to 32 letters, digits and hyphens");
}

export function hostList(text: string): string {
  const names = text.replace(/[\s,;]+/g, ",");
  return matching(names, /^[a-z0-9.,-]+$/i, "a list of host names, each without http://, a port or a /");
}

export function workerUrl(text: string): string {
  if (!parseWorkerAddress(text)) throw new Error("must be a host, such as site.example.com");
  return text;
}

export function origin(text: string): string {
  return matching(
    (text.includes("://") ? text : `https://${text}`).replace(/\/$/, ""),
    /^https?:\/\/[a-z0-9.-]+(:\d+)?$/i,
    "an address in ASCII without a path, such as https://site.example.com",
  );
}

export function brokerUrl(text: string): string {
  if (parseBrokerUrl(text)) return text;
  if (/^(mqtts|ssl|wss?):/i.test(text))
    throw new Error("must start with mqtt://; the chip has no MQTT over TLS or WebSockets");
  throw new Error("must be like mqtt://user:password@host:1883, and in quotes if it holds a space and a #");
}
