import { SetupError } from "../../device/host/errors.ts";

/** A failure whose message says what to do. The command exits with 1. */
export class Failure extends SetupError {}

/** A mistake on the command line. The command exits with 2. */
export class UsageError extends Failure {}

/** The innermost reason, since `fetch` says only that it failed. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause ? reasonOf(error.cause) : error.message || ((error as NodeJS.ErrnoException).code ?? "");
}
