import { setMaxListeners } from "node:events";
import { runCli } from "../../cli/core/run.ts";
import { testChip } from "./command.ts";

// Every client of a load listens for the one interruption.
setMaxListeners(64);
const help = "npm run test:chip -- --help";
process.exitCode = await runCli(
  ["test:chip", ...process.argv.slice(2)],
  { "test:chip": () => testChip },
  help,
);
