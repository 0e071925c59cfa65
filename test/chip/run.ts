import { reasonOf } from "../../cli/core/errors.ts";
import { type Check, type Options, Skipped, waitFor } from "./check.ts";
import { backup } from "./checks/backup.ts";
import { parallelClients, parallelUploads, stalledDownloads, stalledRequests } from "./checks/clients.ts";
import { relay, uploads } from "./checks/files.ts";
import { guestbook } from "./checks/guestbook.ts";
import { heap, load } from "./checks/load.ts";
import { mqttStates, mqttWrites } from "./checks/mqtt.ts";
import { pages, ranges, site } from "./checks/pages.ts";
import { selfTest, update } from "./checks/system.ts";
import { pin, things } from "./checks/things.ts";
import { type ChipInfo, hasRestarted, readInfo } from "./health.ts";
import { unlessBusy } from "./scratch.ts";

/** The backup comes before anything is added, and the update, which resets the heap's low point, last. */
// biome-ignore format: a line for each stage
export const CHECKS: readonly Check[] = [
  pages, ranges, site, parallelClients, stalledRequests, mqttStates,
  selfTest, backup, uploads, relay, parallelUploads, stalledDownloads, guestbook, things, pin, mqttWrites,
  load, heap, update,
];

export interface Result {
  readonly name: string;
  readonly status: "passed" | "FAILED" | "skipped";
  readonly detail: string;
}

export interface Outcome {
  /** From before the first check. */
  readonly info: ChipInfo;
  readonly results: Result[];
  /** What could not be cleaned up, and why. */
  readonly leftovers: string[];
}

export interface Plan {
  readonly checks: readonly Check[];
  readonly mayChange: boolean;
  onStart?(check: Check): void;
}

type Undo = readonly [what: string, undo: () => Promise<unknown>];

function findObstacle({ needs, changes }: Check, options: Options, { mayChange }: Plan): string | undefined {
  if (options.signal.aborted) return "Interrupted.";
  if (needs && options[needs] === undefined) return `It needs --${needs}.`;
  return changes && !mayChange ? "It changes the chip, which needs a yes, or --yes." : undefined;
}

/** Outlasts a restart of the chip, and takes no notice of Ctrl+C. */
function persist<T>({ patienceMs }: Options, task: () => Promise<T>): Promise<{ value: T }> {
  return waitFor({ patienceMs }, "the chip to answer", () => task().then((value) => ({ value }), unlessBusy));
}

async function cleanUp(options: Options, undos: Undo[], leftovers: string[]): Promise<void> {
  for (const [what, undo] of undos.reverse()) {
    await persist(options, undo).catch((error: unknown) => leftovers.push(`${what}: ${reasonOf(error)}`));
  }
}

export async function runChecks(options: Options, plan: Plan): Promise<Outcome> {
  const { chip, signal } = options;
  const outcome: Outcome = { info: await readInfo(chip), results: [], leftovers: [] };
  const lan = `http://${chip.address.ip}:${chip.address.port}`;
  const passed = new Set<string>();
  let info: ChipInfo | undefined = outcome.info;

  async function run(check: Check, before: ChipInfo): Promise<Omit<Result, "name">> {
    const undos: Undo[] = [];
    const afterwards = (...undo: Undo): void => void undos.push(undo);
    const result = await check.run({ ...options, lan, info: before, passed, afterwards }).then(
      (detail) => ({ status: "passed", detail }) as const,
      (error: unknown) => {
        if (signal.aborted) return { status: "skipped", detail: "Interrupted." } as const;
        return { status: error instanceof Skipped ? "skipped" : "FAILED", detail: reasonOf(error) } as const;
      },
    );
    await cleanUp(options, undos, outcome.leftovers);
    if (signal.aborted) return result;
    let trouble = "";
    try {
      info = (await persist(options, () => readInfo(chip))).value;
      if (check !== update && hasRestarted(before, info))
        trouble = `The chip restarted (${info.last_reset}).`;
    } catch (error) {
      info = undefined;
      trouble = `Afterwards: ${reasonOf(error)}`;
    }
    if (!trouble) return result;
    return { status: "FAILED", detail: result.status === "FAILED" ? `${result.detail} ${trouble}` : trouble };
  }

  for (const check of plan.checks) {
    const { name } = check;
    const obstacle = findObstacle(check, options, plan);
    if (obstacle || !info) {
      outcome.results.push({ name, status: "skipped", detail: obstacle ?? "The chip no longer answers." });
      continue;
    }
    plan.onStart?.(check);
    const result = await run(check, info);
    if (result.status === "passed") passed.add(name);
    outcome.results.push({ name, ...result });
  }
  return outcome;
}
