import { env } from "cloudflare:workers";
import { onTestFinished } from "vitest";

/** Sets the Worker's variables for one test, before its first request. */
export function setLimits(settings) {
  Object.assign(env, settings);
  onTestFinished(() => {
    for (const name of Object.keys(settings)) delete env[name];
  });
}
