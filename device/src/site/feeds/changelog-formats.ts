import { siteUrl } from "../../../common/config/site-url.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import { type ChangeFormat, type ChangelogCore, changePieces } from "./changelog.ts";
import { CHANNEL_END, channelStart, descriptionText, ITEM_END, itemStart } from "./rss.ts";

const AS_JSON: ChangeFormat = Object.freeze<ChangeFormat>({
  open: (_core, heading, isFirst) => `${isFirst ? "" : ","}${JSON.stringify(heading).slice(0, -1)},"text":"`,
  text: (piece) => JSON.stringify(piece).slice(1, -1),
  close: '"}',
});

const AS_RSS: ChangeFormat = Object.freeze<ChangeFormat>({
  open({ config, time }, { date, title }) {
    // Local noon falls on the same date for most readers elsewhere.
    const noonUtcMs = Date.parse(`${date}T12:00:00Z`);
    const unixMs = noonUtcMs - time.zone.offsetSecondsAt(noonUtcMs) * 1000;
    const guid = `change-${date}-${fingerprint(title).toString(36)}`;
    return itemStart(title, `${siteUrl(config)}/#changelog`, guid, unixMs);
  },
  text: descriptionText,
  close: ITEM_END,
});

export function* changelogJson(core: ChangelogCore): Generator<string, void> {
  yield "[";
  yield* changePieces(core, AS_JSON);
  yield "]";
}

export function* changelogFeed(core: ChangelogCore): Generator<string, void> {
  yield channelStart(core.config, "changelog", "/", "/changelog.rss");
  yield* changePieces(core, AS_RSS);
  yield CHANNEL_END;
}
