/** The outcome of a call to an outside service. `json` is undefined if the body is something else. */
export interface OutsideReply {
  readonly ok: boolean;
  readonly status: number;
  readonly json: unknown;
}

/** Rejects with an error that names the service but not its URL, which for a webhook is a secret. */
export async function fetchInTime(
  service: string,
  url: string,
  timeoutMs: number,
  init: RequestInit = {},
): Promise<OutsideReply> {
  // `AbortSignal.timeout` cannot be cancelled, and would keep the object from hibernating until it fired.
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), timeoutMs);
  try {
    const response = await fetch(url, { ...init, signal: controller.signal });
    return { ok: response.ok, status: response.status, json: await response.json().catch(() => undefined) };
  } catch {
    throw new Error(
      `${service} ${controller.signal.aborted ? "did not answer in time" : "could not be reached"}`,
    );
  } finally {
    clearTimeout(timer);
  }
}
