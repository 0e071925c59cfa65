/** What one address may ask for in a minute, and the Worker's variable that sets each. */
export const RATE_LIMITS = {
  /** Posts, and answers that the chip works out for one visitor. */
  chip: { variable: "CHIP_REQUESTS_PER_MINUTE", byDefault: 60 },
  /** Requests of any kind. */
  edge: { variable: "EDGE_REQUESTS_PER_MINUTE", byDefault: 3000 },
} as const;

const MAX_RATE_LIMIT = 100_000;
export const RATE_LIMIT_RULE = "a whole number from 1 to 100000";

/** Undefined for a value that breaks the rule. */
export function parseRateLimit(value: unknown): number | undefined {
  const digits = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  return /^[1-9]\d*$/.test(digits) && Number(digits) <= MAX_RATE_LIMIT ? Number(digits) : undefined;
}
