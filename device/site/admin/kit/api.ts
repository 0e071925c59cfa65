import { isScriptMissing } from "../../common/api.ts";

/** Deleting a large folder can take the chip this long. */
const ANSWER_TIMEOUT_MS = 120_000;
const QUICK_TIMEOUT_MS = 15_000;
export const UNREACHABLE = "The chip does not answer. Check its power and its Wi-Fi.";
const CUT_OFF = "The chip's answer was cut off. Try again.";

export type Parameters = Readonly<Record<string, string>>;

/** The chip said no. The message is its own sentence. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message || "The chip refused that. Reload the page, and try again.");
    this.status = status;
  }
}

export function withQuery(path: string, parameters: Parameters): string {
  return `${path}?${new URLSearchParams(parameters)}`;
}

/** The browser's own words for this are "Failed to fetch" or "Unexpected end of JSON input". */
function whole<Body>(reading: Promise<Body>): Promise<Body> {
  return reading.catch(() => Promise.reject(new Error(CUT_OFF)));
}

/** The timeout is for the answer's start: a large file may take as long as it needs. */
async function send(path: string, options: RequestInit, timeoutMs: number): Promise<Response> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), timeoutMs);
  // From the origin, since `fetch` refuses a page address that has the password in it.
  const response = await fetch(location.origin + path, { ...options, signal: deadline.signal })
    .catch(() => Promise.reject(new Error(UNREACHABLE)))
    .finally(() => clearTimeout(timer));
  if (!response.ok) throw new Refusal(response.status, await whole(response.text()));
  return response;
}

export function get(path: string): Promise<Response> {
  return send(path, {}, QUICK_TIMEOUT_MS);
}

export async function getText(path: string): Promise<string> {
  return whole((await get(path)).text());
}

export async function getJson<Body>(path: string): Promise<Body> {
  return whole((await get(path)).json());
}

/** Posts a form, and gives the answer's text. */
export async function post(path: string, form: Parameters = {}): Promise<string> {
  const response = await send(path, { method: "POST", body: new URLSearchParams(form) }, ANSWER_TIMEOUT_MS);
  return whole(response.text());
}

/** Posts a file as the raw body. `fetch` cannot tell how far it has got. */
export function upload(
  path: string,
  content: Blob,
  signal: AbortSignal,
  onProgress: (sentBytes: number) => void,
): Promise<string> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    const abort = (): void => request.abort();
    signal.addEventListener("abort", abort);
    request.open("POST", location.origin + path);
    request.setRequestHeader("content-type", "application/octet-stream");
    request.upload.onprogress = ({ loaded }) => onProgress(loaded);
    request.onloadend = () => {
      signal.removeEventListener("abort", abort);
      const { status, responseText } = request;
      if (status === 0) reject(new Error("The upload was cut off. Try again."));
      else if (status < 300) resolve(responseText);
      else reject(new Refusal(status, responseText));
    };
    request.send(content);
  });
}

export function messageOf(error: unknown): string {
  if (isScriptMissing(error)) return "A part of this page did not load. Reload it.";
  return error instanceof Error ? error.message : String(error);
}
