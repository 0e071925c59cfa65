import type { Config } from "../../device/common/config/keys.ts";
import type { SiteFolder } from "./site-folder.ts";

/** A site on its way to a card. Both maps hold contents by paths on the card, such as `/www/index.html`. */
export interface SiteDraft {
  readonly folder: SiteFolder;
  readonly config: Config;
  /** The folder's files, which replace what the card has. */
  readonly own: Map<string, Uint8Array>;
  /** The standard pages, which give way to the owner's. One that is changed needs its `.gz` changed or deleted. */
  readonly standard: Map<string, Uint8Array>;
  /** Tells the owner of something that does not stop the command. To stop it, throw a `Failure`. */
  warn(message: string): void;
}

/** Changes, adds or deletes files of the draft, and never those in the folder. Same input, same bytes. */
export type SiteStep = (draft: SiteDraft) => void | Promise<void>;

/** The owner's public files, by their paths in a URL. */
export function publicPaths({ own }: SiteDraft): string[] {
  return [...own.keys()].filter((path) => path.startsWith("/www/")).map((path) => path.slice("/www".length));
}
