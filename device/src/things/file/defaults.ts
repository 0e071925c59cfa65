import type { Registry } from "../registry.ts";
import type { Thing } from "../thing.ts";
import { busAddress, Entry } from "./entry.ts";
import type { Kinds } from "./kind.ts";

/** Runs the sensors that need no entry. Each looks for its part wherever no declared thing is. */
export function applyDefaults(registry: Registry, kinds: Kinds): void {
  const taken = registry.declared.map(busAddress);
  const defaults: Thing[] = [];
  for (const [id, kind] of Object.entries(kinds)) {
    if (!kind.isDefault) continue;
    const search = kind.addresses?.filter((address) => !taken.includes(address));
    const source = JSON.stringify({ id, kind: id, search });
    const running = registry.defaults.find((thing) => thing.id === id);
    if (running?.source !== source) running?.close?.();
    defaults.push(running?.source === source ? running : new kind(new Entry(registry, source, [])));
  }
  registry.defaults = defaults;
}
