import { parseJson } from "#shared/json";
import { encodeUtf8 } from "#shared/text";
import type { Store } from "../api.ts";
import { loadState, saveState } from "../base/card-format/state-file.ts";
import type { Core } from "../base/core.ts";
import type { MountListener } from "../base/storage/storage.ts";

const MAX_STORE_BYTES = 2048;

function toJson(name: string, state: unknown): string {
  const json = JSON.stringify(state);
  if (json === undefined || encodeUtf8(json).length > MAX_STORE_BYTES)
    throw new Error(`the store ${name} takes JSON of up to ${MAX_STORE_BYTES} bytes`);
  return json;
}

/** A value in a file of its own. In memory it is text, which takes one slot. */
export class AppStore<State> implements Store<State>, MountListener {
  readonly name: string;
  readonly #core: Core;
  readonly #initial: string;
  /** What the card holds, once that is known. */
  #json: string | undefined;

  constructor(core: Core, name: string, initial: State) {
    if (typeof name !== "string" || !/^[a-z\d_-]{1,32}$/.test(name))
      throw new Error("a store's name is up to 32 of a-z, 0-9, _ and -");
    this.name = name;
    this.#core = core;
    this.#initial = toJson(name, initial);
    core.storage.watch(this);
  }

  get(): State {
    if (this.#json === undefined) {
      // Were `initial` to stand in for a card that is out, the app would later save it over the real value.
      this.#core.storage.requireVolume();
      const saved = loadState<{ value: State }>(this.#core, this.#path, (state) => "value" in state);
      this.#json = saved ? JSON.stringify(saved.value) : this.#initial;
    }
    return JSON.parse(this.#json);
  }

  set(state: State): void {
    const json = toJson(this.name, state);
    // What is nested too deeply to be read back is refused now.
    const file = parseJson(`{"value":${json}}`) as object;
    this.#core.storage.requireVolume();
    if (json === this.#json) return;
    saveState(this.#core, this.#path, file);
    this.#json = json;
  }

  onMounted(): void {
    this.#json = undefined;
  }

  get #path(): string {
    return `/data/app/${this.name}.json`;
  }
}
