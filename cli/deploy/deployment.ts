import * as v from "valibot";
import { parseRateLimit, RATE_LIMIT_RULE } from "../../shared/src/rate-limits.ts";
import { reasonOf, UsageError } from "../core/errors.ts";
import { projectFileMistake, readProjectFile, writeProjectFile } from "../folder/project-file.ts";
import type { SiteFolder } from "../folder/site-folder.ts";

function name(what: string, pattern: RegExp, rule: string) {
  return v.pipe(v.string(), v.regex(pattern, `${what} must be ${rule}`));
}

function limit(what: string) {
  const rule = `${what} must be ${RATE_LIMIT_RULE}`;
  return v.optional(v.pipe(v.unknown(), v.transform(parseRateLimit), v.number(rule)));
}

const LETTERS = "63 lowercase letters, digits and dashes, with no dash at either end";
const Names = v.object({
  worker: name("The Worker's name", /^(?!-)[a-z0-9-]{1,63}(?<!-)$/, `1 to ${LETTERS}`),
  account: v.optional(name("The account", /^[0-9a-f]{32}$/, "its ID, which is 32 hexadecimal digits")),
  /** Absent while the account has no R2. */
  bucket: v.optional(name("The bucket's name", /^(?!-)[a-z0-9-]{3,63}(?<!-)$/, `3 to ${LETTERS}`)),
  domain: v.optional(
    name("The domain", /^([a-z0-9-]+\.)+[a-z0-9-]+$/, "a bare host such as wall.example.com"),
  ),
  /** Requests a minute for one address. Absent where the Worker's own value holds. */
  chipLimit: limit("The chip's limit"),
  edgeLimit: limit("The edge's limit"),
});

/** Where a site lives on Cloudflare. It holds no secret. */
export type Deployment = v.InferOutput<typeof Names>;

/** Checks names and limits from the command line. */
export function checkNames(names: Partial<Record<keyof Deployment, string>>): void {
  const { issues } = v.safeParse(v.partial(Names), names);
  if (issues) throw new UsageError(`${issues[0].message}.`);
}

export function isDeployed(folder: SiteFolder): boolean {
  return "worker" in readProjectFile(folder);
}

/** Undefined before the first deployment. */
export function readDeployment(folder: SiteFolder): Deployment | undefined {
  const keys = readProjectFile(folder);
  if (!Object.keys(Names.entries).some((key) => key in keys)) return undefined;
  try {
    return v.parse(Names, keys);
  } catch (error) {
    throw projectFileMistake(folder, reasonOf(error));
  }
}

/** The owner's own keys stay. */
export function writeDeployment(folder: SiteFolder, deployment: Deployment): void {
  const others = Object.entries(readProjectFile(folder)).filter(([key]) => !(key in Names.entries));
  writeProjectFile(folder, { ...Object.fromEntries(others), ...deployment });
}
