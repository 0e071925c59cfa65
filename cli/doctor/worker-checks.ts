import type { Config } from "../../device/common/config/keys.ts";
import { parseWorkerAddress } from "../../device/common/config/worker-address.ts";
import { reasonOf } from "../core/errors.ts";
import { printable } from "../core/output.ts";
import { isWorkersDev, ZONE_RISK } from "../deploy/addresses.ts";
import { type Check, fail, pass, warn } from "./check.ts";
import { type ProbeResult, probeKeys } from "./probe.ts";

const TIMEOUT_MS = 10_000;
const CHALLENGED = "a challenge by Cloudflare's bot rules";
const DEPLOY = "Run: chipsite deploy";

function judgeKeys(result: ProbeResult, config: Config): Check {
  const name = "Keys";
  if (result.outcome === "accepted") {
    const isUnused = config.device_key && !result.checksDeviceKey;
    if (isUnused) return warn(name, "The Worker has no HMAC_SECRET, so device_key is not checked.", DEPLOY);
    return pass(name, "The Worker accepts those of config.txt.");
  }
  const reason = printable(result.reason, 120).replace(/\.$/, "");
  if (result.outcome === "wrong key") {
    return fail(
      name,
      `${reason}.`,
      "Give both ends this folder's keys: chipsite deploy, then chipsite push --settings",
    );
  }
  if (result.outcome === "refused" && result.status === 429) {
    return fail(
      name,
      `${reason}.`,
      "A chip on this network may have a wrong key. Correct it, and wait ten minutes.",
    );
  }
  return fail(name, `The handshake failed: ${reason}.`, DEPLOY);
}

async function ping(origin: string): Promise<string> {
  const response = await fetch(`${origin}/ping`, {
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const text = (await response.text()).trim();
  return response.headers.get("cf-mitigated") === "challenge" ? CHALLENGED : `${response.status} ${text}`;
}

/** `public_url`, which should lead to the same Worker as `worker_url`. */
async function checkDomain(origin: string, workerAnswer: string): Promise<Check> {
  const name = "Domain";
  const cure =
    "Check public_url, or run: chipsite deploy --domain HOST. A new domain can take some minutes to work.";
  try {
    const answer = await ping(origin);
    if (answer === workerAnswer) return pass(name, `${origin} answers as the Worker does.`);
    if (answer === CHALLENGED) {
      const detail = `${origin} challenges programs, such as feed readers. The chip's link does not pass that way.`;
      return warn(name, detail, "To let them in, relax the zone's bot rules in Cloudflare's dashboard.");
    }
    return fail(name, `${origin}/ping does not answer as the Worker does: ${printable(answer, 80)}`, cure);
  } catch (error) {
    return fail(name, `${origin} cannot be reached (${reasonOf(error)}).`, cure);
  }
}

/** A link through a zone works until the day that a rule there stops it. */
export function checkLinkRoute({ worker_url }: Config): Check[] {
  const address = parseWorkerAddress(worker_url);
  if (!address?.secure || isWorkersDev(worker_url)) return [];
  const cure = `Unless this network blocks workers.dev, set worker_url to the Worker's address there, and public_url to ${address.host}.`;
  return [warn("Route", `The chip links to ${address.host}. ${ZONE_RISK}`, cure)];
}

/** The public side: the Worker, its keys, and whether it has a chip. */
export async function checkWorker(config: Config): Promise<Check[]> {
  const address = parseWorkerAddress(config.worker_url);
  if (!address) return [warn("Worker", "There is no worker_url, so the site is on the LAN only.", DEPLOY)];
  const { origin } = new URL(`${address.secure ? "https" : "http"}://${address.host}:${address.port}`);
  let answer: string;
  try {
    answer = await ping(origin);
  } catch (error) {
    const cure =
      "Check worker_url and this computer's connection. A new address can take some minutes to work.";
    return [fail("Worker", `${origin} cannot be reached (${reasonOf(error)}).`, cure)];
  }
  if (answer !== "200 pong" && answer !== "503 offline") {
    const detail = `${origin}/ping is not chipsite's: ${printable(answer, 80)}`;
    return [
      fail(
        "Worker",
        detail,
        `Check worker_url, and the Worker's daily limits in Cloudflare's dashboard. ${DEPLOY}`,
      ),
    ];
  }
  const unlinked =
    "Check that the chip is on and has this folder's settings: chipsite card PATH, or chipsite push --settings";
  return [
    pass("Worker", `${origin} answers.`),
    judgeKeys(await probeKeys(origin, config), config),
    answer === "200 pong"
      ? pass("Site", "The Worker has its chip.")
      : fail("Site", "The Worker has no chip.", unlinked),
    ...(config.public_url && config.public_url !== origin
      ? [await checkDomain(config.public_url, answer)]
      : []),
  ];
}
