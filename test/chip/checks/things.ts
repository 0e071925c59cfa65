import * as v from "valibot";
import { WebSocket } from "ws";
import { type Check, ensure, Skipped, waitFor } from "../check.ts";
import { ADDS_SETTING, addThing, readThing, writeThing } from "../test-thing.ts";
import { visit } from "../visit.ts";

const VALUE = "written by REST";
const Wiring = v.object({
  pin: v.optional(v.unknown()),
  pins: v.optional(v.record(v.string(), v.unknown()), {}),
});
const Declared = v.object({ things: v.array(v.object({ declaration: v.nullish(Wiring, {}) })) });

export const things: Check = {
  name: "Things",
  changes: ADDS_SETTING,
  async run(context) {
    const { chip, lan } = context;
    const id = await addThing(context, { kind: "setting" });
    const messages: string[] = [];
    let failure: Error | undefined;
    const socket = new WebSocket(`${lan.replace("http", "ws")}/ws`);
    socket
      .on("message", (message) => messages.push(String(message)))
      .on("error", (error) => (failure = error));
    context.afterwards("a WebSocket", async () => socket.terminate());
    const hear = (what: string, text: string) =>
      waitFor(context, what, () => {
        ensure(!failure, `The WebSocket failed: ${failure?.message}`);
        return messages.some((message) => message.includes(id) && message.includes(text));
      });

    await hear("the first state on the WebSocket", '"state"');
    await writeThing(chip, id, VALUE);
    ensure((await readThing(chip, id)) === VALUE, "The setting does not hold what was written.");
    await hear("the change on the WebSocket", VALUE);
    ensure((await visit(context, `${lan}/metrics`)).bytes.includes(id), "/metrics lacks the setting.");
    return "A new setting ran at once, took a write, and showed on the WebSocket and in /metrics.";
  },
};

export const pin: Check = {
  name: "Pin",
  changes: "switch the pin that --pin names on and off, by an entry in /things.json",
  needs: "pin",
  async run(context) {
    const { things } = await context.chip.read("/admin/things", Declared);
    const taken = things.flatMap(({ declaration }) => [declaration.pin, ...Object.values(declaration.pins)]);
    // The new entry comes first in the file, so after a restart it would have the pin.
    if (taken.includes(context.pin)) throw new Skipped(`One of your things has pin ${context.pin}.`);
    const id = await addThing(context, { kind: "switch", pin: context.pin });
    for (const value of [true, false]) {
      await writeThing(context.chip, id, value);
      ensure((await readThing(context.chip, id)) === value, `The switch did not become ${value}.`);
    }
    return `The chip says that it switched pin ${context.pin} on and off. The voltage was not measured.`;
  },
};
