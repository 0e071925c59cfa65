import type { Config } from "../../device/common/config/keys.ts";
import { loadSite } from "../../device/host/build/site.ts";
import type { CardFiles } from "../../device/host/card/site-plan.ts";
import { note } from "../core/output.ts";
import { keepAppPrivate } from "./app.ts";
import { addCompanions } from "./hosting/companions.ts";
import { compileRules } from "./hosting/compile-rules.ts";
import { warnOfHiddenPaths } from "./hosting/hidden-paths.ts";
import { leaveOutServerCode } from "./hosting/server-code.ts";
import { addMarkdownPages } from "./markdown-pages.ts";
import { readOwnFiles } from "./own-files.ts";
import { preparePictures } from "./pictures.ts";
import type { SiteDraft, SiteStep } from "./site-draft.ts";
import type { SiteFolder } from "./site-folder.ts";

/** In order: each sees what those before it made. */
const STEPS: readonly SiteStep[] = [
  keepAppPrivate,
  leaveOutServerCode,
  // Steps that change the owner's files.
  preparePictures,
  // Steps that add files.
  addMarkdownPages,
  // Steps that check and pack the result.
  warnOfHiddenPaths,
  compileRules,
  addCompanions,
];

export interface PreparedSite {
  readonly own: CardFiles;
  readonly standard: CardFiles;
}

/** What `card`, `push` and `dev` put on a card. */
export async function prepareSite(folder: SiteFolder, config: Config, warn = note): Promise<PreparedSite> {
  const own = new Map(readOwnFiles(folder, config));
  const draft: SiteDraft = { folder, config, own, standard: new Map(await loadSite()), warn };
  for (const step of STEPS) await step(draft);
  return draft;
}
