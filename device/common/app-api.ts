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
