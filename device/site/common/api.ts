import { outages } from "./outages.ts";

const REQUEST_TIMEOUT_MS = 20_000;

/** The site answered, but not with what was asked for. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number) {
    super(`The site answered ${status}.`);
    this.status = status;
  }
}

/** `fetch` that gives up in time. */
export function send(url: string, options: RequestInit = {}): Promise<Response> {
  return fetch(url, { signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS), ...options });
}

export async function get(url: string): Promise<Response> {
  const response = await send(url, { cache: outages.ended > 0 ? "no-cache" : "default" });
  if (!response.ok) throw new Refusal(response.status);
  return response;
}

export async function getText(url: string): Promise<string> {
  return (await get(url)).text();
}

export async function getJson<Body>(url: string): Promise<Body> {
  return (await get(url)).json();
}

/** Why a request failed, in words for a visitor. */
export function explain(error: unknown): string {
  if (!(error instanceof Refusal)) return "The site could not be reached.";
  if (error.status === 429) return "That was a lot to ask of a small chip. Give it a minute.";
  return "The chip cannot answer just now.";
}

/** An `import()` failed. A browser may remember that until the page is loaded again. */
export function isScriptMissing(error: unknown): boolean {
  return error instanceof TypeError && /imported module|module script/.test(error.message);
}
