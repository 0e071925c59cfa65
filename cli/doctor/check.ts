import type { Check } from "../../device/common/admin-api.ts";

export type { Check };

export function pass(name: string, detail: string): Check {
  return { name, status: "pass", detail, cure: "" };
}

export function warn(name: string, detail: string, cure: string): Check {
  return { name, status: "warn", detail, cure };
}

export function fail(name: string, detail: string, cure: string): Check {
  return { name, status: "fail", detail, cure };
}

/** The command's errors say what is wrong in their first sentence, and what to do in the rest. */
export function fromError(name: string, error: unknown, status: "warn" | "fail" = "fail"): Check {
  const { message } = error as Error;
  const [, detail = message, cure = "Then run chipsite doctor again."] =
    /^(.*?\.)\s+(.+)$/s.exec(message) ?? [];
  return { name, status, detail, cure };
}
