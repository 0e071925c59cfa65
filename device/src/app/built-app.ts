import type { App } from "../api.ts";

/** The owner's `app.ts`, as a build hands it to the firmware. */
export interface BuiltApp {
  /** Its default export. */
  readonly setup: App;
  /** Differs between any two builds of different code. */
  readonly hash: string;
  /** The words of the owner's own code, each between two line feeds. */
  readonly words: string;
  /** The owner's file and line, such as `app.ts:12`, for something that the app threw. */
  locate?(error: unknown): string | undefined;
}
