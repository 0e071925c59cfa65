import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { measureBackup } from "./backup.ts";
import { measureBulk } from "./bulk.ts";
import { measureCost } from "./cost.ts";
import { measureCrowd } from "./crowd.ts";
import { measureFairness } from "./fairness.ts";
import { type Figure, formatRow } from "./figure.ts";
import { measureLink } from "./link.ts";
import { measureMemory } from "./memory.ts";
import { measureProfile } from "./profile.ts";
import { measureThroughput } from "./throughput.ts";
import { measureViewers } from "./viewers.ts";

const BENCHMARKS: Readonly<Record<string, () => Promise<Figure[]>>> = {
  link: measureLink,
  throughput: measureThroughput,
  profile: measureProfile,
  bulk: measureBulk,
  cost: measureCost,
  crowd: measureCrowd,
  fairness: measureFairness,
  viewers: measureViewers,
  backup: measureBackup,
  memory: measureMemory,
};
const NAMES = Object.keys(BENCHMARKS);
const USAGE = `Usage: npm run bench -- [--json] [${NAMES.join("] [")}]`;
const LIMIT_MINUTES = 15;

function readArguments(): { names: string[]; isJson: boolean } {
  try {
    const { values, positionals } = parseArgs({
      options: { json: { type: "boolean" } },
      allowPositionals: true,
    });
    const unknown = positionals.find((name) => !NAMES.includes(name));
    if (unknown) throw new Error(`There is no benchmark called "${unknown}".`);
    return { names: positionals.length > 0 ? positionals : NAMES, isJson: values.json ?? false };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

const { names, isJson } = readArguments();
const results: Record<string, Figure[]> = {};
for (const name of names) {
  const limit = setTimeout(() => {
    console.error(`The ${name} benchmark has not finished in ${LIMIT_MINUTES} minutes.`);
    process.exit(1);
  }, LIMIT_MINUTES * 60_000);
  const figures = (await BENCHMARKS[name]?.()) ?? [];
  clearTimeout(limit);
  results[name] = figures;
  if (!isJson) console.log([name, ...figures.map(formatRow)].join("\n"));
}
const machine = { cpu: cpus()[0]?.model, cores: availableParallelism(), node: process.version };
if (isJson) console.log(JSON.stringify({ machine, results }, null, 2));
process.exitCode = Object.values(results)
  .flat()
  .every(({ reached }) => reached)
  ? 0
  : 1;
