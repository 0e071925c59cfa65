import * as v from "valibot";
import { printable } from "../core/output.ts";
import { type Chip, unlessMissing } from "./chip.ts";

const Text = v.pipe(
  v.string(),
  v.transform((text) => printable(text)),
);
const RunningApp = v.object({
  hash: v.nullable(Text),
  stopped: v.nullable(Text),
  errors: v.array(v.object({ during: Text, message: Text })),
});
export type RunningApp = v.InferOutput<typeof RunningApp>;

/** Undefined from firmware that is older than apps, or in safe mode. */
export function readRunningApp(chip: Chip): Promise<RunningApp | undefined> {
  return chip.read("/admin/app", RunningApp).catch(unlessMissing);
}

/** Undefined if the chip has the app whose hash is `wanted`, or if neither has one. */
export function describeAppGap(
  running: RunningApp | undefined,
  wanted: string | undefined,
): string | undefined {
  if ((running?.hash ?? undefined) === wanted) return undefined;
  if (!wanted) return "The chip runs an app, and this folder has no app.ts.";
  return running?.hash
    ? "The chip runs an older app than this folder's."
    : "The chip does not have this folder's app.";
}
