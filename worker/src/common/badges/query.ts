import { oneLine } from "../one-line.ts";

export const BADGE_PATHS = ["/status.svg", "/status-wide.svg", "/status.json"];
export const MAX_LABEL_CHARACTERS = 64;
const MAX_METRIC_CHARACTERS = 64;
/** Other names for the same metrics. */
const METRIC_ALIASES = new Map([
  ["temp", "temperature"],
  ["visitors", "visits"],
]);
const STYLES = ["flat", "flat-square", "plastic", "for-the-badge", "social"] as const;

/** The parameters that a badge uses, tidied. Two URLs with the same query get the same badge. */
export interface BadgeQuery {
  readonly path: string;
  readonly metric: string;
  /** Undefined for the badge's own label. It may be empty. */
  readonly label: string | undefined;
  readonly style: (typeof STYLES)[number];
  readonly unit: "C" | "F";
}

/** A badge is never refused, so what is not understood gives the default. */
export function readBadgeQuery({ pathname: path, searchParams }: URL): BadgeQuery {
  const isCard = path === "/status-wide.svg";
  const name = (!isCard && oneLine(searchParams.get("metric") ?? "", MAX_METRIC_CHARACTERS)) || "uptime";
  const metric = METRIC_ALIASES.get(name) ?? name;
  const label = searchParams.get("label");
  const isCelsius =
    (isCard || metric.startsWith("temperature")) && /^°?c(elsius)?$/i.test(searchParams.get("unit") ?? "");
  return {
    path,
    metric,
    label: label === null ? undefined : oneLine(label, MAX_LABEL_CHARACTERS),
    style: STYLES.find((style) => !isCard && style === searchParams.get("style")) ?? "flat",
    unit: isCelsius ? "C" : "F",
  };
}

/** One spelling for each query. */
export function badgeUrl(origin: string, { path, metric, label, style, unit }: BadgeQuery): string {
  return `${origin}${path}?${new URLSearchParams({ metric, style, unit, ...(label !== undefined && { label }) })}`;
}
