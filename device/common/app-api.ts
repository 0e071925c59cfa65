/** Gives `AppStatus`. The routes of `site.admin` lie below it. */
export const APP_ADMIN_PATH = "/admin/app";

/** Something that the owner's app threw. */
export interface AppError {
  /** What was running, such as `start`, `GET /vote` or `every 5000 ms`. */
  readonly during: string;
  /** It ends in the file and line, where those are known. */
  readonly message: string;
  /** How often it came since boot. */
  readonly count: number;
}

/** What `GET /admin/app` gives. */
export interface AppStatus {
  /** Of the app in the running image, or null without one. */
  readonly hash: string | null;
  /** Why the chip booted without the app, or null. */
  readonly stopped: string | null;
  /** The latest few, newest last. */
  readonly errors: readonly AppError[];
  /** Such as `POST /vote` and `GET /admin/app/reset`. */
  readonly routes: readonly string[];
}

/** Whether a route with that pattern answers the path. */
export function fits(pattern: string, path: string): boolean {
  // Every request for a file comes by here, and nearly all differ from the start.
  if (pattern[1] !== path[1]) return false;
  const wanted = pattern.split("/");
  const given = path.split("/", wanted.length + 1);
  const isOpenEnded = pattern.endsWith("*");
  if (given.length < wanted.length || (given.length > wanted.length && !isOpenEnded)) return false;
  return wanted.every(
    (name, index) => name === "*" || (name[0] === ":" ? given[index] : name === given[index]),
  );
}
