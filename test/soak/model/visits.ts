import assert from "node:assert/strict";
import { decodeFrames, decodeJsonPayload, FrameType } from "../../../shared/src/frames.ts";
import type { ViewBatch } from "../../../shared/src/messages.ts";
import { BROWSER_AGENT } from "../../support/agent.ts";
import type { Watcher, World } from "../world.ts";

/** What a power cut may cost, and what a restart of the relay may. */
const CHIP_SAVES_AFTER_MS = 60_000;
const RELAY_SAVES_AFTER_MS = 2000;
/** A card that is back has been noticed, and the waiting visits saved, within this. */
const CARD_SETTLES_IN_MS = 80_000;
const NO_VISITS: readonly Record<string, string>[] = [
  { "user-agent": "Mastodon/4.3.0 (http.rb/5.2.0; +https://social.example/)" },
  { "user-agent": BROWSER_AGENT, "sec-purpose": "prefetch" },
  { "user-agent": BROWSER_AGENT, referer: "http://localhost/about" },
  { "user-agent": "Uptime-Kuma/1.23.16" },
];

function visitsIn(message: Uint8Array): number {
  let count = 0;
  for (const { type, payload } of decodeFrames(message)) {
    if (type !== FrameType.request && type !== FrameType.event) continue;
    const { url, uncounted, name, data } = decodeJsonPayload(payload);
    if (url === "/" && !uncounted) count++;
    if (name === "views") for (const [, visits] of (data as ViewBatch).visits) count += visits;
  }
  return count;
}

/** Every page that a person got on arriving counts once, but for those that a cut may cost. No other does. */
export class VisitModel implements Watcher {
  served = 0;
  lost = 0;
  atRisk = 0;
  readonly #world: World;
  /** The chip's count lies between these. Each check draws them together again. */
  #least = 0;
  #most = 0;
  #expected = 0;
  #servedAtMs: number[] = [];
  #reachedChipAtMs: number[] = [];
  #turn = 0;
  #cardFailedAtMs = 0;
  #cardSettlesAtMs = 0;

  constructor(world: World) {
    this.#world = world;
    world.watchers.add(this);
  }

  async visit(): Promise<void> {
    const turn = this.#turn++;
    const path = turn % 3 ? "/" : "/about";
    const ask = (reader: Record<string, string>) => this.#world.visit(path, undefined, undefined, reader);
    if (turn % 4 === 0) await ask(NO_VISITS[(turn / 4) % NO_VISITS.length] ?? {});
    const { status } = await ask({
      "user-agent": BROWSER_AGENT,
      referer: `https://site-${turn % 7}.example/`,
    });
    // The chip may have counted one whose answer was lost.
    this.#most++;
    if (status !== 200) return;
    this.served++;
    this.#least++;
    this.#expected++;
    this.#servedAtMs.push(this.#world.timeline.nowMs);
  }

  onMessage(message: Uint8Array, isForChip: boolean): void {
    if (!isForChip) return;
    for (let left = visitsIn(message); left > 0; left--)
      this.#reachedChipAtMs.push(this.#world.timeline.nowMs);
  }

  /** Visits wait in memory while the card is out or full. */
  onCardChanged(): void {
    const { timeline, slot } = this.#world;
    if (timeline.nowMs > this.#cardSettlesAtMs) this.#cardFailedAtMs = timeline.nowMs;
    this.#cardSettlesAtMs = slot.takesWrites ? timeline.nowMs + CARD_SETTLES_IN_MS : Infinity;
  }

  onBootEnded(isPowerCut: boolean): void {
    const { nowMs } = this.#world.timeline;
    const isCardFailing = nowMs <= this.#cardSettlesAtMs;
    const sinceMs = (isCardFailing ? this.#cardFailedAtMs : nowMs) - CHIP_SAVES_AFTER_MS;
    if (isPowerCut || isCardFailing) this.#excuse(this.#reachedChipAtMs, sinceMs);
    this.#reachedChipAtMs = [];
  }

  onRelayRestarted(): void {
    this.#excuse(this.#servedAtMs, this.#world.timeline.nowMs - RELAY_SAVES_AFTER_MS);
  }

  /** Returns the chip's count. */
  async check(): Promise<number> {
    const { visitors } = await this.#world.read<{ visitors: number }>("/stats");
    assert(
      visitors >= this.#least,
      `Visits were lost: the count is ${visitors}, and should be ${this.#least} or more.`,
    );
    assert(
      visitors <= this.#most,
      `Visits were doubled: the count is ${visitors}, and should be ${this.#most} or less.`,
    );
    const byCountry = Object.values(await this.#world.read<Record<string, number>>("/countries"));
    assert.equal(
      byCountry.reduce((sum, count) => sum + count, 0),
      visitors,
      "The countries do not add up to the visits.",
    );
    this.lost += Math.max(0, this.#expected - visitors);
    this.#least = this.#most = this.#expected = visitors;
    this.#servedAtMs = [];
    this.#reachedChipAtMs = [];
    return visitors;
  }

  #excuse(timesMs: readonly number[], sinceMs: number): void {
    const count = timesMs.filter((atMs) => atMs >= sinceMs).length;
    this.#least -= count;
    this.atRisk += count;
  }
}
