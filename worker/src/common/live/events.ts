import type { LinkState, ServedStats } from "#shared/stats";

/** All that a new viewer is told. */
export interface SiteState {
  readonly stats: LatestStats | undefined;
  readonly online: boolean;
}

export function event(name: string, data: unknown): string {
  return `event: ${name}\ndata: ${JSON.stringify(data)}\n\n`;
}

export function linkEvent(online: boolean): string {
  return event("link", { online } satisfies LinkState);
}

/** With no stats, a comment: only writing reveals who has left. */
export function statsEvent(stats: LatestStats | undefined): string {
  return stats ? event("stats", stats) : ":\n\n";
}

export function greeting({ stats, online }: SiteState): string {
  return statsEvent(stats) + linkEvent(online);
}

/** The chip's own keys pass through unread, so that newer firmware can add some. */
export type LatestStats = Readonly<Record<string, unknown>> & Pick<ServedStats, "online" | "age_ms">;
