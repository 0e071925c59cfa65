import * as v from "valibot";
import type { SiteFacts } from "#shared/edge-services";
import { oneLine } from "../../common/one-line.ts";
import { Stored } from "../../common/stored.ts";
import { UNKNOWN_SITE } from "../../common/unknown-site.ts";
import type { LinkListener } from "../link/chip-link.ts";

const MAX_TEXT_CHARACTERS = 160;

const TextSchema = v.pipe(
  v.string(),
  v.transform((text) => oneLine(text, MAX_TEXT_CHARACTERS)),
);
const degreesSchema = (limit: number): v.GenericSchema<number | null> =>
  v.nullable(v.pipe(v.number(), v.minValue(-limit), v.maxValue(limit)));

const SiteSchema = v.object({
  title: TextSchema,
  url: TextSchema,
  adminUrl: TextSchema,
  location: TextSchema,
  latitude: degreesSchema(90),
  longitude: degreesSchema(180),
});

/** What the chip last said about its site, kept for when it is away. */
export class SiteProfile implements LinkListener {
  readonly #stored: Stored<SiteFacts>;
  #facts: SiteFacts | undefined;

  constructor(storage: DurableObjectStorage) {
    this.#stored = new Stored(storage, "site/1", SiteSchema);
  }

  get facts(): SiteFacts {
    this.#facts ??= this.#stored.read() ?? UNKNOWN_SITE;
    return this.#facts;
  }

  onLinkEvent(name: string, data: unknown): void {
    if (name !== "site") return;
    const facts = v.parse(SiteSchema, data);
    if (JSON.stringify(facts) !== JSON.stringify(this.facts)) this.#stored.write(facts);
    this.#facts = facts;
  }
}
