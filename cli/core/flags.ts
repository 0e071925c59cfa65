import type { ArgsDef } from "citty";
import { UsageError } from "./errors.ts";

export const DIR_FLAG = {
  dir: { type: "string", valueHint: "DIR", default: ".", description: "the site folder" },
} as const;

export const JSON_FLAG = {
  json: { type: "boolean", description: "print the result as JSON" },
} as const;

export const HOST_FLAG = {
  host: { type: "string", valueHint: "ADDRESS", description: "the chip on the LAN (HOSTNAME.local)" },
} as const;

export const ACCOUNT_FLAG = {
  account: { type: "string", valueHint: "ID", description: "the Cloudflare account, if you have several" },
} as const;

/**
 * citty passes over what it does not know, and `deploy --dryrun` must not deploy. No value is quoted back,
 * as it may be a password given by mistake.
 */
export function rejectUnknownArguments(words: readonly string[], args: ArgsDef): void {
  const flags = Object.entries(args).filter(([, arg]) => arg.type !== "positional");
  let freePlaces = Object.keys(args).length - flags.length;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? "";
    if (!word.startsWith("-")) {
      if (--freePlaces < 0)
        throw new UsageError("There are too many arguments. Quote a value that has spaces.");
      continue;
    }
    const [name] = word.split("=");
    const [, flag] =
      flags.find(([key, arg]) => name === `--${key}` || ("alias" in arg && name === `-${arg.alias}`)) ?? [];
    if (!flag) throw new UsageError(`There is no option ${name}.`);
    if (flag.type === "boolean") continue;
    const value = word === name ? words[++index] : word.slice(`${name}=`.length);
    if (!value || (word === name && value.startsWith("--"))) throw new UsageError(`${name} needs a value.`);
  }
}
