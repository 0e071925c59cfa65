import { confirm } from "@clack/prompts";
import { defineCommand } from "citty";
import { note } from "../../cli/core/output.ts";
import type { Check, Options } from "./check.ts";
import { ARGS, chooseChecks, readOptions } from "./options.ts";
import { formatReport } from "./report.ts";
import { runChecks } from "./run.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const INTERRUPTED = 130;

/** The question goes to standard error, so that the report can be sent to a file. */
async function askFirst(checks: readonly Check[], options: Options): Promise<boolean | undefined> {
  const due = checks.filter(({ needs }) => !needs || options[needs] !== undefined);
  const changes = new Set(due.flatMap(({ changes }) => changes ?? []));
  if (changes.size === 0 || !process.stdin.isTTY || !process.stderr.isTTY) return false;
  note(
    `On ${options.chip.address.name}, the full test will:\n${[...changes].map((line) => `  - ${line}\n`).join("")}`,
  );
  const message = "Go ahead? With a no, only the checks that change nothing are run.";
  const answer = await confirm({ message, initialValue: false, output: process.stderr });
  return typeof answer === "boolean" ? answer : undefined;
}

export const testChip = defineCommand({
  meta: { name: "test:chip", description: "Test a running chip from outside, and print a report" },
  args: ARGS,
  async run({ args }) {
    const checks = chooseChecks(args.only);
    const interruption = new AbortController();
    const { options, secrets } = await readOptions(args, interruption.signal);
    const mayChange = args.yes || (await askFirst(checks, options));
    if (mayChange === undefined) return INTERRUPTED;

    // A second signal is no reason to stop cleaning up: npm passes on the one that the terminal sent to both.
    const interrupt = (): void => {
      if (!interruption.signal.aborted) note("Cleaning up…");
      interruption.abort();
    };
    for (const signal of SIGNALS) process.on(signal, interrupt);
    try {
      const outcome = await runChecks(options, {
        checks,
        mayChange,
        onStart: ({ name }) => note(`${name}…`),
      });
      console.log(formatReport(outcome, secrets));
      if (outcome.leftovers.length > 0 || outcome.results.some(({ status }) => status === "FAILED")) return 1;
      return interruption.signal.aborted ? INTERRUPTED : 0;
    } finally {
      for (const signal of SIGNALS) process.off(signal, interrupt);
    }
  },
});
