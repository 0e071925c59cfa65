import type { VNode } from "preact";
import { BEYOND_A_PURGE } from "#shared/purge";
import { post } from "../kit/api.ts";
import { Button } from "../kit/controls.tsx";
import { confirmFirst } from "../kit/dialog.tsx";
import { Chapter } from "../kit/layout.tsx";
import { runTask } from "../kit/tasks.tsx";

async function purge(): Promise<void> {
  const cost = "Until a page is visited again, an outage shows the offline notice in its place.";
  if (!(await confirmFirst("Purge the Worker's copies?", cost, "Purge"))) return;
  await runTask("Telling the Worker", async () => {
    await post("/admin/purge", {});
    return "The Worker has deleted its copies.";
  });
}

export function Purge(): VNode {
  return (
    <Chapter
      title="Copies"
      intro="The Worker keeps your pages for when the chip is away, and drops by itself what you delete."
      actions={<Button onPress={purge}>Purge copies</Button>}
    >
      <p class="muted">{BEYOND_A_PURGE}</p>
    </Chapter>
  );
}
