import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { writeWhole } from "../../device/host/card/site-files.ts";
import { parseRateLimit, RATE_LIMIT_RULE } from "../../shared/src/rate-limits.ts";
import { Failure, reasonOf, UsageError } from "../core/errors.ts";
import type { SiteFolder } from "../folder/site-folder.ts";

export const DEPLOYMENT_FILE = "chipsite.json";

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
const File = v.object({ version: v.literal(1, "it is from a later chipsite"), ...Names.entries });

/** Where a site lives on Cloudflare. It holds no secret. */
export type Deployment = v.InferOutput<typeof Names>;

/** Checks names and limits from the command line. */
export function checkNames(names: Partial<Record<keyof Deployment, string>>): void {
  const { issues } = v.safeParse(v.partial(Names), names);
  if (issues) throw new UsageError(`${issues[0].message}.`);
}

/** Undefined before the first deployment. */
export function readDeployment(folder: SiteFolder): Deployment | undefined {
  const file = join(folder.path, DEPLOYMENT_FILE);
  if (!existsSync(file)) return undefined;
  try {
    return v.parse(Names, v.parse(File, JSON.parse(readFileSync(file, "utf8").replace(/^\ufeff/, ""))));
  } catch (error) {
    throw new Failure(
      `${file} cannot be read: ${reasonOf(error)}. Correct it, or delete it and deploy again.`,
    );
  }
}

export function writeDeployment(folder: SiteFolder, deployment: Deployment): void {
  const text = `${JSON.stringify({ version: 1, ...deployment }, null, 2)}\n`;
  writeWhole(join(folder.path, DEPLOYMENT_FILE), Buffer.from(text));
}
