import type { BuiltApp } from "../../src/firmware.ts";

/** A build with an `app.ts` replaces this module: see tools/owners-app.ts. */
export const ownersApp: BuiltApp | undefined = undefined;
