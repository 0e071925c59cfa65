export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** The two largest units, such as `1d 2h`, `3m 4s` or `4s`. */
export function formatDuration(ms: number): string {
  const count = (unitMs: number, nextMs: number): number => Math.floor((ms % nextMs) / unitMs);
  if (ms >= DAY_MS) return `${Math.floor(ms / DAY_MS)}d ${count(HOUR_MS, DAY_MS)}h`;
  if (ms >= HOUR_MS) return `${count(HOUR_MS, DAY_MS)}h ${count(MINUTE_MS, HOUR_MS)}m`;
  const seconds = `${count(1000, MINUTE_MS)}s`;
  return ms >= MINUTE_MS ? `${count(MINUTE_MS, HOUR_MS)}m ${seconds}` : seconds;
}

/** Such as `2026-04-20 15:05 UTC`. */
export function formatMoment(unixMs: number): string {
  return `${new Date(unixMs).toISOString().slice(0, 16).replace("T", " ")} UTC`;
}
