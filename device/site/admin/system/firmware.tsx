import type { VNode } from "preact";
import type { UpdateStatus } from "../../../common/admin-api.ts";
import { count } from "../../common/format.ts";
import { getJson, post, upload } from "../kit/api.ts";
import { waitForRestart } from "../kit/chip.ts";
import { Button, FileButton } from "../kit/controls.tsx";
import { confirmFirst } from "../kit/dialog.tsx";
import { Badge, Chapter, Facts } from "../kit/layout.tsx";
import { Await, useJson } from "../kit/loading.tsx";
import { runTask } from "../kit/tasks.tsx";
import { formatBytes } from "../kit/words.ts";

const UPDATE_URL = "/admin/update";
const STATUS_INTERVAL_MS = 3000;

const OUTCOMES = {
  pending: ["warn", "On trial"],
  confirmed: ["pass", "Confirmed"],
  failed: ["fail", "Refused"],
  "rolled-back": ["fail", "Rolled back"],
  reverted: ["none", "Went back"],
} as const;

async function install(image: File): Promise<void> {
  const consequence =
    "The chip restarts into it. Unless it runs well for a minute, the present one comes back.";
  if (!(await confirmFirst(`Install ${image.name}?`, consequence, "Install"))) return;
  await runTask("Sending the firmware", async (progress) => {
    await upload("/_ota", image, progress.signal, (sent) =>
      progress.report("Sending the firmware", sent / image.size),
    );
    await waitForRestart(progress, performance.now());
    const { version, last } = await getJson<UpdateStatus>(UPDATE_URL);
    if (last?.outcome === "rolled-back") throw new Error(`The old firmware came back. ${last.reason}`);
    return `Firmware ${version} is running, and confirms itself after a healthy minute.`;
  });
}

async function goBack(): Promise<void> {
  const consequence = "The chip restarts into the firmware that it ran before this one.";
  if (!(await confirmFirst("Go back to the earlier firmware?", consequence, "Go back"))) return;
  await runTask("Going back", async (progress) => {
    const sinceMs = performance.now();
    await post("/admin/rollback");
    await waitForRestart(progress, sinceMs);
    return "The earlier firmware is running.";
  });
}

function LastUpdate({ status: { last, trialSecondsLeft } }: { status: UpdateStatus }): VNode {
  if (!last) return <Badge verdict="none">None yet</Badge>;
  const [verdict, words] = OUTCOMES[last.outcome];
  const trial =
    trialSecondsLeft !== null && `${count(trialSecondsLeft, "second")} to go. A restart waits for that.`;
  return (
    <>
      <Badge verdict={verdict}>{words}</Badge>
      <p class="muted">{trial || last.reason}</p>
    </>
  );
}

export function Firmware(): VNode {
  const status = useJson<UpdateStatus>(UPDATE_URL, STATUS_INTERVAL_MS);
  const actions = (
    <>
      {status.data?.canRollBack && <Button onPress={goBack}>Go back</Button>}
      <FileButton look="solid" accept=".bin" onChoose={([image]) => install(image)}>
        Install an image
      </FileButton>
    </>
  );
  return (
    <Chapter title="Firmware" intro="The site keeps serving while an image comes in." actions={actions}>
      <Await loaded={status}>
        {(data) => (
          <Facts
            facts={{
              Version: data.version,
              "Last update": <LastUpdate status={data} />,
              "Largest image": formatBytes(data.slotBytes),
              "If all else fails": <a href="/admin/rescue">Rescue page</a>,
            }}
          />
        )}
      </Await>
    </Chapter>
  );
}
