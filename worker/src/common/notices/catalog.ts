import { HTTPException } from "hono/http-exception";
import { LinkError } from "../link-error.ts";
import { RateLimitError } from "../rate-limiter.ts";
import { DAY_MS } from "../time.ts";
import { type Notice, plainText, showNotice, wantsPage } from "./notice.ts";

export const LINK_NOTICES: Readonly<Record<LinkError["kind"], Notice>> = {
  offline: {
    status: 503,
    title: "The chip is offline",
    text: "This site is served by one small chip, which has lost its power or its Wi-Fi.",
    retryAfterMs: 10_000,
    tone: "away",
  },
  timeout: {
    status: 504,
    title: "The chip took too long",
    text: "It is linked, but it did not answer in time.",
    retryAfterMs: 5000,
    tone: "wait",
  },
  busy: {
    status: 503,
    title: "The chip is busy",
    text: "It serves a few visitors at a time, and the queue is full.",
    retryAfterMs: 5000,
    tone: "wait",
    holdMs: 5000,
  },
  broken: {
    status: 502,
    title: "The chip's answer was cut off",
    text: "It began to answer but could not finish.",
    retryAfterMs: 5000,
    tone: "wait",
    holdMs: 5000,
  },
};

export function rateLimitNotice(waitMs: number): Notice {
  const text = "One small chip serves this site, and your address has had its share for this minute.";
  return {
    status: 429,
    title: "Too many requests",
    text,
    retryAfterMs: waitMs,
    tone: "wait",
    holdMs: waitMs,
  };
}

/** Cloudflare's daily quotas start again at midnight UTC. */
function quotaNotice(now: number): Notice {
  const text = "This site has used up today's free allowance. It comes back at midnight UTC.";
  const retryAfterMs = DAY_MS - (now % DAY_MS);
  return { status: 503, title: "That's all for today", text, retryAfterMs, tone: "away", holdMs: 60_000 };
}

const RELAY_TROUBLE: Notice = {
  status: 503,
  title: "The relay is busy",
  text: "The relay between you and the chip is overloaded or restarting.",
  retryAfterMs: 5000,
  tone: "wait",
  holdMs: 5000,
};

/** The answer to whatever a route threw, in the Worker or in the relay. */
export function explainFailure(request: Request, error: Error, now: number): Response | Promise<Response> {
  if (error instanceof HTTPException) {
    const { status, message: text } = error;
    if (request.method !== "POST" || !wantsPage(request)) return plainText(status, text);
    return showNotice(request, { status, title: "That could not be sent", text, tone: "away" });
  }
  if (error instanceof RateLimitError) return showNotice(request, rateLimitNotice(error.waitMs));
  if (error instanceof LinkError) return showNotice(request, LINK_NOTICES[error.kind]);
  // The platform marks a spent quota only by its message: "Exceeded allowed … in Durable Objects free tier".
  if (/exceeded allowed|free tier/i.test(error.message)) return showNotice(request, quotaNotice(now));
  console.error("A request failed", error);
  return showNotice(request, RELAY_TROUBLE);
}
