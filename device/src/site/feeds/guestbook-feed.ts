import { UNKNOWN_COUNTRY } from "#shared/messages";
import type { Config } from "../../../common/config/keys.ts";
import { siteUrl } from "../../../common/config/site-url.ts";
import { cleanText } from "../../base/clean-text.ts";
import { stampToUnixMs } from "../../base/time/calendar.ts";
import { APPROVED, type Entry } from "../guestbook/entry.ts";
import type { EntryStore } from "../guestbook/store/entry-store.ts";
import { entriesBackward } from "../guestbook/store/segments.ts";
import { CHANNEL_END, channelStart, descriptionText, ITEM_END, itemStart } from "./rss.ts";

const MAX_ITEMS = 20;

function entryStart(config: Config, { id, name, country, time }: Entry): string {
  const title = cleanText(country === UNKNOWN_COUNTRY ? name : `${name} (${country})`);
  const unixMs = time === "unknown" ? Number.NaN : stampToUnixMs(time);
  return itemStart(title, `${siteUrl(config)}/guestbook#${id}`, `gb-${id}`, unixMs);
}

/** The first entries of the newest approved threads. */
export function* guestbookFeed(config: Config, store: EntryStore): Generator<string, void> {
  yield channelStart(config, "guestbook", "/guestbook", "/guestbook.rss");
  let left = MAX_ITEMS;
  for (const { listed, segment } of store.summaries()) {
    yield "";
    if (listed === 0) continue;
    for (const entry of entriesBackward(store.volume, segment)) {
      yield "";
      if (entry?.status !== APPROVED || entry.depth > 0) continue;
      yield entryStart(config, entry);
      yield descriptionText(cleanText(entry.message)) + ITEM_END;
      if (--left === 0) break;
    }
    if (left === 0) break;
  }
  yield CHANNEL_END;
}
