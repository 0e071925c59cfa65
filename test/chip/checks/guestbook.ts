import * as v from "valibot";
import { ChipRefusal } from "../../../cli/lan/chip.ts";
import { type Check, ensure, Skipped } from "../check.ts";
import { newName } from "../scratch.ts";

const [APPROVED, DELETED] = ["1", "3"];
const MESSAGE = 'A test of this chip: <b>"é" & 字</b>';
const Entries = v.object({
  entries: v.array(v.object({ id: v.string(), name: v.string(), message: v.string() })),
});

export const guestbook: Check = {
  name: "Guestbook",
  changes: "sign the guestbook, show the entry for a moment and delete it; you may get an alert about it",
  async run({ chip, info, afterwards }) {
    if (info.storage === "none") throw new Skipped("The card is out.");
    const name = newName();
    const find = async (path: string, query = {}) =>
      (await chip.read(path, Entries, { query })).entries.find((entry) => entry.name === name);
    const findAsOwner = () => find("/guestbook/pending", { filter: "all", q: name });
    const findAsVisitor = () => find("/guestbook/entries");
    const discard = async (): Promise<void> => {
      const entry = await findAsOwner();
      if (entry) await chip.post("/guestbook/moderate", { id: entry.id, status: DELETED });
    };

    afterwards(`the guestbook entry of ${name}`, discard);
    await chip.post("/guestbook/submit", { name, message: MESSAGE }).catch((error: unknown) => {
      const isLimited = error instanceof ChipRefusal && error.status === 429;
      throw isLimited
        ? new Skipped("The chip takes one post an hour from an address, until it restarts.")
        : error;
    });
    const entry = await findAsOwner();
    ensure(entry, "The post was thanked, but is not stored.");
    ensure(!(await findAsVisitor()), "The post is public before its approval.");
    await chip.post("/guestbook/moderate", { id: entry.id, status: APPROVED });
    ensure(
      (await findAsVisitor())?.message === MESSAGE,
      "The approved post is missing, or its text has changed.",
    );
    await discard();
    ensure(!(await findAsVisitor()), "The deleted post is still public.");
    return "A post was stored, held back, approved and deleted.";
  },
};
