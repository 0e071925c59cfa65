import type { BodySink } from "../../base/body.ts";

/** A `readBody` call in progress. */
export interface BodyReading {
  readonly sink: BodySink;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Splits a request's target into its still encoded path and query. */
export function splitTarget(target: string): readonly [path: string, query: string] {
  const mark = target.indexOf("?");
  return mark < 0 ? [target, ""] : [target.slice(0, mark), target.slice(mark + 1)];
}
