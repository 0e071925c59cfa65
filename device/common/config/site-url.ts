import type { Config } from "./keys.ts";
import { parseWorkerAddress } from "./worker-address.ts";

/** The site's address, without a final slash. It never comes from a request, which a visitor could forge. */
export function siteUrl(config: Config): string {
  if (config.public_url) return config.public_url;
  const worker = parseWorkerAddress(config.worker_url);
  if (!worker) return `http://${config.hostname}.local`;
  const port = worker.port === (worker.secure ? 443 : 80) ? "" : `:${worker.port}`;
  return `${worker.secure ? "https" : "http"}://${worker.host}${port}`;
}
