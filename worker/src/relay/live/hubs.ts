import type { Env, HubObject } from "../../common/env.ts";
import type { SiteState } from "../../common/live/events.ts";

interface Enlisted {
  /** Calls on one stub arrive in order. */
  readonly stub: DurableObjectStub<HubObject>;
  viewers: number;
}

/** The relay's list of the hubs that have viewers. It is in memory only, as a hub that hears nothing enlists again. */
export class Hubs {
  readonly #namespace: Env["HUB"];
  readonly #enlisted = new Map<string, Enlisted>();

  constructor(namespace: Env["HUB"]) {
    this.#namespace = namespace;
  }

  /** As of the last events that each was sent. */
  get viewerCount(): number {
    let count = 0;
    for (const { viewers } of this.#enlisted.values()) count += viewers;
    return count;
  }

  enlist(id: string, greet: () => [events: string, siteState: SiteState]): void {
    const hub = { stub: this.#namespace.get(this.#namespace.idFromString(id)), viewers: 1 };
    this.#enlisted.set(id, hub);
    void this.#send(id, hub, ...greet());
  }

  publish(events: string, siteState: () => SiteState): void {
    if (this.#enlisted.size === 0) return;
    const latest = siteState();
    for (const [id, hub] of this.#enlisted) void this.#send(id, hub, events, latest);
  }

  async #send(id: string, hub: Enlisted, events: string, siteState: SiteState): Promise<void> {
    hub.viewers = await hub.stub.publish(events, siteState).catch(() => 0);
    if (hub.viewers === 0 && this.#enlisted.get(id) === hub) this.#enlisted.delete(id);
  }
}
