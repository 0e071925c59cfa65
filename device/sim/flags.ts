import { parseArgs } from "node:util";
import { BOARD_FLAG, readBoardFlag } from "../host/choose-board.ts";
import { SetupError } from "../host/errors.ts";
import { ENGINE_NAMES, type SimulatorOptions } from "./simulator.ts";

function text(valueHint: string, description: string, fallback: string) {
  return { type: "string", valueHint, description, default: fallback } as const;
}

/** The flags of `npm start` and of `chipsite dev`. */
export const FLAGS = {
  data: text("DIR", "where the card and the edge's storage are kept", ".chipsite"),
  port: text("PORT", "the public site; 0 picks a free port", "8787"),
  "lan-port": text("PORT", "the chip's own server, with the admin panel", "8080"),
  "workbench-port": text("PORT", "the workbench", "8081"),
  engine: text("node|xs", "what runs the firmware; xs needs a C compiler", "node"),
  ...BOARD_FLAG,
  demo: { type: "boolean", description: "fill an unused card with sample data", default: false },
} as const;

const OPTIONS = {
  ...FLAGS,
  help: { type: "boolean", description: "show this text", short: "h", default: false },
} as const;

export const USAGE = [
  "Usage: npm start -- [options]\n",
  ...Object.entries(OPTIONS).map(([name, flag]) =>
    flag.type === "string"
      ? `  --${`${name} ${flag.valueHint}`.padEnd(21)}${flag.description}${"default" in flag ? ` (${flag.default})` : ""}`
      : `  --${name.padEnd(21)}${flag.description}`,
  ),
].join("\n");

type FlagValues = Readonly<
  Record<Exclude<keyof typeof FLAGS, "demo" | "board">, string> & { demo: boolean; board?: string }
>;

function readValues(args: readonly string[]) {
  try {
    return parseArgs({ args: [...args], options: OPTIONS }).values;
  } catch (error) {
    throw new SetupError(`${(error as Error).message}\n\n${USAGE}`);
  }
}

function parsePort(flag: string, text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new SetupError(`${flag} must be a port from 0 to 65535, not "${text}".`);
}

/** Throws a `SetupError` for a value that cannot be used. */
export function checkFlags(values: FlagValues): SimulatorOptions {
  const engine = ENGINE_NAMES.find((name) => name === values.engine);
  if (!engine) throw new SetupError(`--engine must be ${ENGINE_NAMES.join(" or ")}, not "${values.engine}".`);
  if (values.data === "") throw new SetupError("--data must name a folder.");
  const ports = {
    port: parsePort("--port", values.port),
    lanPort: parsePort("--lan-port", values["lan-port"]),
    workbenchPort: parsePort("--workbench-port", values["workbench-port"]),
  };
  const twice = Object.values(ports).find((port, index, all) => port !== 0 && all.indexOf(port) !== index);
  if (twice) throw new SetupError(`--port, --lan-port and --workbench-port must differ; two are ${twice}.`);
  return { dataFolder: values.data, ...ports, engine, demo: values.demo, board: readBoardFlag(values.board) };
}

/** Undefined when only help was asked for. */
export function parseFlags(args: readonly string[]): SimulatorOptions | undefined {
  const values = readValues(args);
  return values.help ? undefined : checkFlags(values);
}
