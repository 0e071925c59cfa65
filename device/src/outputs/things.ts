import type { ThingState } from "#shared/stats";
import { encodeUtf8 } from "#shared/text";
import type { ReadableVolume } from "../board.ts";
import { KINDS } from "../drivers/kinds.ts";
import type { Pieces } from "../net/http/bodies.ts";
import type { Request, Response } from "../net/http/message.ts";
import type { Templates } from "../site/files/www.ts";
import { findFeed } from "../things/built-ins.ts";
import { applyDefaults } from "../things/file/defaults.ts";
import { ThingsFile } from "../things/file/things-file.ts";
import { Registry } from "../things/registry.ts";
import { furtherStates, stateOf } from "../things/state.ts";
import type { Declaration, ThingsCore } from "../things/thing.ts";
import { MqttBridge } from "./home-assistant/bridge.ts";
import { fillName } from "./templates/names.ts";
import { renderTemplate } from "./templates/render.ts";

/** What the stats event has left for things, of the link's 4 KB. */
const MAX_STATS_BYTES = 2800;

/** The admin's checks. Each returns the refusal, if there is one. */
export interface Guard {
  check(request: Request): Response | undefined;
  checkPlace(request: Request): Response | undefined;
}

/** The feature's entry point. Build it before the card is mounted. */
export class Things implements Templates {
  readonly registry: Registry;
  readonly file: ThingsFile;
  readonly mqtt: MqttBridge | undefined;
  readonly guard: Guard;

  constructor(core: ThingsCore, visitors: Registry["visitors"], guard: Guard) {
    this.registry = new Registry(core, visitors);
    applyDefaults(this.registry, KINDS);
    this.file = new ThingsFile(this.registry, KINDS);
    this.mqtt = core.config.mqtt_url ? new MqttBridge(this.registry, this.file) : undefined;
    this.guard = guard;
  }

  /** Whether private things may be shown: never through the relay, a proxy, or another site's page. */
  isLocal(request: Request): boolean {
    return request.via === "lan" && !this.guard.checkPlace(request);
  }

  render(volume: ReadableVolume, path: string, request: Request): Pieces {
    const isLocal = this.isLocal(request);
    return renderTemplate(volume, path, (name) => fillName(this.registry, isLocal, name));
  }

  get publicCount(): number {
    return this.registry.declared.filter((thing) => thing.isPublic).length;
  }

  /** The kinds of the failing sensors behind the built-in readings. An id could be a private one. */
  degradedKinds(): string[] {
    return this.registry
      .airSensors()
      .filter((sensor) => sensor.isDegraded)
      .map((sensor) => sensor.declaration.kind);
  }

  /** The kind that feeds each built-in reading that has a `source`. */
  sourceKinds(): Record<string, string> | undefined {
    if (this.registry.builtInEntries.length === 0) return undefined;
    let kinds: Record<string, string> | undefined;
    for (const entry of this.registry.builtInEntries) {
      const { id, source }: Declaration = JSON.parse(entry);
      const kind = source && findFeed(this.registry, source)?.[0].declaration.kind;
      if (kind) kinds = { ...kinds, [id]: kind };
    }
    return kinds;
  }

  /** The declared public things and their further channels, as many as fit in the stats. */
  publicStates(): ThingState[] {
    const states: ThingState[] = [];
    let bytes = 0;
    if (this.registry.declared.length === 0) return states;
    for (const state of this.#eachPublicState()) {
      bytes += encodeUtf8(JSON.stringify(state)).length + 1;
      if (bytes > MAX_STATS_BYTES) break;
      states.push(state);
    }
    return states;
  }

  *#eachPublicState(): Generator<ThingState, void> {
    const things = this.registry.declared.filter((thing) => thing.isPublic);
    for (const thing of things) yield stateOf(thing);
    for (const thing of things) yield* furtherStates(thing);
  }
}
