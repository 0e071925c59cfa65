import { defineCommand } from "citty";
import { note } from "../core/output.ts";
import { CONSOLE_BAUD, findPort } from "./find-port.ts";
import { openLine, pulseReset } from "./line.ts";

export const monitor = defineCommand({
  meta: { name: "monitor", description: "Show the serial log of a board on the cable" },
  args: {
    port: { type: "string", valueHint: "PORT", description: "the serial port (the only board's)" },
    restart: { type: "boolean", description: "restart the board, to see it boot" },
  },
  async run({ args }) {
    const { path } = await findPort(args.port);
    const line = await openLine(path, CONSOLE_BAUD);
    note(`Listening to ${path}. Ctrl+C ends it.`);
    if (args.restart) await pulseReset(line);
    const decoder = new TextDecoder();
    for (let bytes = await line.read(); bytes; bytes = await line.read()) {
      // The log can quote visitors, who must not steer the terminal.
      process.stdout.write(decoder.decode(bytes, { stream: true }).replace(/[^\P{Cc}\n\t]/gu, ""));
    }
    await line.close();
    note(`${path} has gone.`);
  },
});
