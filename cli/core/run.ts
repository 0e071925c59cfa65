import { stripVTControlCharacters } from "node:util";
import { type ArgsDef, type CommandDef, renderUsage, runCommand, type SubCommandsDef } from "citty";
import { HttpError } from "../../device/common/errors.ts";
import { SetupError } from "../../device/host/errors.ts";
import { BuildError } from "../../device/moddable/tools/sdk.ts";
import manifest from "../../package.json" with { type: "json" };
import { UsageError } from "./errors.ts";
import { rejectUnknownArguments } from "./flags.ts";

const SYSTEM_CURES: Readonly<Record<string, string>> = {
  ENOENT: "Check that path.",
  ENOTDIR: "A part of that path is a file. Check it.",
  EISDIR: "Name a file, not a folder.",
  EACCES: "Check who may read and write there.",
  EPERM: "Check who may read and write there.",
  EROFS: "It is read-only. On an SD card, check the lock switch.",
  ENOSPC: "It is full. Make room and try again.",
};

async function showHelp(command: CommandDef, parent?: CommandDef): Promise<void> {
  const usage = await renderUsage(command, parent);
  const plain = process.stdout.isTTY ? usage : stripVTControlCharacters(usage);
  console.log(plain.replace(/ +$/gm, ""));
}

async function dispatch([name, ...words]: string[], subCommands: SubCommandsDef): Promise<unknown> {
  const { version, description } = manifest;
  const root: CommandDef = { meta: { name: "chipsite", version, description }, subCommands };
  if (name === "--version" || name === "-v") return console.log(version);
  if (name === "help" && words[0]) return dispatch([words[0], "--help"], subCommands);
  if (name === undefined || ["help", "--help", "-h"].includes(name)) return showHelp(root);
  const load = Object.hasOwn(subCommands, name) ? subCommands[name] : undefined;
  if (typeof load !== "function") {
    throw new UsageError(`There is no command "${name}". There are: ${Object.keys(subCommands).join(", ")}.`);
  }
  const command: CommandDef = await load();
  // A command that declares no arguments hands them all on to another program.
  if (command.args) {
    if (words.includes("--help") || words.includes("-h")) return showHelp(command, root);
    rejectUnknownArguments(words, command.args as ArgsDef);
  }
  return (await runCommand(command, { rawArgs: words })).result;
}

/** Undefined for a bug, which is shown with its stack. */
function explain(error: unknown): string | undefined {
  if (error instanceof SetupError || error instanceof BuildError || error instanceof HttpError)
    return error.message;
  const { syscall, code = "", message } = error as NodeJS.ErrnoException;
  return syscall ? `${message}. ${SYSTEM_CURES[code] ?? ""}`.trim() : undefined;
}

/** Runs a command line and gives the exit code. A command may return one of its own. */
export async function runCli(words: string[], subCommands: SubCommandsDef, help?: string): Promise<number> {
  try {
    const result = await dispatch(words, subCommands);
    return typeof result === "number" ? result : 0;
  } catch (error) {
    // citty does not export the class of its errors.
    const isUsage = error instanceof UsageError || (error as Error).name === "CLIError";
    const message = isUsage ? (error as Error).message : explain(error);
    console.error(message ?? error);
    const topic = Object.hasOwn(subCommands, words[0] ?? "") ? `${words[0]} ` : "";
    if (isUsage) console.error(`See: ${help ?? `chipsite ${topic}--help`}`);
    if (words.includes("--json")) console.log(JSON.stringify({ error: message ?? String(error) }));
    return isUsage ? 2 : 1;
  }
}
