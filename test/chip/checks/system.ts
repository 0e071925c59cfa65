import * as v from "valibot";
import { formatBytes } from "../../../cli/core/output.ts";
import { awaitVerdict } from "../../../cli/firmware/ota.ts";
import { UpdateStatus } from "../../../cli/lan/queries.ts";
import { sha256 } from "../../../device/host/card/site-plan.ts";
import { type Check, ensure, Skipped, waitFor } from "../check.ts";
import { readInfo } from "../health.ts";

const SelfTest = v.object({
  tests: v.array(v.object({ name: v.string(), status: v.string(), detail: v.string() })),
});

export const selfTest: Check = {
  name: "Self-test",
  changes: "run the chip's self-test, which writes a file and deletes it",
  async run({ chip }) {
    const { tests } = await chip.read("/admin/selftest", SelfTest);
    const describe = (wanted: string): string =>
      tests
        .flatMap(({ name, status, detail }) => (status === wanted ? [`${name}: ${detail}`] : []))
        .join(" ");
    ensure(!describe("fail"), describe("fail"));
    const passed = tests.filter(({ status }) => status === "pass").map(({ name }) => name);
    return `Good: ${passed.join(", ")}. ${describe("warn")}`.trim();
  },
};

export const update: Check = {
  name: "Update",
  changes:
    "install --image, which restarts the chip and stays; the firmware that runs now becomes the one to go back to",
  needs: "image",
  async run(context) {
    const { chip, image: body = new Uint8Array(0), info, signal } = context;
    const { state } = await chip.read("/admin/update", UpdateStatus);
    if (state !== "idle") throw new Skipped("The chip is busy with another update.");
    await chip.call("/_ota", { query: { sha256: sha256(body) }, body, signal });
    const version = await awaitVerdict(chip, sha256(body), signal);
    if (info.worker_connected) {
      await waitFor(context, "the new firmware to link", async () => (await readInfo(chip)).worker_connected);
    }
    return `${formatBytes(body.length)} installed; ${version} passed its trial.`;
  },
};
