import { fits } from "../../../device/common/app-api.ts";
import { listAppPatterns } from "../app.ts";
import { publicPaths, type SiteDraft } from "../site-draft.ts";

const MAX_NAMED_PATHS = 10;

/** What the chip or the Worker answers before it looks for a file. A test compares this with the chip's routes. */
const ROUTES = [
  /^\/(admin|_upload|_ota|guestbook\/pending)(\/|$)|^\/guestbook\/moderate/i,
  /^\/(ping|stats|countries|coffee|logs|metrics|ws|_stream|_ws|status\.svg|status-wide\.svg)$/,
  /^\/(console|history|records|status|uptime|_home)\.json$/,
  /^\/guestbook\/(entries|replies|locate|submit)$/,
  /^\/api\/(history$|things(\/|$))/,
  /^\/stats\/(current$|(week|month|year)ly\/)/,
  /^\/history\/\d{4}\.json$|^\/logs\/(hourly\/|(today|\d{4}-\d\d-\d\d)$)/,
];

export function isRouted(path: string): boolean {
  return ROUTES.some((route) => route.test(path));
}

function describeHidden(
  path: string,
  { own, standard }: SiteDraft,
  appPatterns: readonly string[],
): string | undefined {
  const address = path.replace(/(\.tpl)?\.html$/, "").replace(/\/index$/, "/");
  if (isRouted(address)) return `${path} is hidden: chipsite answers ${address} itself. Rename it.`;
  const taker = appPatterns.find((pattern) => fits(pattern, address));
  if (taker) return `${path} is hidden: app.ts answers ${taker}. Rename one of them.`;
  if (!address.endsWith("/")) return undefined;
  // Generators often link to a folder without its slash.
  const bare = address.slice(0, -1);
  const isStandard = [".html", ".tpl.html"].some(
    (ending) => standard.has(`/www${bare}${ending}`) && !own.has(`/www${bare}${ending}`),
  );
  const isOurs = isRouted(bare) || isStandard || bare === "/chip";
  if (!isOurs && !appPatterns.some((pattern) => fits(pattern, bare))) return undefined;
  return `${path} is shown only at ${address}, with the slash: ${isOurs ? "chipsite" : "app.ts"} answers ${bare} itself.`;
}

/** Names the owner's files that a visitor would not be given. */
export async function warnOfHiddenPaths(draft: SiteDraft): Promise<void> {
  const appPatterns = await listAppPatterns(draft.folder);
  const warnings = publicPaths(draft).flatMap((path) => describeHidden(path, draft, appPatterns) ?? []);
  for (const warning of warnings.slice(0, MAX_NAMED_PATHS)) draft.warn(warning);
  if (warnings.length > MAX_NAMED_PATHS)
    draft.warn(`So are ${warnings.length - MAX_NAMED_PATHS} more files.`);
}
