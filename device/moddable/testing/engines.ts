import { describe } from "vitest";
import type { Engine } from "../../sim/board/engine.ts";
import { createSdkEngine } from "./sdk-system.ts";

// Takes the place of test/support/engines.ts under `npm run test:sdk`.

export function describeOnXs(name: string, body: () => void): void {
  describe.skip(name, body);
}

export function describeOnEngines(name: string, body: (engine: Engine) => void): void {
  describe(`${name} (sdk)`, () => body(createSdkEngine()));
}
