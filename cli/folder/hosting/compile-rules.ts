import { HASHED_FOLDERS } from "#shared/hashed-folders";
import { siteUrl } from "../../../device/common/config/site-url.ts";
import { RULES_PATH, RuleKind, SPLAT } from "../../../device/common/site-rules.ts";
import { Failure } from "../../core/errors.ts";
import { publicPaths, type SiteDraft } from "../site-draft.ts";
import { findHashedPaths } from "./hashed-names.ts";
import { readHeaders } from "./headers.ts";
import { isRouted } from "./hidden-paths.ts";
import { readRedirects } from "./redirects.ts";
import { formatRules, hasWildcard, type OnMistake, type Rule } from "./rule.ts";

const MAX_FILE_BYTES = 4 * 2 ** 20;
const MAX_NAMED_MISTAKES = 20;
/** More would slow every request. The rest are revalidated, like any file. */
const MAX_HASHED_NAMES = 4000;

/** Takes the file out of the draft: the chip reads only its compiled form. */
function takeRules(
  { own, warn }: SiteDraft,
  name: string,
  read: (bytes: Uint8Array, onMistake: OnMistake) => Rule[],
): Rule[] {
  if (own.has(`/www/${name}.txt`))
    warn(`${name}.txt is an ordinary file. To make rules of it, name it ${name}.`);
  const bytes = own.get(`/www/${name}`);
  if (!bytes) return [];
  if (bytes.length > MAX_FILE_BYTES) throw new Failure(`${name} is over 4 MiB. Shorten it.`);
  own.delete(`/www/${name}`);
  let mistakes = 0;
  const rules = read(bytes, (lineNumber, message) => {
    if (++mistakes <= MAX_NAMED_MISTAKES) warn(`${name}, line ${lineNumber} is left out: ${message}.`);
  });
  if (mistakes > MAX_NAMED_MISTAKES) warn(`${name} has ${mistakes - MAX_NAMED_MISTAKES} more such lines.`);
  return rules;
}

function hashedRules(draft: SiteDraft): Rule[] {
  const paths = publicPaths(draft).filter((path) => !draft.standard.has(`/www${path}`));
  const folders = HASHED_FOLDERS.filter((folder) => paths.some((path) => path.startsWith(folder)));
  const others = paths.filter((path) => !folders.some((folder) => path.startsWith(folder)));
  return [
    ...folders.map((folder) => folder + SPLAT),
    ...findHashedPaths(others).slice(0, MAX_HASHED_NAMES),
  ].map((pattern) => ({ pattern, kind: RuleKind.hashed, values: [] }));
}

/** One page that loads a script, and no 404 page: the script is then likely to have routes of its own. */
function isSinglePageApp(draft: SiteDraft): boolean {
  const home = new TextDecoder().decode(draft.own.get("/www/index.html"));
  const pages = publicPaths(draft).filter((path) => /\.html$/i.test(path));
  const isStandard = /content="(chipsite[",]|A website served by one ESP32)/.test(home);
  return pages.length === 1 && /<script\b[^<>]*\b(type=["']?module|defer)\b/i.test(home) && !isStandard;
}

/** Makes the chip's rules of `_redirects`, `_headers` and the names of the files. */
export function compileRules(draft: SiteDraft): void {
  const { own, config, warn } = draft;
  if (own.delete(RULES_PATH)) warn("_rules is left out: chipsite makes a file of that name.");
  const host = URL.canParse(siteUrl(config)) ? new URL(siteUrl(config)).host : "";
  const redirects = takeRules(draft, "_redirects", readRedirects);
  for (const { pattern } of redirects) {
    if (!hasWildcard(pattern) && isRouted(pattern)) {
      warn(`_redirects has no effect on ${pattern}, which chipsite answers itself.`);
    }
  }
  const fallbacks = redirects.filter(({ kind }) => kind === RuleKind.fallback);
  if (isSinglePageApp(draft))
    fallbacks.push({ pattern: `/${SPLAT}`, kind: RuleKind.fallback, values: ["/"] });
  const rules = [
    ...redirects.filter(({ kind }) => kind !== RuleKind.fallback),
    // On the chip, the last one that matches counts.
    ...fallbacks.reverse(),
    ...takeRules(draft, "_headers", (bytes, onMistake) => readHeaders(bytes, host, onMistake)),
    ...hashedRules(draft),
  ];
  if (rules.length > 0) own.set(RULES_PATH, formatRules(rules));
}
